using System.Text;
using Microsoft.Extensions.Configuration;
using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class LayeringTests
{
    private const string Complete = """
        {
          "differentiator": { "name": "sdd", "window": 9 },
          "form": { "name": "strong" },
          "dictionary": { "maxDerivative": 4, "maxDegree": 3 },
          "basis": { "name": "bspline", "degree": 2, "sizes": { "x": 4, "t": 7 } },
          "solver": { "name": "gpsp", "maxTerms": 15 },
          "selector": { "name": "rr", "span": 5, "threshold": 0.015 }
        }
        """;

    private static readonly PipelineConfiguration Published = PipelineConfiguration.FromPreset("gp-ident");
    private static readonly Identifier Identifier = new();

    [TestCaseSource(typeof(PipelineConfiguration), nameof(PipelineConfiguration.PresetNames))]
    public void A_resolved_preset_resolves_to_itself(string preset)
    {
        var resolved = Identifier.Resolve(PipelineConfiguration.FromPreset(preset));
        Assert.That(Identifier.Resolve(PipelineConfiguration.FromJson(resolved)), Is.EqualTo(resolved));
    }

    [Test]
    public void The_default_is_auto() =>
        Assert.That(
            Identifier.Resolve(PipelineConfiguration.Default), Is.EqualTo(Identifier.Resolve(PipelineConfiguration.FromPreset("auto"))));

    [Test]
    public void A_complete_file_owes_nothing_to_the_default() =>
        Assert.That(Identifier.Resolve(PipelineConfiguration.FromJson(Complete)), Is.EqualTo(Identifier.Resolve(Published)));

    [Test]
    public void A_partial_file_lies_over_the_default_or_the_preset_that_it_names()
    {
        var overDefault = Resolved(PipelineConfiguration.FromJson("""{ "solver": { "name": "bsp" } }"""));
        var overNamed = Resolved(PipelineConfiguration.FromJson("""{ "preset": "gp-ident", "solver": { "name": "bsp" } }"""));
        Assert.That(new[] { overDefault, overNamed }.Select(root => $"{root["form"]!["name"]} {root["solver"]!["name"]}"),
            Is.EqualTo(["weak bsp", "strong bsp"]));
    }

    [Test]
    public void Later_layers_win_key_by_key()
    {
        var selector =
            Resolved(Published.WithJson("""{ "selector": { "span": 3, "threshold": 0.5 } }""").With("selector.span=2"))["selector"]!;
        Assert.That(((int)selector["span"]!, (double)selector["threshold"]!), Is.EqualTo((2, 0.5)));
    }

    [Test]
    public void Another_plugin_drops_the_earlier_options_but_not_those_of_its_own_layer()
    {
        var tuned = Published.With("solver.maxTerms=3", "solver.maxIterations=7");
        Assert.That((int)Resolved(tuned.With("solver.name=gpsp"))["solver"]!["maxTerms"]!, Is.EqualTo(3));
        var swapped = Resolved(tuned.With("solver.maxIterations=9", "solver.name=bsp"))["solver"]!;
        Assert.That(((int)swapped["maxTerms"]!, (int)swapped["maxIterations"]!), Is.EqualTo((15, 9)));
    }

    [Test]
    public void Basis_sizes_outlive_the_basis_and_null_unsets_one() => Assert.That(
        Resolved(Published.With("basis.name=fourier", "basis.sizes.t=null"))["basis"]!.ToJsonString(),
        Is.EqualTo("""{"name":"fourier","sizes":{"x":4}}"""));

    [TestCase("""["u_xx", "u_x*u"]""")]
    [TestCase("u_xx, u*u_x")]
    [TestCase("[u_xx,u*u_x]")]
    [TestCase("['u_xx','u*u_x']")]
    public void A_list_replaces_the_earlier_one_whole(string value) => Assert.That(
        Resolved(Published.WithJson("""{ "dictionary": { "terms": ["1", "u", "u^2"] } }""")
            .With($"dictionary.terms={value}"))["dictionary"]!["terms"]!.ToJsonString(),
        Is.EqualTo("""["u_xx","u*u_x"]"""));

    [Test]
    public void A_long_list_keeps_its_order()
    {
        string[] terms = [.. Enumerable.Range(2, 11).Select(power => $"u^{power}")];
        var resolved = Resolved(Published.WithJson($$"""{ "dictionary": { "terms": ["{{string.Join("\",\"", terms)}}"] } }"""));
        Assert.That(resolved["dictionary"]!["terms"]!.AsArray().Select(term => (string?)term), Is.EqualTo(terms));
    }

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("utf-16BE")]
    [TestCase("latin1")]
    public void A_file_may_have_comments_trailing_commas_and_any_encoding(string encoding)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["c.json"], "// caf\u00e9\r\n{ \"preset\": \"gp-ident\", /* x */ \"solver\": { \"name\": \"bsp\", }, }",
            Encoding.GetEncoding(encoding));
        Assert.That((string?)Resolved(PipelineConfiguration.FromFile(folder["c.json"]))["solver"]!["name"], Is.EqualTo("bsp"));
    }

    [Test]
    public void An_application_can_keep_the_pipeline_in_its_own_configuration()
    {
        Dictionary<string, string?> settings = new()
        {
            ["Pde:preset"] = "gp-ident",
            ["Pde:Solver:MaxTerms"] = "4",
            ["Pde:dictionary:include:0"] = "u",
        };
        var section = new ConfigurationBuilder().AddInMemoryCollection(settings).Build().GetSection("Pde");
        Assert.That(
            Identifier.Resolve(PipelineConfiguration.FromSection(section)),
            Is.EqualTo(Identifier.Resolve(Published.With("solver.maxTerms=4", "dictionary.include=u"))));
    }
}
