using System.Text.Json.Nodes;

namespace GpIdent.Data.Tests;

public class ResultFolderTests
{
    /// <summary>The files of format 1. They are never regenerated: every later release must read them.</summary>
    private static readonly string FormatOne = Repository.PathOf("tests/Data.Tests/Results/Format1");

    [Test]
    public void A_result_reloads_with_identical_values()
    {
        foreach (var result in new[] { SampleResults.OneField(), SampleResults.System(), SampleResults.Joint() })
        {
            using var scratch = new ScratchFolder();
            ResultFolder.Save(result, scratch["new/nested"]);
            AssertSame(ResultFolder.Load(scratch["new/nested"]), result);
            AssertSame(ResultFolder.Load(scratch["new/nested/result.json"]), result);
        }
    }

    [Test]
    public void A_folder_of_format_1_still_loads() => AssertSame(ResultFolder.Load(FormatOne), SampleResults.OneField());

    [Test]
    public void What_release_1_0_0_wrote_opens_whole_and_is_saved_again_with_every_key()
    {
        using var scratch = new ScratchFolder();
        var released = Repository.PathOf("tests/Data.Tests/Results/Release1.0.0");
        ResultFolder.Save(ResultFolder.Load(released), scratch.Root);
        var (old, saved) = (Document(released), Document(scratch.Root));
        Assert.That((string)saved["route"]!, Is.EqualTo("grid"));
        Assert.That(Leaves(saved), Is.SupersetOf(Leaves(old)));
        Assert.That(File.ReadAllBytes(scratch["coefficients.npz"]), Is.EqualTo(File.ReadAllBytes($"{released}/coefficients.npz")));
    }

    [Test]
    public void A_joint_fit_adds_its_route_noise_and_ladder()
    {
        using var scratch = new ScratchFolder();
        ResultFolder.Save(SampleResults.Joint(), scratch.Root);
        string[] expected =
        [
            "$.formatVersion 1", "$.route joint", "$.noise[0].field u", "$.noise[0].level 0.02", "$.noise[0].sensors[1].position[0] 0.5",
            "$.noise[0].sensors[1].offset -0.25", "$.noise[0].sensors[1].drift 0.04", "$.equations[0].ladder[0].unexplained 0.0625",
            "$.equations[0].ladder[0].chosen true", "$.equations[0].ladder[1].terms[1].varies true",
            "$.equations[0].ladder[2].terms[1].name u", "$.equations[0].ladder[2].terms[1].typical -0.03125",
            "$.equations[0].ladder[2].wellPosed false",
        ];
        Assert.That(Leaves(Document(scratch.Root)), Is.SupersetOf(expected));
    }

    [Test]
    [SetCulture("de-DE")]
    public void Saving_what_was_loaded_gives_the_same_bytes()
    {
        using var scratch = new ScratchFolder();
        ResultFolder.Save(SampleResults.OneField(), scratch["first"]);
        ResultFolder.Save(ResultFolder.Load(scratch["first"]), scratch["second"]);
        foreach (var name in new[] { "result.json", "coefficients.npz" })
        {
            Assert.That(File.ReadAllBytes(scratch["second/" + name]), Is.EqualTo(File.ReadAllBytes(scratch["first/" + name])), name);
        }
    }

    [Test]
    public void The_files_have_the_layout_that_scripts_rely_on()
    {
        using var scratch = new ScratchFolder();
        ResultFolder.Save(SampleResults.OneField(), scratch.Root);
        var json = Document(scratch.Root);
        var terms = json["equations"]![0]!["terms"]!.AsArray();
        using var arrays = new NpzReader(scratch["coefficients.npz"]);
        using (Assert.EnterMultipleScope())
        {
            Assert.That((int)json["formatVersion"]!, Is.EqualTo(1));
            Assert.That((string)json["equations"]![0]!["lhs"]!, Is.EqualTo("u_t"));
            Assert.That(
                terms.Select(term => $"{term!["name"]} {term["variesIn"]!.ToJsonString()} {term["array"]}"),
                Is.EqualTo(["u*u_x [] c0", "u_xx [\"x\"] c1", "1 [\"x\",\"t\"] c2"]));
            Assert.That(terms.Select(term => term!.AsObject().ContainsKey("formula")), Is.EqualTo([false, true, false]));
            Assert.That((string)json["warnings"]![0]!["code"]!, Is.EqualTo("ambiguous"));
            Assert.That((string)json["configuration"]!["solver"]!["name"]!, Is.EqualTo("gpsp"));
            Assert.That(arrays.ShapeOf("c0"), Is.EqualTo([1, 1]));
            Assert.That(arrays.ShapeOf("c1_sd"), Is.EqualTo([8, 1]));
            Assert.That(arrays.ShapeOf("c2"), Is.EqualTo([8, 5]));
            Assert.That(arrays.Read("t").Values, Is.EqualTo([0, 0.5, 1, 1.5, 2]));
        }
    }

    [Test]
    public void A_coefficient_that_is_not_finite_is_never_saved()
    {
        using var scratch = new ScratchFolder();
        var result = SampleResults.Of(SampleResults.SmallGrid, SampleResults.Constant(SampleResults.SmallGrid, "u", double.NaN, 0));
        Assert.That(() => ResultFolder.Save(result, scratch["out"]), Throws.ArgumentException.With.Message.Contains("not a finite number"));
        Assert.That(Directory.GetFileSystemEntries(scratch.Root), Is.Empty);
    }

    private static JsonNode Document(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "result.json")))!;

    /// <summary>The path of every value and list, with the value or the list's length.</summary>
    private static IEnumerable<string> Leaves(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(member.Value)),
        JsonArray items => items.SelectMany(Leaves).Append($"{node.GetPath()} has {items.Count}"),
        _ => [$"{node?.GetPath()} {node}"],
    };

    private static void AssertSame(Identification actual, Identification expected)
    {
        static IEnumerable<object?> Parts(Identification result) =>
        [
            result.Grid.Axes, result.Warnings, result.Choices, result.Inputs, result.RepeatedEnds, result.Command, result.Route,
            result.Noise.Select(noise => new object[]
            {
                noise.Field, noise.Level, noise.Description,
                noise.Sensors.Select(sensor => sensor.Position.Append(sensor.Offset).Append(sensor.Drift)),
            }),
            JsonNode.Parse(result.Configuration)!.ToJsonString(),
            result.Equations.Select(equation => new object[]
            {
                equation.LeftSide,
                equation.Iterations,
                equation.Ladder.Select(rung => new object[] { rung.Terms, rung.Unexplained, rung.IsChosen, rung.IsWellPosed }),
                equation.Rivals.Select(rival => new object[] { rival.Terms, rival.Score, rival.Residual, rival.IsChosen }),
                equation.Terms.Select(term => new object?[]
                {
                    term.Term, term.Formula, term.BasisSizes, term.BasisWeights.ToArray(),
                    term.Coefficient.Shape, term.Coefficient.Values.ToArray(), term.Coefficient.StandardErrors.ToArray(),
                }),
            }),
        ];

        Assert.That(Parts(actual), Is.EqualTo(Parts(expected)));
    }
}
