using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>A table of a summary, which each format lays out in its own way.</summary>
internal sealed record SummaryTable(IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<string>> Rows);

/// <summary>Some runs of one pipeline at one noise level.</summary>
internal sealed record Cell(string Pipeline, NoiseSetting Noise, IReadOnlyList<Outcome> Runs)
{
    public IEnumerable<Outcome> Exact => Runs.Where(run => run.IsExact);

    public int Scored => Runs.Count(run => run.HasTruth);

    public Spread? Recovery => Spread.OfRate(Exact.Count(), Scored);

    public Spread? Error => Spread.Of(Exact.Select(run => run.Error));

    public Spread? TrajectoryError => Spread.Of(Runs.Select(run => run.Record.TrajectoryError));

    public Spread? Seconds => Spread.Of(Runs.Where(run => run.IsOk).Select(run => (double?)run.Record.Seconds));

    public static Cell[] Of(IEnumerable<Outcome> outcomes) =>
    [
        .. outcomes.GroupBy(outcome => outcome.Run.Pipeline.Label).SelectMany(pipeline =>
            pipeline.GroupBy(outcome => outcome.Run.Job.Noise).OrderBy(level => level.Key)
                .Select(level => new Cell(pipeline.Key, level.Key, [.. level]))),
    ];
}

/// <summary>What every form of a study's summary says.</summary>
internal sealed class Summary(StudyResults results)
{
    public const string Legend =
        "Exact: runs with the true terms and no others. Error: the worst coefficient's relative L1 error, over exact runs. "
        + "Figures are medians, with the range in brackets; Jaccard and iterations are means.";

    public const string TrustLegend =
        "Varies right: the terms of exact runs whose coefficient varies along just the true axes. "
        + "Coverage: the share of grid points at which two standard errors cover their truth.";

    public const string ExamLegend =
        "Right: exactly the true terms, each varying along just the true axes and within 10%. The notice of replaced spikes is no warning.";

    private const string None = "–";
    private const int MostFailures = 20;
    private const int MostTermsShown = 6;

    public Study Study => results.Plan.Study;

    public IReadOnlyList<(string Name, Cell[] Cells)> Problems { get; } =
    [
        .. results.Outcomes.GroupBy(outcome => outcome.Run.Problem.Draw?.Family ?? outcome.Run.Problem.Name)
            .Select(problem => (problem.Key, Cell.Of(problem))),
    ];

    public string Scope
    {
        get
        {
            var runs = Count(results.Plan.Runs.Count, "run");
            var crossing = $"{Count(Study.Problems.Count, "problem")} × {Count(Study.Pipelines.Count, "pipeline")} × "
                + $"{Count(Study.NoiseLevels.Count, "noise level")} × {Count(Study.Seeds.Count, "seed")}";
            return results.IsComplete
                ? $"{runs}: {crossing}."
                : $"Incomplete: {Numbers.Whole(results.Outcomes.Count)} of {runs} ({crossing}).";
        }
    }

    /// <summary>Whether each pipeline's warnings and error bands can be believed, over all problems whose truth is known.</summary>
    public SummaryTable Trust => Table(
        Cell.Of(results.Outcomes.Where(outcome => outcome.HasTruth && !outcome.Run.Problem.IsExamined)),
        ("Exact", ExactCount),
        ("Wrong, no warning", cell => Numbers.Whole(cell.Runs.Count(run => run.IsWrongWithoutWarning))),
        ("Right, with warning", cell => Numbers.Whole(cell.Runs.Count(run => run.IsRightWithWarning))),
        ("Varies right", cell => MeanOverTerms(cell.Runs, term => term.VariesRightly ? 1 : 0)),
        ("Coverage", cell => MeanOverTerms(cell.Runs, term => term.Coverage)));

    /// <summary>Each pipeline's marks on the drawn and the sampled problems, by noise and in all.</summary>
    public SummaryTable Exam => new(
        ["Pipeline", "Noise %", "Right", "Wrong, no warning", "Right, with warning", "Coverage"],
        [.. Cell.Of(results.Outcomes.Where(outcome => outcome.Run.Problem.IsExamined)).GroupBy(cell => cell.Pipeline)
            .SelectMany(cells => cells.Select(cell => Marks(cells.Key, $"{cell.Noise}", cell.Runs))
                .Append(Marks(cells.Key, "all", [.. cells.SelectMany(cell => cell.Runs)])))]);

