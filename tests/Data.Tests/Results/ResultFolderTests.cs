using System.Text.Json.Nodes;

namespace GpIdent.Data.Tests;

public class ResultFolderTests
{
    /// <summary>The files of format 1. They are never regenerated: every later release must read them.</summary>
    private static readonly string FormatOne = Repository.PathOf("tests/Data.Tests/Results/Format1");

    [Test]
    public void A_result_reloads_with_identical_values()
    {
        foreach (var result in new[] { SampleResults.OneField(), SampleResults.System() })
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
        var json = JsonNode.Parse(File.ReadAllText(scratch["result.json"]))!;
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

    private static void AssertSame(Identification actual, Identification expected)
    {
        static IEnumerable<object?> Parts(Identification result) =>
        [
            result.Grid.Axes, result.Warnings, result.Choices, result.Inputs, result.RepeatedEnds, result.Command,
            JsonNode.Parse(result.Configuration)!.ToJsonString(),
            result.Equations.Select(equation => new object[]
            {
                equation.LeftSide,
                equation.Iterations,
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
