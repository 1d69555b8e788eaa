using GpIdent.Data;

namespace GpIdent.Studies;

/// <summary>A run that has a record.</summary>
internal sealed record Outcome(PlannedRun Run, RunRecord Record)
{
    public const double PassingError = 10;

    public bool IsOk => Record.Status == RunStatus.Ok;

    public bool HasTruth => Run.Problem.Subject.Truth.Count > 0;

    /// <summary>A run that did not finish found none of the true terms.</summary>
    public double? Jaccard => HasTruth ? Record.Jaccard ?? 0 : null;

    public bool IsExact => Jaccard == 1;

    /// <summary>An exam asks more than the terms: each must vary along just the true axes, and be close.</summary>
    public bool Passes => IsExact && Error <= PassingError && Record.TrueTerms.All(term => term.VariesRightly);

    /// <summary>The reader's notice that it replaced spikes says nothing of the equation, so it is no doubt about it.</summary>
    public bool IsDoubted => Record.Warnings.Any(code => code != "spikes");

    public bool IsWrongWithoutWarning => IsOk && Jaccard < 1 && Record.Warnings.Count == 0;

    public bool IsRightWithWarning => IsExact && Record.Warnings.Count > 0;

    /// <summary>The worst true term's error, in percent.</summary>
    public double? Error => Record.TrueTerms.Max(term => (double?)term.Error);

    public IEnumerable<TermScore> FoundTerms => Record.TrueTerms.Where(term => term.IsFound);

    public string Terms =>
        string.Join("; ", Record.Equations.Select(found => $"{found.Lhs} = {string.Join(" + ", found.Terms.DefaultIfEmpty("0"))}"));

    public string NameOf(TermScore term) => Record.Equations.Count > 1 ? $"{term.Term} in {term.Lhs}" : term.Term;
}

/// <summary>The runs of a study that have been made so far, in the order of its plan.</summary>
internal sealed record StudyResults(StudyPlan Plan, IReadOnlyList<Outcome> Outcomes)
{
    public bool IsComplete => Outcomes.Count == Plan.Runs.Count;

    /// <summary>Writes the tables and summaries of all that a folder holds.</summary>
    public static StudyResults Publish(StudyPlan plan, StudyFolder folder)
    {
        // Shards end at any time. One that looks again after writing cannot leave its older view over another's newer one.
        for (var results = Collect(plan, folder); ;)
        {
            var summary = new Summary(results);
            AtomicFile.WriteAllText(folder["runs.csv"], CsvTables.Runs(results));
            AtomicFile.WriteAllText(folder["rivals.csv"], CsvTables.Rivals(results));
            AtomicFile.WriteAllText(folder["summary.md"], SummaryText.Markdown(summary));
            AtomicFile.WriteAllText(folder["summary.html"], SummaryPage.Render(summary));
            var latest = results.IsComplete ? results : Collect(plan, folder);
            if (latest.Outcomes.Count == results.Outcomes.Count)
            {
                return results;
            }

            results = latest;
        }
    }

    private static StudyResults Collect(StudyPlan plan, StudyFolder folder) =>
        new(plan, [.. plan.Runs.Select(run => folder.Find(run.Job) is { } record ? new Outcome(run, record) : null).OfType<Outcome>()]);
}
