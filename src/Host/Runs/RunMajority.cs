namespace GpIdent.Host;

/// <summary>A run that disagrees bends the equation towards itself, and brings false terms. So the majority decides alone.</summary>
internal static class RunMajority
{
    private const int MostRepeats = 2;

    /// <summary>Among so few, a precise run that is wrong can win another over, with terms enough for both.</summary>
    private const int FewRuns = 4;

    /// <summary>The equations without the runs that disagree with them, if those are a minority; otherwise those of all runs.</summary>
    /// <param name="identify">Finds the equations without some runs, and compares all runs with them.</param>
    public static Identification Find(Func<int[], Identification> identify)
    {
        var ofAll = identify([]);
        var (odd, count) = (Disagreeing(ofAll), ofAll.Runs.Count);
        List<(int[] LeftOut, Identification Result)> tried = [];
        while (tried.Count < MostRepeats && odd.Length > 0 && 2 * odd.Length < count && !tried.Exists(Holds))
        {
            tried.Add((odd, identify(odd)));
            odd = Disagreeing(tried[^1].Result);
        }

        // Varying coefficients can absorb a difference so that no run stands out, but they then leave the terms in doubt.
        var isStrained = ofAll.Warnings.Any(warning => warning.Code == "ambiguous")
            && ofAll.Equations.Any(equation => equation.Terms.Any(term => !term.Coefficient.IsConstant));
        var isSuspected = tried.Count > 0;
        if ((isSuspected || isStrained) && count is > 2 and <= FewRuns && !tried.Exists(trial => Holds(trial) && IsUndoubted(trial.Result)))
        {
            int[] untried = [.. Enumerable.Range(0, count).Except(tried.SelectMany(trial => trial.LeftOut))];
            tried.AddRange(untried.Select(run => (new[] { run }, identify([run]))));
        }

        return tried.Where(Holds).Select(trial => trial.Result)
            .Where(ofRest => isSuspected || (IsUndoubted(ofRest) && 2 * Size(ofRest) < Size(ofAll))).MinBy(Size) ?? ofAll;
    }

    private static bool IsUndoubted(Identification result) => result.Warnings.All(warning => warning.Code == RunAgreement.Code);

    private static bool Holds((int[] LeftOut, Identification Result) trial) => Disagreeing(trial.Result).SequenceEqual(trial.LeftOut);

    private static int Size(Identification result) =>
        result.Equations.SelectMany(equation => equation.Compact).Sum(term => Math.Max(1, term.BasisWeights.Length));

    private static int[] Disagreeing(Identification result) =>
        [.. Enumerable.Range(0, result.Runs.Count).Where(run => !result.Runs[run].Agrees)];
}
