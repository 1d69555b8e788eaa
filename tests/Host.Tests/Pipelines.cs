using System.Text.Json.Nodes;

namespace GpIdent.Host.Tests;

/// <summary>Short ways to run and read pipelines.</summary>
internal static class Pipelines
{
    /// <summary>The published method without smoothing and with constant coefficients, which is exact on clean fields.</summary>
    public static PipelineConfiguration Plain { get; } =
        PipelineConfiguration.FromPreset("gp-ident").With("differentiator.window=0", "basis.sizes.x=1", "basis.sizes.t=1");

    public static Identification Run(Trajectory data, params string[] settings) => new Identifier().Identify(data, Plain.With(settings));

    public static JsonNode Resolved(PipelineConfiguration configuration, PluginCatalog? plugins = null) =>
        JsonNode.Parse(new Identifier(plugins).Resolve(configuration))!;

    public static IReadOnlyList<string> FaultsOf(Action action) => Assert.Throws<InputException>(() => action())!.Faults;

    public static string[] Names(this Equation equation) => [.. equation.Terms.Select(term => term.Term.ToString())];

    public static double Constant(this Equation equation, string name) =>
        equation.Terms.Single(term => term.Term.ToString() == name).Coefficient.Values.ToArray().Single();
}
