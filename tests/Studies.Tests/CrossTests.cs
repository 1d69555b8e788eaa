using GpIdent.Simulation;

namespace GpIdent.Studies.Tests;

/// <summary>What a study relies on: the rivals work, and any part can be swapped for any other.</summary>
internal sealed class CrossTests
{
    private static readonly Lazy<Trajectory> Advection = new(() => Simulator.Run(Problem.Load("advection")));
    private static readonly Lazy<Trajectory> Fisher = new(() => Simulator.Run(Problem.Load("fisher")));
    private static readonly RunOptions Quick = new() { FitFormulas = false, MaxThreads = 1 };

    private static IEnumerable<TestCaseData> Combinations =>
        from form in PluginCatalog.BuiltIn.NamesOf(typeof(IForm))
        from basis in PluginCatalog.BuiltIn.NamesOf(typeof(IBasis))
        from solver in PluginCatalog.BuiltIn.NamesOf(typeof(ISolver))
        from selector in PluginCatalog.BuiltIn.NamesOf(typeof(IModelSelector))
        where selector != "none"
        select new TestCaseData(form, basis, solver, selector);

    [TestCaseSource(nameof(Combinations))]
    public void Any_parts_find_advection_and_diffusion_or_are_refused_before_the_run(
        string form, string basis, string solver, string selector)
    {
        var configuration = PipelineConfiguration.FromPreset("gp-ident").With(
            $"form.name={form}", $"basis.name={basis}", $"solver.name={solver}", $"selector.name={selector}",
            "differentiator.window=0", "basis.sizes.x=1", "basis.sizes.t=3", "dictionary.maxDerivative=2", "dictionary.maxDegree=2");
        var identifier = new Identifier();
        if (basis == "slices" && (form == "weak" || selector == "evidence"))
        {
            Assert.That(() => identifier.Resolve(configuration), Throws.TypeOf<InputException>().With.Message.Match("grid line|slice"));
            return;
        }

        var data = Samples.Of(Samples.Ring(points: 48, times: 32), at => Samples.Heat(at[0] - (0.3 * at[1]), at[1]));
        var terms = identifier.Identify(Noise.Add(data, percent: 0.02, seed: 0), configuration, Quick).Equations[0].Terms;

        Assert.That(terms.Select(term => $"{term.Term}"), Is.EqualTo(new[] { "u_x", "u_xx" }));
        Assert.That(terms[0].Coefficient.Values.ToArray(), Is.All.EqualTo(-0.3).Within(3).Percent);
        Assert.That(terms[1].Coefficient.Values.ToArray(), Is.All.EqualTo(Samples.Diffusivity).Within(3).Percent);
    }

    [Test]
    public void Each_method_of_the_paper_finds_the_terms_of_clean_data(
        [Values("advection", "fisher")] string name, [Values("gp-ident", "bsp-ident", "glasso", "sgtr", "rsgtr")] string preset)
    {
        var run = StudyFileTests.Plan($$"""{ "problems": ["{{name}}"], "pipelines": [{ "preset": "{{preset}}", "paperSettings": true }] }""").Runs[0];

        var result = new Identifier()
            .Identify((name == "fisher" ? Fisher : Advection).Value, PipelineConfiguration.FromJson(run.Job.Configuration), Quick);

        Assert.That(Accuracy.Of(result, Problem.Load(name)).Jaccard, Is.EqualTo(1));
        Assert.That(result.Warnings, Is.Empty);
    }
}
