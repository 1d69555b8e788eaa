using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>What became of one pipeline in a comparison: a row of its table.</summary>
/// <param name="Name">The pipeline's name.</param>
internal sealed record Entry(string Name)
{
    /// <summary>The arguments of <c>gpident</c> that run it on all the data.</summary>
    public IReadOnlyList<string> Command { get; init; } = [];

    /// <summary>What it found, or null if it failed.</summary>
    public Identification? Result { get; init; }

    /// <summary>The time of its whole command, or null if it was never started.</summary>
    public double? Seconds { get; init; }

    public ForecastError? Error { get; init; }

    /// <summary>Why it has no <see cref="Error"/>.</summary>
    public string? Problem { get; init; }

    public int TermCount => Result?.Equations.Sum(equation => equation.Terms.Count) ?? 0;

    public IEnumerable<string> WarningCodes => Result?.Warnings.Select(warning => warning.Code).Distinct() ?? [];

    /// <summary>Each equation on one line.</summary>
    public IEnumerable<string> Equations => Result is null
        ? []
        : TextReport.Equations(Result).Replace("\n ", " ", StringComparison.Ordinal).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
}
