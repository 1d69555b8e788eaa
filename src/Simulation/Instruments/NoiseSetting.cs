using System.Globalization;

namespace GpIdent.Simulation;

/// <summary>A kind of noise with its size, written <c>10</c> for white noise and like <c>lagged:5</c> for the others.</summary>
internal readonly record struct NoiseSetting(NoiseKind Kind, double Percent) : IComparable<NoiseSetting>
{
    public const double LargestPercent = 1e6;

    /// <summary>Each kind, at a size that real instruments have.</summary>
    public static IReadOnlyList<NoiseSetting> Typical { get; } =
    [
        new(NoiseKind.White, 10), new(NoiseKind.Lagged, 5), new(NoiseKind.Blurred, 5), new(NoiseKind.Relative, 10),
        new(NoiseKind.Counts, 5), new(NoiseKind.Quantised, 3.2), new(NoiseKind.Offsets, 3), new(NoiseKind.Gains, 2),
        new(NoiseKind.Spikes, 2),
    ];

    public static string KindNames => string.Join(", ", Enum.GetValues<NoiseKind>().Select(NameOf));

    public string KindName => NameOf(Kind);

    /// <summary>Null if the text is no setting.</summary>
    public static NoiseSetting? Parse(string text)
    {
        var split = text.IndexOf(':', StringComparison.Ordinal);
        NoiseKind[] kinds = split < 0
            ? [NoiseKind.White] : Array.FindAll(Enum.GetValues<NoiseKind>(), kind => NameOf(kind) == text[..split]);
        return kinds is [var named]
            && double.TryParse(text[(split + 1)..].TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
            && percent is >= 0 and <= LargestPercent
                ? new(named, percent + 0.0)
                : null;
    }

    public Trajectory AddTo(Trajectory clean, long seed) => Noise.Add(clean, Kind, Percent, seed);

    public int CompareTo(NoiseSetting other) => (Kind, Percent).CompareTo((other.Kind, other.Percent));

    /// <summary>The setting as it is written, given how to write its percentage.</summary>
    public string Spell(Func<double, string> number) => (Kind == NoiseKind.White ? "" : $"{KindName}:") + number(Percent);

    public override string ToString() => Spell(percent => percent.ToString(CultureInfo.InvariantCulture));

    private static string NameOf(NoiseKind kind) => kind.ToString().ToLowerInvariant();
}
