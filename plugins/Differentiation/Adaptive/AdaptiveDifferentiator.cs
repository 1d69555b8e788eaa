using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace GpIdent.Plugins.Differentiation;

internal sealed record AdaptiveOptions
{
    [Description("Takes the noise to be white, and of this percentage of each field's standard deviation. Learnt from the data if absent.")]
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
        var spectra = context.Map(trajectory.Fields.Count, index =>
        {
            var field = trajectory.Fields[index];
            var spread = NoiseEstimate.Spread(field, context);
            var noise = options.Noise is { } percent ? NoiseModel.White(percent * spread / 100) : NoiseLearner.Learn(grid, field, spread);
            var spectrum = new FieldSpectrum(field, spread, noise, []);
            return spectrum with
            {
                Cutoffs = CutoffSearch.Run(field.Values, modes, noise.AtLeast(LeastNoise * spread), spectrum.LineVariance, given, context),
            };
        });

        string PerField(Func<int, string> describe) =>
            string.Join(", ", spectra.Select((spectrum, index) =>
                describe(index) + (spectra.Length > 1 ? $" for {spectrum.Field.Name}" : "")));

        context.Record("differentiator.noise", PerField(index =>
            Invariant($"{100 * Math.Sqrt(spectra[index].Noise.Variance) / Math.Max(spectra[index].Spread, double.Epsilon):G3}%")));
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            context.Record($"differentiator.wavelengths.{grid.Axes[axis].Name}", PerField(index =>
                Invariant($"{2 * Math.PI / spectra[index].Cutoffs[axis]:G3}")));
            WarnIfUnderResolved(grid, axis, spectra, context);
        }

        return new AdaptiveDerivatives(grid, modes, spectra, context);
    }

    private static void WarnIfUnderResolved(Grid grid, int axis, FieldSpectrum[] spectra, RunContext context)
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
            var (roughness, taps) = (NoiseEstimate.Roughness(grid, spectra[index].Field, axis), NoiseEstimate.Difference(8));
            var noise = Math.Sqrt(spectra[index].Noise.Parts.Sum(part => part.Variance * part.Passed(axis, taps))
                + (along.IsTime ? 0 : spectra[index].LineVariance));
            var excess = Math.Sqrt(Math.Max((roughness * roughness) - (noise * noise), 0)) / spectra[index].Spread;
            if (roughness > 1.3 * Math.Max(noise, spectra[index].Noise.Step / 3) && excess > 0.01)
            {
                context.Warn("under-resolved", Invariant(
                    $"{spectra[index].Field.Name} is rough along {along.Name}: beyond its noise, it changes from one point to the next by ")
                    + Invariant($"{100 * excess:G2}% of its spread, so its derivatives are unreliable. Sample {along.Name} more finely, ")
                    + "or check that the array was not reshaped where it should have been transposed.");
            }
        }
    }
}
