namespace GpIdent.Data;

/// <summary>A <see cref="RunFit"/> in <c>result.json</c>.</summary>
internal sealed record StoredRun(
    string Name, IReadOnlyList<StoredAxis> Grid, double Residual, bool Agrees, IReadOnlyList<StoredNoise> Noise,
        IReadOnlyList<Choice> Choices)
{
    public static StoredRun Of(RunFit run) => new(
        run.Name, StoredAxis.Of(run.Grid, run.RepeatedEnds), run.Residual, run.Agrees, [.. run.Noise.Select(StoredNoise.Of)], run.Choices);

    public RunFit Restore() => new(Name, StoredAxis.GridOf(Grid), Residual, Agrees)
    {
        RepeatedEnds = StoredAxis.RepeatedEndsOf(Grid),
        Noise = [.. Noise.Select(noise => noise.Restore())],
        Choices = Choices,
    };
}
