using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>Estimates how long a study has left. Pipelines differ a hundredfold in cost, so each is judged by its own runs.</summary>
internal sealed class TimeLeft(IReadOnlyList<PlannedRun> runs)
{
    private readonly Dictionary<(string Pipeline, string Problem), Tally> tallies =
        runs.CountBy(CellOf).ToDictionary(cell => cell.Key, cell => new Tally { Waiting = cell.Value });

    public int Finished { get; private set; }

    public static string Spell(TimeSpan time) =>
        time.TotalSeconds < 100 ? $"{Numbers.Whole((long)Math.Ceiling(time.TotalSeconds))} s"
        : time.TotalMinutes < 100 ? $"{Numbers.Whole((long)Math.Round(time.TotalMinutes))} min"
        : $"{Numbers.Short(time.TotalHours, 2)} h";

    public void Add(PlannedRun run, double seconds)
    {
        var tally = tallies[CellOf(run)];
        (tally.Waiting, tally.Finished, tally.Seconds) = (tally.Waiting - 1, tally.Finished + 1, tally.Seconds + seconds);
        Finished++;
    }

    /// <summary>
    /// Scales the time so far, which includes every overhead and the number of workers, by the work left over the work done.
    /// </summary>
    public TimeSpan After(TimeSpan elapsed)
    {
        static double? Mean(IEnumerable<Tally> some) =>
            some.Sum(tally => tally.Finished) is > 0 and var count ? some.Sum(tally => tally.Seconds) / count : null;
        var (done, overall) = (tallies.Values.Sum(tally => tally.Seconds), Mean(tallies.Values) ?? 0);
        var left = tallies.GroupBy(cell => cell.Key.Pipeline, cell => cell.Value).Sum(pipeline =>
        {
            var typical = Mean(pipeline) ?? overall;
            return pipeline.Sum(tally => tally.Waiting * (Mean([tally]) ?? typical));
        });
        return done > 0 ? elapsed * (left / done) : TimeSpan.Zero;
    }

    private static (string Pipeline, string Problem) CellOf(PlannedRun run) => (run.Pipeline.Label, run.Problem.Name);

    private sealed class Tally
    {
        public int Waiting { get; set; }

        public int Finished { get; set; }

        public double Seconds { get; set; }
    }
}
