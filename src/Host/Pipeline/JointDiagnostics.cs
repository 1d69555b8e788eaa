namespace GpIdent.Host;

/// <summary>The doubts about a finished joint fit, one small check for each warning.</summary>
internal static class JointDiagnostics
{
    /// <summary>A rival within this score is not ruled out.</summary>
    private const double CloseRival = 12;

    /// <summary>The same for a rival that only adds terms, since one of the many that could be added comes close by chance.</summary>
    private const double CloseExtension = 5;

    /// <summary>A pattern below this share of the signal is the error of the fit's own splines, or of a simulation.</summary>
    private const double NegligiblePattern = 0.003;

    /// <summary>A lead in deviance that no longer law has by chance.</summary>
    private const double BeyondChance = 30;

    /// <summary>The standard error, as a share of a coefficient's size, at which it could well be a tenth off.</summary>
    private const double WeakCoefficient = 0.05;

    public static void Examine(Identification result, LawRanking ranking, Observations data, RunContext context)
    {
        foreach (var (at, equation) in result.Equations.Index())
        {
            var rung = equation.Ladder.First(step => step.IsChosen);
            var isApproximate = LeavesMoreThanNoise(ranking) && equation.Terms.Count > 0;
            Warn("weak-signal", NoTerm(equation) ?? (isApproximate ? null : WeakTerms(equation)));
            Warn("approximate", isApproximate ? Approximate(equation, rung) : null);
            Warn("ambiguous", Ambiguous(equation, isApproximate) ?? (isApproximate ? null : MayVary(equation, ranking, at)));
            Warn("ill-posed", rung.IsWellPosed ? null : IllPosed(equation));
        }

        foreach (var axis in data.Axes.Where(axis => !axis.IsTime && axis.Boundary == Boundary.Unknown))
        {
            context.Record($"boundary of {axis.Name}", result.Grid.Axes[result.Grid.IndexOf(axis.Name)] is { IsPeriodic: true } ring
                ? FormattableString.Invariant($"periodic, with the period {ring.Length:G4} (--open {axis.Name} overrides)")
                : $"open (--periodic {axis.Name} overrides)");
        }

        void Warn(string code, string? message)
        {
            if (message is not null)
            {
                context.Warn(code, message);
            }
        }
    }

    private static bool LeavesMoreThanNoise(LawRanking ranking) => ranking.Leader.Pattern > NegligiblePattern
        || ranking.Shortfall > BeyondChance + (Math.Pow(NegligiblePattern / 2, 2) * ranking.Leader.Signal);

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:0.#}%");

    private static string? NoTerm(Equation equation) => equation.Terms.Count > 0 ? null
        : $"No term explains {equation.LeftSide} better than none. "
            + "Record more, check which axis is time, or name the terms with dictionary.include.";

    private static string? WeakTerms(Equation equation)
    {
        var weak = equation.Terms
            .Select(term => (term.Term, Sample: LawRanking.Sample(term.Coefficient)))
            .Select(term => (term.Term, Share: term.Sample.Errors.Sum() / term.Sample.Values.Sum(Math.Abs)))
            .Where(term => !(term.Share <= WeakCoefficient))
            .Select(term => $"{term.Term} ({Percent(term.Share)})")
            .ToArray();
        return weak.Length == 0 ? null
            : $"In {equation.LeftSide}, the standard error is a large share of the coefficient of {string.Join(" and ", weak)}. "
                + "More sensors or frames, or less noise, would pin it down.";
    }

    private static string Approximate(Equation equation, Rung rung) =>
        $"No short equation for {equation.LeftSide} fits down to the noise. The one shown is the simplest that does nearly as well as any: "
        + $"it leaves {Percent(rung.Unexplained)} of the signal, and its error bars are widened to match. "
        + "See the ladder for longer ones, or crop the data to where one law should hold.";

    // The ladder already shows an approximate law's longer and shorter neighbours.
    private static string? Ambiguous(Equation equation, bool isApproximate) => equation.Rivals.FirstOrDefault(rival =>
        !rival.IsChosen && rival.Score < (equation.Terms.All(term => rival.Terms.Contains(term.Term)) ? CloseExtension : CloseRival)
        && (!isApproximate || rival.Terms.Count == equation.Terms.Count)) is { } close
        ? $"For {equation.LeftSide}, {(close.Terms.Count == 0 ? "no terms at all" : $"the terms {string.Join(", ", close.Terms)}")} "
            + "fit nearly as well. Record a richer state, or rule terms out with dictionary.exclude."
        : null;

    private static string? MayVary(Equation equation, LawRanking ranking, int at) => ranking.Alternatives(at)
        .Where(other => other.Score < (other.Term.Varies ? CloseRival : CloseExtension)
            && equation.Terms.Any(term => term.Term.Equals(other.Term.Term) && term.Coefficient.IsConstant != other.Term.Varies))
        .Select(other => $"In {equation.LeftSide}, a {(other.Term.Varies ? "constant" : "varying")} coefficient of {other.Term.Term} fits "
            + "nearly as well. Record more, or name the terms that you know to be constant in dictionary.constant.")
        .FirstOrDefault();

    private static string IllPosed(Equation equation) =>
        $"The equation for {equation.LeftSide} cannot be stepped forward in time, since its highest even derivative has the wrong sign, "
        + "and no well-posed law fits nearly as well. Check that time runs forward and that the sensors are in order.";
}
