using System.Runtime.CompilerServices;
using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>
/// A form's rows for terms of every kind. The form only ever gives values: a sum becomes the sum of its monomials' columns, a capital
/// becomes a number, and a flux gains what the slope of its coefficient gives.
/// </summary>
internal sealed class TermRegression(Regression form, Grid grid) : Regression
{
    // By instance, since terms that differ only in their capitals' values are equal.
    private readonly ConditionalWeakTable<Term, Summand[]> summands = [];
    private readonly ConditionalWeakTable<Term, Term[]> carried = [];

    public BasisSlopes Slopes { get; } = new(grid);

    /// <summary>The terms whose values a form must give for some others.</summary>
    public static Term[] Needs(IEnumerable<Term> terms) => [.. terms.SelectMany(Needs).Distinct()];

    public override IReadOnlyList<Term> Add(IReadOnlyList<Term> terms)
    {
        var added = form.Add(Needs(terms)).ToHashSet();
        return [.. terms.Where(term => Needs(term).All(added.Contains))];
    }

    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights)
    {
        if (groups.All(group => group.Term.IsMonomial))
        {
            return form.Assemble(groups, weights);
        }

        var (parts, sums) = Split(groups);
        return new SummedEquations(form.Assemble(parts, weights), sums);
    }

    public override RowWeights Weigh(IReadOnlyList<FittedGroup> model) => form.Weigh(Spread(model));

    public override double[]? MomentBias(IReadOnlyList<FittedGroup> model, RowWeights weights) =>
        form.MomentBias(Spread(model), weights) is { } bias ? Collect(model, bias, 1) : null;

    public override double[]? MomentCovariance(IReadOnlyList<FittedGroup> model, RowWeights weights)
    {
        var parts = Spread(model);
        if (form.MomentCovariance(parts, weights) is not { } covariance)
        {
            return null;
        }

        var (many, few) = (parts.Sum(part => part.Group.Width), model.Sum(part => part.Group.Width));
        var half = Collect(model, covariance, many);
        return Collect(model, [.. Enumerable.Range(0, half.Length).Select(at => half[(at % few * many) + (at / few)])], few);
    }

    private static IEnumerable<Term> Needs(Term term) => term.IsMonomial
        ? [term] : SummandsOf(term).Select(summand => summand.Term).Concat(term.Fluxes.Select(flux => flux.Carried.Frozen()));

    // The derivative of a product stays whole: a form can smooth it less than the monomials that it multiplies out to.
    private static Summand[] SummandsOf(Term term) =>
        (term.Degree == 1 || term.InnerOrder == term.Order) && term.Expand() is [_, ..] monomials
            ? [.. monomials] : [new(1, term.Frozen())];

    private IEnumerable<(double Multiple, Group Group)> PartsOf(Group group)
    {
        if (group.Term.IsMonomial)
        {
            return [(1, group)];
        }

        var inside = carried.GetValue(group.Term, term => [.. term.Fluxes.Select(flux => flux.Carried.Frozen())]);
        return summands.GetValue(group.Term, SummandsOf).Select(summand => (summand.Multiple, group with { Term = summand.Term }))
            .Concat(group.Term.Fluxes.Zip(inside, (flux, term) => Slopes.Of(group with { Term = term }, flux.Axis))
                .OfType<Group>().Select(part => (1.0, part)));
    }

    private (Group[] Parts, Addend[][] Sums) Split(IEnumerable<Group> groups)
    {
        var parts = new List<Group>();
        Addend Keep((double Multiple, Group Group) part)
        {
            parts.Add(part.Group);
            return new(part.Multiple, parts.Count - 1);
        }

        Addend[][] sums = [.. groups.Select(group => PartsOf(group).Select(Keep).ToArray())];
        return ([.. parts], sums);
    }

    private IReadOnlyList<FittedGroup> Spread(IReadOnlyList<FittedGroup> model) => model.All(part => part.Group.Term.IsMonomial) ? model :
    [
        .. model.SelectMany(whole => PartsOf(whole.Group), (whole, part) =>
            new FittedGroup(part.Group, Array.ConvertAll(whole.Weights.ToArray(), weight => part.Multiple * weight))),
    ];

    // Adds up the rows of a matrix that has one for each column of each part.
    private double[] Collect(IReadOnlyList<FittedGroup> model, double[] matrix, int columns)
    {
        var (result, from, to) = (new double[model.Sum(part => part.Group.Width) * columns], 0, 0);
        foreach (var whole in model)
        {
            var length = whole.Group.Width * columns;
            foreach (var (multiple, _) in PartsOf(whole.Group))
            {
                Vectors.AddScaled(matrix.AsSpan(from, length), multiple, result.AsSpan(to));
                from += length;
            }

            to += length;
        }

        return result;
    }
}
