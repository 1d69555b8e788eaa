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

    [Description("Keep the frames and lines at open ends that the grid does not resolve, such as those just after a step.")]
    public bool KeepRough { get; init; }
}

/// <summary>Differentiates a penalised Fourier fit whose cut-offs follow from the noise.</summary>
[Plugin(typeof(IDifferentiator), "adaptive", Description = "Measures the noise and smooths just enough along each axis.")]
internal sealed class AdaptiveDifferentiator : IDifferentiator
{
    private const int FewestPoints = 5;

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
        if (grid.Axes.FirstOrDefault(axis => axis.Count < FewestPoints && axis is not { IsTime: true, Count: 1 }) is { } tooShort)
        {
            throw new InputException(
                $"Axis {tooShort.Name} has {tooShort.Count} points, and the minimum is {FewestPoints}. Record more of it.");
        }

        context.Progress?.Report("measuring the noise");
        var fields = context.Map(trajectory.Fields.Count, index => Measure(grid, trajectory.Fields[index], context));
        var kept = Resolution.Resolved(grid, options.KeepRough ? [] : fields.Where(measured => !measured.Field.IsInput));
        Resolution.Record(grid, kept, context);
        return kept.Select(range => range.Count).SequenceEqual(grid.Shape())
            ? Smooth(grid, fields, context)
            : new CroppedDerivatives(grid, kept, Smooth(CroppedDerivatives.Crop(grid, kept),
                [.. fields.Select(measured => measured with { Field = CroppedDerivatives.Crop(grid, kept, measured.Field) })], context));
    }

    private MeasuredField Measure(Grid grid, Field field, RunContext context)
    {
        var spread = NoiseEstimate.Spread(field, context);
        return new(field, spread,
            options.Noise is { } percent ? NoiseModel.White(percent * spread / 100) : NoiseLearner.Learn(grid, field, spread));
    }

    private AdaptiveDerivatives Smooth(Grid grid, MeasuredField[] measured, RunContext context)
    {
        var modes = grid.Axes.Select(axis => new FourierModes(axis)).ToArray();
        var given = grid.Axes.Select(axis =>
            axis.Count == 1 ? Math.PI / axis.Step
            : options.Wavelengths?.TryGetValue(axis.Name, out var length) == true ? 2 * Math.PI / length : (double?)null).ToArray();
        double[] Cutoffs(MeasuredField each) =>
            CutoffSearch.Run(each.Field.Values, modes, each.Noise.AtLeast(LeastNoise * each.Spread), each.LineVariance, given, context);
        var fields = context.Map(measured.Length, index => measured[index] with { Cutoffs = Cutoffs(measured[index]) });
        string PerField(Func<MeasuredField, string> describe) =>
            string.Join(", ", fields.Select(each => describe(each) + (fields.Length > 1 ? $" for {each.Field.Name}" : "")));

        context.Record("differentiator.noise", PerField(each =>
            Invariant($"{100 * Math.Sqrt(each.Noise.Variance) / Math.Max(each.Spread, double.Epsilon):G3}%")));
        for (var axis = 0; axis < grid.Rank && grid.Axes[axis].Count > 1; axis++)
        {
            context.Record($"differentiator.wavelengths.{grid.Axes[axis].Name}", PerField(each =>
                Invariant($"{2 * Math.PI / each.Cutoffs[axis]:G3}")));
        }

        Resolution.Check(grid, fields, context);
        return new(grid, modes, fields, context);
    }
}
