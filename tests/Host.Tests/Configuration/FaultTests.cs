using System.ComponentModel.DataAnnotations;
using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class FaultTests
{
    private static readonly PipelineConfiguration Published = PipelineConfiguration.FromPreset("gp-ident");
    private static readonly Identifier Identifier = new(PluginCatalog.BuiltIn.WithClasses(typeof(Fussy)));

    public enum Mood
    {
        Calm,
        VeryBusy,
    }

    [Test]
    public void All_faults_come_together_each_with_its_source()
    {
        var configuration = Published
            .WithJson("""{ "basis": { "name": "bsplin" }, "solvr": {}, "selector": { "spam": 5 } }""", "my.json")
            .With("timeOrder=two", "oops");
        Assert.That(FaultsOf(() => Identifier.Resolve(configuration)).Select(fault => fault.Split(". ")[0]), Is.EquivalentTo(
        [
            "\"oops\" is not a setting",
            "my.json: solvr: unknown key",
            "my.json: basis.name: no basis is called \"bsplin\"",
            "my.json: selector.spam: unknown key",
            "timeOrder: expected a whole number from 1 to 2, but got \"two\".",
        ]));
    }

    [TestCase("""{ "solver": { "name": "gsps" } }""", "Available: bsp, fussy, glasso, gpsp")]
    [TestCase("""{ "solver": { "maxTerm": 3 } }""", "Valid keys here: name, maxTerms")]
    [TestCase("""{ "solver": "bsp" }""", "Choose the solver with solver.name")]
    [TestCase("""{ "solver": null }""", "expected an object, but got null")]
    [TestCase("""{ "solver": { "maxTerms": null } }""", "but got null")]
    [TestCase("""{ "solver": { "maxTerms": 2.5 } }""", "expected a whole number")]
    [TestCase("""{ "solver": { "maxTerms": [3] } }""", "but got a list")]
    [TestCase("""{ "solver": { "maxTerms": {} } }""", "but got an object")]
    [TestCase("""{ "solver": { "maxTerms": true } }""", "expected a whole number")]
    [TestCase("""{ "solver": { "maxTerms": 1e99 } }""", "expected a whole number")]
    [TestCase("""{ "solver": { "maxTerms": 3, "maxTerms": 4 } }""", "solver.maxTerms: the key is given twice")]
    [TestCase("""{ "solver:name": "bsp" }""", "is not a key")]
    [TestCase("""{ "selector": { "threshold": "NaN" } }""", "expected a number")]
    [TestCase("""{ "basis": { "ends": 1 } }""", "expected one of")]
    [TestCase("""{ "basis": { "sizes": { "w": 3 } } }""", "Valid keys here: x, y, z, t")]
    [TestCase("""{ "basis": { "sizes": { "x": 0 } } }""", "from 1 to")]
    [TestCase("""{ "timeOrder": 3 }""", "from 1 to 2")]
    [TestCase("""{ "preset": "auto" }""", "conflicts with the preset \"gp-ident\"")]
    [TestCase("""{ "plugins": "/somewhere" }""", "plugins: unknown key")]
    [TestCase(
        """{ "dictionary": { "maxDerivative": 20, "maxDegree": 20 } }""", "dictionary.maxDegree: expected a whole number from 1 to 12")]
    [TestCase("""{ "dictionary": { "terms": [] } }""", "the list is empty")]
    [TestCase("""{ "dictionary": { "terms": ["u", "u^^2"] } }""", "dictionary.terms[1]")]
    [TestCase("""{ "dictionary": { "terms": ["u_t"] } }""", "--time-order 2")]
    [TestCase("""{ "dictionary": { "include": ["u"], "exclude": ["u"] } }""", "both include and exclude")]
    [TestCase("""{ "basis": { "name": "slices" }, "dictionary": { "constant": "all" } }""", "no coefficient can be held constant")]
    [TestCase("""{ "basis": { "name": "slices" }, "solver": { "name": "fussy" } }""", "solver \"fussy\": no slices")]
    [TestCase("""{ "solver": { "name": "fussy", "share": 0 } }""", "a number above 0 and up to 1")]
    [TestCase("""{ "solver": { "name": "fussy", "share": 1.4 } }""", "a number above 0 and up to 1")]
    [TestCase("""{ "solver": { "name": "fussy", "side": "up" } }""", "one of left, right")]
    [TestCase("""{ "solver": { "name": "fussy", "steps": [13] } }""", "solver: 13 is unlucky.")]
    [TestCase("[1]", "expected a JSON object")]
    [TestCase("", "It is empty")]
    [TestCase("{\n \"solver\": { name: 1 } }", "line 2")]
    public void A_bad_configuration_says_what_is_wrong(string json, string expected) =>
        Assert.That(FaultsOf(() => Identifier.Resolve(Published.WithJson(json))), Has.Some.Contains(expected));

    [Test]
    public void An_unknown_preset_lists_the_others_and_nothing_else() => Assert.That(
        FaultsOf(() => Identifier.Resolve(PipelineConfiguration.FromPreset("gpident").With("solver.maxTerms=3"))),
        Has.Exactly(1).Items.And.All.Contains("gp-ident"));

    [Test]
    [SetCulture("de-DE")]
    public void Options_of_every_type_bind_and_are_written_back()
    {
        var configuration = Published.With(
            "solver.name=fussy", "solver.share=0.25", "solver.mood=verybusy", "solver.steps=3,4", "solver.inner.on=true",
                "solver.side=right", "solver.inner.by.x=2");
        Assert.That(
            Resolved(configuration, Identifier.Plugins)["solver"]!.ToJsonString(),
            Is.EqualTo(
                """{"name":"fussy","share":0.25,"mood":"veryBusy","side":"right","steps":[3,4],"inner":{"on":true,"by":{"x":2}}}"""));
    }

    [Test]
    public void A_damaged_configuration_gives_a_pipeline_or_a_clear_error()
    {
        var sound = Identifier.Resolve(Published.With("dictionary.include=u*u_x"));
        string[] inserts = ["", "\"", ":", ",", "{}", "[]", "-", "null", "9e9", "\\ud800", ".", " "];
        var (random, refused) = (new Random(1), 0);
        for (var round = 0; round < 600; round++)
        {
            var at = random.Next(sound.Length - 3);
            try
            {
                Identifier.Resolve(
                    PipelineConfiguration.FromJson(sound.Remove(at, random.Next(4)).Insert(at, inserts[random.Next(inserts.Length)])));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.That(refused, Is.InRange(300, 599));
    }

    public sealed class FussyOptions
    {
        [Range(0, 1, MinimumIsExclusive = true)]
        public double Share { get; set; } = 0.5;

        public Mood Mood { get; set; }

        [AllowedValues("left", "right")]
        public string Side { get; init; } = "left";

        public List<int> Steps { get; set; } = [1, 2];

        public InnerOptions Inner { get; set; } = new();
    }

    public sealed class InnerOptions
    {
        public bool On { get; set; }

        public IReadOnlyDictionary<string, double>? By { get; set; }
    }

    [Plugin(typeof(ISolver), "fussy")]
    private sealed class Fussy : ISolver, IPipelineCheck
    {
        public Fussy(FussyOptions options)
        {
            if (options.Steps.Contains(13))
            {
                throw new InputException("13 is unlucky.");
            }
        }

        public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced ? ["no slices"] : [];

        public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) => [];
    }
}
