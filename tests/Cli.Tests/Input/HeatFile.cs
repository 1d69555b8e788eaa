using System.CommandLine;
using System.Globalization;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Cli.Tests;

/// <summary>Saves the heat field as users would, and identifies files with the default preset.</summary>
internal static class HeatFile
{
    public static Grid Ring { get; } = Samples.Ring(boundary: Boundary.Unknown);

    public static double[] Values(double noisePercent = 0) => Noise.Add(Samples.Heat(Ring), noisePercent, 1)["u"].Values.ToArray();

    /// <summary>Saves an .npz as NumPy would, without our mark of the dimensions.</summary>
    public static string Save(this ScratchFolder folder, double[] x, double[] t, params (string Name, double[] Values)[] fields) =>
        folder.Save(x, t, [x.Length, t.Length], fields);

    public static string Save(this ScratchFolder folder, params (string Name, double[] Values)[] fields) =>
        folder.Save(Ring.Axes[0].Coordinates(), Ring.Time.Coordinates(), fields);

    public static string Save(
        this ScratchFolder folder, double[] x, double[] t, int[] shape, params (string Name, double[] Values)[] fields)
    {
        using var file = File.Create(folder["heat.npz"]);
        using var npz = new NpzWriter(file);
        Array.ForEach(fields, field => npz.Add(field.Name, shape, field.Values));
        npz.Add("x", [x.Length], x);
        npz.Add("t", [t.Length], t);
        return file.Name;
    }

    /// <summary>What <c>gpident identify</c> finds, without the cost of a process.</summary>
    public static Identification Identify(string path, string flags = "", params string[] settings)
    {
        var (options, command) = (new DataOptions(), new RootCommand());
        options.AddTo(command);
        var recording = DataFile.Read(path, options.Parse(command.Parse(flags)));
        var (pipeline, cancellation) = (PipelineConfiguration.Default.With(settings), TestContext.CurrentContext.CancellationToken);
        var result = new Identifier().Identify(recording.Trajectory, pipeline, new() { FitFormulas = false }, cancellation);
        return result with { Warnings = [.. recording.Warnings, .. result.Warnings], Choices = [.. recording.Choices, .. result.Choices] };
    }

    public static Dictionary<string, double[]> Terms(this Identification result) =>
        result.Equations.Single().Terms.ToDictionary(term => term.Term.ToString(), term => term.Coefficient.Values.ToArray());

    public static void ShouldBeHeat(this Identification result, double percent, string what = "")
    {
        var terms = result.Terms();
        Assert.That(terms.Keys, Is.EqualTo(new[] { "u_xx" }), what);
        Assert.That(terms["u_xx"], Is.All.EqualTo(Samples.Diffusivity).Within(percent).Percent, what);
        TestContext.Out.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"{what} error {terms["u_xx"].Max(value => 100 * Math.Abs((value / Samples.Diffusivity) - 1)):G2}% "
            + $"{string.Join(' ', result.Warnings.Select(w => w.Code))}"));
    }
}
