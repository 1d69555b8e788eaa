namespace GpIdent.Studies.Tests;

internal sealed class SummaryTests
{
    private const string Hostile = "=cmd|<script>[a](b), *x*";

    [Test]
    [SetCulture("de-DE")]
    public Task Markdown() => Snapshot.Verify(SummaryText.Markdown(new Summary(Results())));

    [Test]
    public Task Terminal() => Snapshot.Verify(SummaryText.Plain(new Summary(Results())));

    [Test]
    [SetCulture("de-DE")]
    public void The_table_has_a_row_for_each_run_and_keeps_names_as_text()
    {
        var lines = CsvTables.Runs(Results()).Split('\n');

        Assert.That(
            lines[0], Does.StartWith("problem,pipeline,noise,seed,status,jaccard,error,seconds,cpu_seconds,terms,iterations,warnings,"));
        Assert.That(lines[1], Does.StartWith(
            $"'007,\"'{Hostile}\",0.5,0,ok,1,1.5,0.25,0.5,u_t = u_xx,7,ambiguous,u_xx = 1.5,u_xx = right,0.75,0.125,,runs/"));
        Assert.That(lines[4], Does.Contain(",0.5,3,timeout,0,,60,,,,,,,,,The run passed the time limit of 60 s.,"));
    }

    [Test]
    public void The_page_draws_each_figure_and_keeps_names_as_text()
    {
        var page = SummaryPage.Render(new Summary(Results()));

        Assert.That(page.Split("<svg").Length - 1, Is.EqualTo(6), "recovery, error, trajectory error, time, residuals and scores");
        Assert.That(page, Does.Contain("&lt;script&gt;").And.Not.Contain("<script").And.Not.Contain("NaN"));
    }

    [Test]
    public void The_time_left_weighs_each_pipeline_by_its_own_runs()
    {
        var runs = StudyFileTests.Plan("""{ "problems": ["kdv"], "pipelines": ["auto", "sgtr"], "seeds": 3 }""").Runs;
        var estimate = new TimeLeft(runs);
        estimate.Add(runs[0], seconds: 1);
        estimate.Add(runs[1], seconds: 1);
        estimate.Add(runs[3], seconds: 18);

        // Two workers did 20 s of work in 10 s, and 1 + 18 + 18 s are left.
        Assert.That(estimate.After(TimeSpan.FromSeconds(10)).TotalSeconds, Is.EqualTo(18.5).Within(1e-6));
    }

    [Test]
    public void A_rate_has_Wilsons_interval() =>
        Assert.That(Spread.OfRate(3, 3) is { } rate
            ? new[] { rate.Middle, rate.Low, rate.High }
            : null, Is.EqualTo(new[] { 100.0, 75, 100 }).Within(1e-9));

    /// <summary>Right with a warning, right without, wrong without, and timed out. A fifth run has not been made.</summary>
    private static StudyResults Results()
    {
        var plan = StudyFileTests.Plan($$"""
            {
              "title": "<script>", "problems": [{ "name": "007", "problem": "kdv" }], "pipelines": [{ "name": "{{Hostile}}" }],
              "noise": [0.5], "seeds": 5, "plotScores": true
            }
            """);
        var ok = StudyFolder.Read(RecordTests.Fixture("ok"))!;
        RunRecord[] records =
        [
            ok,
            ok with { Warnings = [], Seconds = 1,
                TrueTerms = [ok.TrueTerms[0] with { Error = 2.5, VariesRightly = false, Coverage = 0.25 }] },
            ok with { Warnings = [], Seconds = 4, Jaccard = 0.5, TrueTerms = [ok.TrueTerms[0] with { Error = 90 }] },
            StudyFolder.Read(RecordTests.Fixture("timeout"))!,
        ];
        return new StudyResults(plan, [.. plan.Runs.Zip(records, (run, record) => new Outcome(run, record))]);
    }
}
