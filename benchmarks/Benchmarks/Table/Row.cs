namespace GpIdent.Benchmarks;

/// <summary>A measured ratio beside its target, which is NaN where there is none.</summary>
internal sealed record Row(string Work, string Measured, double Ratio, double Target, bool IsHigherBetter)
{
    /// <summary>Whether the true ratio may be higher, because the slower side was stopped.</summary>
    public bool IsLowerBound { get; init; }

    public static Row AtLeast(double target, string work, double seconds, double against) =>
        new(work, Times(seconds, against), against / seconds, target, true);

    public static Row AtMost(double target, string work, double seconds, double against) =>
        new(work, Times(seconds, against), seconds / against, target, false);

    public static Row Memory(double target, string work, double bytes, double against) =>
        new(work, $"{bytes / 1e6:F0} MB against {against / 1e6:F0} MB", bytes / against, target, false);

    public static Row Skipped(string work, string reason) => new(work, $"skipped: {reason}", double.NaN, 0, true);

    public override string ToString()
    {
        var verdict = (IsHigherBetter ? Ratio >= Target : Ratio <= Target) ? "yes" : IsLowerBound ? "not shown" : "**no**";
        return double.IsNaN(Ratio)
            ? $"| {Work} | {Measured} | | | |"
            : double.IsNaN(Target) ? $"| {Work} | {Measured} | {Ratio:0.00} | | |"
            : $"| {Work} | {Measured} | {(IsLowerBound ? "> " : "")}{Ratio:0.00} | {(IsHigherBetter ? "≥" : "≤")} {Target} | {verdict} |";
    }

    private static string Times(double seconds, double against) =>
        Math.Max(seconds, against) < 0.3
            ? $"{1000 * seconds:F0} ms against {1000 * against:F0} ms"
            : $"{seconds:F2} s against {against:F2} s";
}