    /// <summary>The first runs that failed or timed out, each with its reason.</summary>
    public IReadOnlyList<string> Failures
    {
        get
        {
            var failed = results.Outcomes.Where(outcome => !outcome.IsOk).ToArray();
            var shown = failed.Take(MostFailures).Select(outcome => $"{outcome.Run}: {outcome.Record.Message}");
            return failed.Length > MostFailures
                ? [.. shown, $"And {Numbers.Whole(failed.Length - MostFailures)} more, in runs.csv."]
                : [.. shown];
        }
    }

    public static string Count(int count, string noun) => $"{Numbers.Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Recovery, error and time on one problem; or, where its truth is unknown, the terms found.</summary>
    public static SummaryTable Scores(Cell[] cells) => Table(
        cells,
        ("Exact", ExactCount),
        ("Found most often", cell => cell.Scored == 0 ? Commonest(cell) : null),
        ("Jaccard", cell => Mean(cell.Runs.Select(run => run.Jaccard), 2)),
        ("Error %", cell => cell.Error?.ToString()),
        ("Trajectory %", cell => cell.TrajectoryError?.ToString()),
        ("Seconds", cell => cell.Seconds?.ToString()),
        ("Unfinished", cell => cell.Runs.Count(run => !run.IsOk) is > 0 and var count ? Numbers.Whole(count) : null));

    /// <summary>What was found on one problem, term by term.</summary>
    public static SummaryTable Findings(Cell[] cells) => Table(
        cells,
        ("Found most often", Commonest),
        ("Error % by term", cell => cell.Exact.Any()
            ? string.Join("; ", cell.Exact.SelectMany(run => run.FoundTerms, (run, term) => (Name: run.NameOf(term), term.Error))
                .GroupBy(term => term.Name, term => (double?)term.Error)
                .Select(term => $"{term.Key}: {Numbers.Short(Spread.Of(term)!.Middle, 3)}"))
            : null),
        ("Iterations", cell =>
            Mean(cell.Runs.Where(run => run.IsOk).Select(run => (double?)run.Record.Equations.Sum(found => found.Iterations)), 3)));

    private static string? ExactCount(Cell cell) =>
        cell.Scored == 0 ? null : $"{Numbers.Whole(cell.Exact.Count())}/{Numbers.Whole(cell.Scored)}";

    private static string? Mean(IEnumerable<double?> values, int digits) =>
        values.Average() is { } mean ? Numbers.Short(mean, digits) : null;

    private static string? MeanOverTerms(IEnumerable<Outcome> runs, Func<TermScore, double?> share) =>
        runs.Where(run => run.IsExact).SelectMany(run => run.FoundTerms).Average(share) is { } mean ? Numbers.Percent(mean) : null;

    private static string[] Marks(string pipeline, string noise, IReadOnlyList<Outcome> runs) =>
    [
        pipeline,
        noise,
        $"{Numbers.Whole(runs.Count(run => run.Passes))}/{Numbers.Whole(runs.Count)}",
        Numbers.Whole(runs.Count(run => run.IsOk && !run.Passes && !run.IsDoubted)),
        Numbers.Whole(runs.Count(run => run.Passes && run.IsDoubted)),
        MeanOverTerms(runs, term => term.Coverage) ?? None,
    ];

    private static string? Commonest(Cell cell) =>
        cell.Runs.Where(run => run.IsOk).GroupBy(run => run.Terms).MaxBy(same => same.Count())?.First() is not { } typical ? null
        : typical.Record.Equations.Any(found => found.Terms.Count > MostTermsShown)
            ? Count(typical.Record.Equations.Sum(found => found.Terms.Count), "term")
        : typical.Terms;

    /// <summary>Leaves out each column that has nothing to say.</summary>
    private static SummaryTable Table(Cell[] cells, params (string Heading, Func<Cell, string?> Value)[] columns)
    {
        var filled = columns.Select(column => (column.Heading, Values: Array.ConvertAll(cells, cell => column.Value(cell))))
            .Where(column => column.Values.Any(value => value is not null)).ToArray();
        return new SummaryTable(
            ["Pipeline", "Noise %", .. filled.Select(column => column.Heading)],
            [.. cells.Select((cell, row) =>
                (string[])[cell.Pipeline, cell.Noise.Spell(percent => Numbers.Short(percent, 6)),
                    .. filled.Select(column => column.Values[row] ?? None)])]);
    }
}
