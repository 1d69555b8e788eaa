using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace GpIdent.Plugins.Differentiation;

internal sealed record AdaptiveOptions
{
    [Description("The noise's standard deviation, in percent of each field's. Measured from the data if absent.")]
    [Range(0.0, 100.0)]
    public double? Noise { get; init; }

    [Description("By axis, the shortest wavelength or period to keep, in the axis' units. Chosen from the data where absent.")]
    public IReadOnlyDictionary<string, double>? Wavelengths { get; init; }
}

/// <summary>Differentiates a penalised Fourier fit whose cut-offs follow from the noise.</summary>
[Plugin(typeof(IDifferentiator), "adaptive", Description = "Measures the noise and smooths just enough along each axis.")]
internal sealed class AdaptiveDifferentiator : IDifferentiator
{
    private const int FewestPoints = 5;
    private const int FewPoints = 12;

    // Clean data need no finer fit than this share of their spread, and a finer one is slow.
    private const double LeastNoise = 2e-4;

    private readonly AdaptiveOptions options;

    public AdaptiveDifferentiator(AdaptiveOptions options)
    {
        this.options = options;
        string[] faults = [.. (options.Wavelengths ?? new Dictionary<string, double>())
            .Where(entry => entry.Key is not ("x" or "y" or "z" or "t") || !(entry.Value > 0))
            .Select(entry => Invariant($"wavelengths.{entry.Key} is {entry.Value}. Give a positive length for x, y, z or t."))];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }

    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        var grid = trajectory.Grid;
        if (grid.Axes.FirstOrDefault(axis => axis.Count < FewestPoints) is { } tooShort)
        {
            throw new InputException(
                $"Axis {tooShort.Name} has {tooShort.Count} points, and the minimum is {FewestPoints}. Record more of it.");
        }

        context.Progress?.Report("measuring the noise");
        var modes = grid.Axes.Select(axis => new FourierModes(axis)).ToArray();
        var given = grid.Axes.Select(axis =>
            options.Wavelengths?.TryGetValue(axis.Name, out var length) == true ? 2 * Math.PI / length : (double?)null).ToArray();
        var spreads = trajectory.Fields.Select(field => NoiseEstimate.Spread(field, context)).ToArray();
        var spectra = context.Map(spreads.Length, index =>
        {
            var field = trajectory.Fields[index];
            var noise = options.Noise * spreads[index] / 100 ?? NoiseEstimate.Level(grid, field);
            return new FieldSpectrum(
                field, noise, CutoffSearch.Run(field.Values, modes, Math.Max(noise, LeastNoise * spreads[index]), given, context));
        });

        string PerField(Func<int, string> describe) =>
            string.Join(", ", spectra.Select((spectrum, index) =>
                describe(index) + (spectra.Length > 1 ? $" for {spectrum.Field.Name}" : "")));

        context.Record("differentiator.noise", PerField(index =>
            Invariant($"{100 * spectra[index].Noise / Math.Max(spreads[index], double.Epsilon):G3}%")));
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            context.Record($"differentiator.wavelengths.{grid.Axes[axis].Name}", PerField(index =>
                Invariant($"{2 * Math.PI / spectra[index].Cutoffs[axis]:G3}")));
            WarnIfUnderResolved(grid, axis, spectra, spreads, context);
        }

        return new AdaptiveDerivatives(grid, modes, spectra, context);
    }

    private static void WarnIfUnderResolved(Grid grid, int axis, FieldSpectrum[] spectra, double[] spreads, RunContext context)
    {
        var along = grid.Axes[axis];
        if (along.Count < FewPoints)
        {
            context.Warn("under-resolved", $"Axis {along.Name} has only {along.Count} points, too few to tell terms apart with confidence. "
                + "Record more, or name the terms with dictionary.terms.");
            return;
        }

        for (var index = 0; index < spectra.Length; index++)
        {
            var (roughness, noise) = (NoiseEstimate.Roughness(grid, spectra[index].Field, axis), spectra[index].Noise);
            var excess = Math.Sqrt(Math.Max((roughness * roughness) - (noise * noise), 0)) / spreads[index];
            if (roughness > 1.3 * noise && excess > 0.01)
            {
                context.Warn("under-resolved", Invariant(
                    $"{spectra[index].Field.Name} is rough along {along.Name}: beyond its noise, it changes from one point to the next by ")
                    + Invariant($"{100 * excess:G2}% of its spread, so its derivatives are unreliable. Sample {along.Name} more finely, ")
                    + "or check that the array was not reshaped where it should have been transposed.");
            }
        }
    }
}
