namespace GpIdent.Studies.Tests;

public class ExamTests
{
    [Test]
    public void A_draw_depends_on_its_seed_and_number_alone()
    {
        var (first, again) = (Draw.Of(7, 3), Draw.Of(7, 3));
        Assert.That(again.Problem.Json, Is.EqualTo(first.Problem.Json));
        Assert.That(Enumerable.Range(0, 20).Select(seed => $"{Draw.Of(seed, 3).Problem.Equations[0]}"), Is.Unique);
    }

    [Test]
    public void The_first_99_draws_pair_each_family_with_each_noise_and_mix_the_rest()
    {
        Draw[] draws = [.. Enumerable.Range(0, 99).Select(number => Draw.Of(5, number))];
        Assert.That(draws.Select(draw => (draw.Family, draw.Noise.Kind)), Is.Unique);
        Assert.That(draws.Count(draw => draw.Problem.Grid.Axes[0].IsPeriodic), Is.InRange(45, 75));
        Assert.That(draws.Count(draw => draw.Problem.Truth().Equations[0].Terms.All(term => term.Coefficient.IsConstant)), Is.InRange(35, 65));
    }

    [Test]
    public void The_first_72_wider_draws_pair_each_family_with_each_noise() => Assert.That(
        Enumerable.Range(0, 72).Select(number => Draw.Wider(5, number)).Select(draw => (draw.Family, draw.Noise.Kind)), Is.Unique);

    [TestCase("", "10 lagged:5 blurred:5")]
    [TestCase(""", "noise": ["gains:4"]""", "gains:4 gains:4 gains:4")]
    public void Draws_bring_their_own_noise_unless_the_study_lists_some(string more, string expected)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["exam.json"], $$"""{ "problems": [{ "draws": 3, "seed": 5 }], "pipelines": ["auto"]{{more}} }""");
        var runs = StudyPlan.Load(folder["exam.json"], PluginCatalog.BuiltIn).Runs;
        Assert.That(string.Join(' ', runs.Select(run => run.Job.Noise)), Is.EqualTo(expected));
        Assert.That(runs.Select(run => run.Job.Seed), Is.Unique);
    }

    [Test]
    public void The_marks_ask_for_the_terms_their_axes_and_ten_percent()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["exam.json"], """{ "problems": [{ "draws": 5 }], "pipelines": ["auto"], "noise": [1] }""");
        var plan = StudyPlan.Load(folder["exam.json"], PluginCatalog.BuiltIn);
        static RunRecord Record(double error, bool variesRightly, params string[] warnings) => new()
        {
            Status = RunStatus.Ok,
            Seconds = 1,
            Jaccard = 1,
            Warnings = warnings,
            TrueTerms = [new("u_t", "u_xx", IsFound: true, error, variesRightly, Coverage: 0.9)],
        };
        RunRecord[] records = [Record(9, true), Record(9, true, "ambiguous"), Record(11, true), Record(1, false), Record(1, false, "poor-fit")];
        var summary = new Summary(new(plan, [.. plan.Runs.Zip(records, (run, record) => new Outcome(run, record))]));
        Assert.That(summary.Exam.Rows[^1], Is.EqualTo(["auto", "all", "2/5", "2", "1", "90%"]));
    }
}
