using GpIdent.Numerics;
using static System.FormattableString;

namespace GpIdent.Host;

/// <summary>The warning <c>run-disagrees</c>: a run wants other coefficients than the rest, or fits their terms far worse.</summary>
internal static class RunAgreement
{
    public const string Code = "run-disagrees";

    /// <summary>
    /// The χ² that a run must gain from coefficients of its own. It is far above chance, since neighbouring rows share noise.
    /// </summary>
    private const double ClearGain = 40, ClearGainPerTerm = 8;

    /// <summary>A difference of less than this share of a run's signal is not worth a warning, however certain it is.</summary>
    private const double Negligible = 0.02;

    /// <summary>How many times the others' misfit a run may leave even with coefficients of its own.</summary>
    private const double FarWorse = 4;

    /// <summary>For each run, the share of the left side's square that the equation leaves, and whether it agrees with the rest.</summary>
    public static (double Residual, bool Agrees)[] Examine(
        Factor leftSide, RunNotes notes, IReadOnlyList<Regression> runs, IReadOnlyList<FittedGroup> fit, RunContext context)
    {
        var names = notes.Names;
        TermSums[] all = [.. runs.Select(run => TermSums.Of(run, fit))];
        var (rest, odd) = (Enumerable.Range(0, all.Length).ToList(), new List<int>());
        while (fit.Count > 0 && rest.Count > 1 && Oddest(all, rest, fit) is var (run, how))
        {
            // Of two runs that differ in their coefficients, neither is the odd one.
            int[] named = rest.Count == 2 && how.Length > 0 ? [.. rest] : [run];
            var other = rest.Count == 2 ? names[rest.Single(each => each != run)] : "the other runs";
            context.Warn(Code, $"For {leftSide}, {names[run]} disagrees with {other}: "
                + (how.Length > 0 ? how : "the same terms leave far more of it unexplained")
                + (notes.LeftOut.Contains(run) ? ". The equation is found without it" : "")
                + ". Check its units and conditions, or identify it alone.");
            odd.AddRange(named);
            rest.RemoveAll(named.Contains);
        }

        return [.. all.Select((sums, run) => (sums.Energy > 0 ? sums.Residual(sums.Ones) / sums.Energy : 0, !odd.Contains(run)))];
    }

    /// <summary>
    /// The run that differs most, if any does, and how its coefficients differ. That is empty if it is its misfit that does.
    /// </summary>
    private static (int Run, string How)? Oddest(TermSums[] all, List<int> among, IReadOnlyList<FittedGroup> fit)
    {
        var together = TermSums.Sum(among.Select(run => all[run])).Least;
        TermSums Others(int run) => TermSums.Sum(among.Where(other => other != run).Select(other => all[other]));
        var (gain, oddest) = among.Select(run => (Gain: together - all[run].Least - Others(run).Least, Run: run))
            .Where(entry => entry.Gain > Negligible * Negligible * all[entry.Run].Energy).DefaultIfEmpty().Max();
        if (gain > ClearGain + (ClearGainPerTerm * fit.Count))
        {
            var (term, ratio) = all[oddest].BestRescaling(Others(oddest).Best);
            return (oddest, Invariant($"it fits better with {ratio:G3} times the coefficient of {fit[term].Group.Term}"));
        }

        var worst = among.MaxBy(run => all[run].Noise);
        double[] others = [.. among.Where(run => run != worst).Select(run => all[run].Noise).Order()];
        return all[worst].KnowsNoise && all[worst].Noise > FarWorse * others[others.Length / 2]
            && all[worst].Least > Math.Max(ClearGain, Negligible * Negligible * all[worst].Energy) ? (worst, "") : null;
    }
}
