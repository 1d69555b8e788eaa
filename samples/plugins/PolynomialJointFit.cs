using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;
using GpIdent.Numerics;

namespace SamplePlugins;

public sealed class PolynomialFitOptions
{
    [Description("The field's degree along x.")]
    [Range(2, 20)]
    public int SpaceDegree { get; set; } = 9;

    [Description("The field's degree along t.")]
    [Range(2, 20)]
    public int TimeDegree { get; set; } = 4;
}

/// <summary>
/// The field is one polynomial in x and t. It is fitted to the values and to the law, together with the law's coefficients.
/// The laws that it knows are sums of constant multiples of one field's derivatives.
/// </summary>
[Plugin(typeof(IJointFit), "polynomial", Description = "One polynomial that obeys a linear law with constant coefficients.")]
public sealed class PolynomialJointFit(PolynomialFitOptions options) : IJointFit
{
    private const int Rounds = 5;

    public JointSolution Fit(JointProblem problem, RunContext context)
    {
        var (field, left) = (new PolynomialField(problem.Observations, options), problem.LeftSides[0]);
        var free = field.Fit(left, []);

        // The solver sees the whole dictionary, with zeros for the terms that are not linear.
        ReadOnlyMemory<double>[] columns = [.. problem.Terms.Select(term =>
            new ReadOnlyMemory<double>(IsLinear(term) ? field.OnGrid(free, term.Factors[0]) : new double[field.Grid.PointCount]))];
        Term[][] supports = [.. problem.Solve(new DenseNormalEquations(columns, field.OnGrid(free, left)))
            .Select(candidate => candidate.Support.Order().Select(term => problem.Terms[term]).Where(IsLinear).ToArray())
            .Where(terms => terms.Length > 0).DistinctBy(terms => string.Join(' ', terms.AsEnumerable()))];
        return new Solution(field, context.Map(supports.Length, number =>
        {
            var (weights, law) = (free, Array.ConvertAll(supports[number], term => (Term: term, Coefficient: 0.0)));
            for (var round = 0; round < Rounds; round++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                (weights, law) = field.Improve(left, law, weights);
            }

            var fitted = law.Select(part => new EquationTerm(part.Term, new([1, 1], new[] { part.Coefficient }, new double[1])));
            return (new Equation(left, [.. fitted]), weights);
        }));
    }

    public Reconstruction Reconstruct(Observations observations, Identification law, RunContext context)
    {
        var (field, equation) = (new PolynomialField(observations, options), law.Equations[0]);
        return equation.Terms.All(term => IsLinear(term.Term) && term.Coefficient.IsConstant)
            ? field.Describe(field.Fit(equation.LeftSide, [.. equation.Terms.Select(term => (term.Term, term.Coefficient.Values.Span[0]))]))
            : throw new InputException("The joint fit \"polynomial\" knows only linear laws with constant coefficients. Choose another.");
    }

    private static bool IsLinear(Term term) => term.Factors is [var only] && term.ToString() == only.ToString();

    private sealed class Solution(PolynomialField field, (Equation Equation, double[] Weights)[] fits) : JointSolution
    {
        public override IReadOnlyList<FittedLaw> Laws { get; } = [.. fits.Select(fit =>
        {
            var (left, least) = (field.Unexplained(fit.Weights), fits.Min(other => field.Unexplained(other.Weights)));
            var rung = new Rung(
                [.. fit.Equation.Terms.Select(term => new RungTerm(term.Term, term.Coefficient.Values.Span[0], false))], left);
            var signal = field.Count / (least * least);
            return new FittedLaw([rung], signal * left * left, Math.Sqrt((left * left) - (least * least)), signal);
        })];

        public override Identification Finish(int law, RunContext context) =>
            new(field.Grid, [fits[law].Equation]) { Reconstruction = field.Describe(fits[law].Weights) };
    }
}
