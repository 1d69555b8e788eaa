using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>
/// Puts one of the <see cref="Structures"/> in place of its monomials, where their coefficients agree within their errors.
/// </summary>
internal sealed class Tying(EquationProblem problem, RunContext context)
{
    // The χ² of one constraint at three standard errors is 9, and this many standard deviations are allowed for more.
    private const double Deviations = 3, Margin = 4;

    // Smoothing biases each coefficient by about this share, which no standard error holds.
    private const double Bias = 0.003;

    // Constants further apart than this share are not tied, however vague they are.
    private const double FarApart = 0.3;

    // The squared cosine from which two terms are one on these data, as u*u_x and u*v_y are where a flow keeps its volume.
    private const double SameColumn = 0.99;

    /// <summary>
    /// The model with all that can be tied. Its other terms keep their fit, and each sum stands where its first monomial stood.
    /// </summary>
    public IReadOnlyList<FittedGroup> Apply(IReadOnlyList<FittedGroup> fit)
    {
        var isSliced = fit.Any(part => part.Group.Functions.Any(along => along.IsSliced));
        foreach (var sum in isSliced ? [] : Structures.Suggested([.. fit.Select(part => part.Group.Term)], problem.Dictionary.Space))
        {
            fit = Tie(fit, sum) ?? fit;
        }

        return fit;
    }

    private static double Mean(FittedGroup part) => CoefficientSurface.Of(part).Values.Span[0];

    private FittedGroup[]? Tie(IReadOnlyList<FittedGroup> fit, Term sum)
    {
        var summands = sum.Expand()!;
        var weights = new Lazy<RowWeights>(() => problem.Regression.Weigh(fit));
        var members = summands.Select(summand => fit.FirstOrDefault(part => part.Group.Term.Equals(summand.Term))).ToArray();
        if (members.Count(member => member is null) == 1 && Array.IndexOf(members, null) is var lacking)
        {
            members[lacking] = StandIn(summands[lacking].Term, fit.Except(members.OfType<FittedGroup>()), weights);
        }

        if (members.Contains(null) || problem.Dictionary.Options.Exclude.Contains(sum) || !CouldAgree(members!, summands)
            || problem.Regression.Add([sum]).Count == 0)
        {
            return null;
        }

        // Both models are made of the same monomials, so one holds the other and the rise is a χ².
        var plain = Term.Sum(summands);
        var tied = new Group(plain, [.. members[0]!.Group.Functions.Select((_, axis) =>
            members.Select(member => member!.Group.Functions[axis]).MaxBy(along => along.Size)!)]);
        Group[] others = [.. fit.Except(members).Select(part => part!.Group)];
        Group[] loose = [.. others, .. summands.Select(summand => tied with { Term = summand.Term })];
        problem.Require([plain]);
        var (free, tight) = (problem.Residual(loose, weights.Value), problem.Residual([.. others, tied], weights.Value));
        var freedom = (summands.Count - 1) * tied.Width;
        var allowance =
            freedom + (Deviations * Math.Sqrt(2 * freedom)) + Margin + (Bias * Bias * (problem.Residual(others, weights.Value) - tight));
        if (tight - free > allowance)
        {
            return null;
        }

        Group[] groups = [.. others, tied with { Term = sum }];
        var (joined, first) =
            (FinalFit.Solve(problem.Regression.Assemble(groups, weights.Value), groups, context)[^1], fit.First(members.Contains));
        return [.. fit.Where(part => part == first || !members.Contains(part)).Select(part => part == first ? joined : part)];
    }

    private static bool CouldAgree(FittedGroup[] members, IReadOnlyList<Summand> summands)
    {
        if (members.Any(member => member.Group.Width > 1))
        {
            return members.DistinctBy(member => string.Concat(member.Group.Functions.Select(along => along.Size > 1))).Count() == 1;
        }

        // A stand-in may have the other sign.
        double[] sizes = [.. members.Zip(summands, (member, summand) => Math.Abs(Mean(member) / summand.Multiple))];
        return sizes.Max() - sizes.Min() <= FarApart * sizes.Max();
    }

    // A term of the model that the data cannot tell from one of the dictionary.
    private FittedGroup? StandIn(Term wanted, IEnumerable<FittedGroup> candidates, Lazy<RowWeights> weights)
    {
        FittedGroup[] alike = [.. candidates.Where(part => part.Group is { Width: 1, Term.IsMonomial: true }
            && (part.Group.Term.Degree, part.Group.Term.Order) == (wanted.Degree, wanted.Order)
            && !problem.Dictionary.Options.Include.Contains(part.Group.Term))];
        return !problem.Terms.Contains(wanted) ? null : Array.Find(alike, part =>
        {
            var pair = problem.Regression.Assemble([part.Group, problem.Constant(wanted)], weights.Value);
            return Math.Pow(pair.Gram(0, 1)[0], 2) > SameColumn * pair.Gram(0, 0)[0] * pair.Gram(1, 1)[0];
        });
    }
}
