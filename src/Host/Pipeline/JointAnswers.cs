namespace GpIdent.Host;

/// <summary>What the joint route's contracts promise of plugins' answers. Each check describes the first breach, or gives null.</summary>
internal static class JointAnswers
{
    public static string? CheckLaws(IReadOnlyList<FittedLaw?>? laws, int leftSides) => laws switch
    {
        null or [] => "no law",
        _ when laws.Any(law => law?.Equations is null || law.Equations.Any(rung => rung?.Terms is null)) => "a null law or equation",
        _ when laws.FirstOrDefault(law => law!.Equations.Count != leftSides) is { } odd =>
            $"a law of {odd.Equations.Count} equations for {leftSides} left sides",
        _ when laws.Any(law => !double.IsFinite(law!.Deviance + law.Pattern + law.Signal + law.Equations.Sum(Total))) =>
            "a law that is not finite",
        _ => null,
    };

    public static string? CheckScores(IReadOnlyList<double> scores, int laws) =>
        scores.Count != laws ? $"{scores.Count} scores for {laws} laws"
        : scores.All(double.IsFinite) ? null : "a score that is not finite";

    public static string? CheckResult(Identification? result, FittedLaw law, Observations data) => result switch
    {
        null => "null for a result",
        _ when result.Equations.Count != law.Equations.Count || result.Equations.Zip(law.Equations).Any(pair =>
            !pair.First.Terms.Select(term => term.Term).SequenceEqual(pair.Second.Terms.Select(term => term.Term))) =>
            "a result with other terms than the chosen law's",
        _ => CheckReconstruction(result.Reconstruction, data),
    };

    public static string? CheckReconstruction(Reconstruction? fields, Observations data) => fields switch
    {
        null => "no reconstruction",
        _ when !fields.Trajectory.Fields.Select(field => field.Name).SequenceEqual(data.FieldNames) => "a reconstruction of other fields",
        _ when !fields.Readings.Select(readings => (readings.Law.Length, readings.SensorErrors.Length))
            .SequenceEqual(data.Fields.Select(field => (field.Values.Length, field.Values.Length))) =>
            "a reconstruction that does not account for each measured value",
        _ when fields.Trajectory.Fields.Any(field => !Finite.All(field.Values.Span)) => "a reconstruction that is not finite",
        _ => null,
    };

    private static double Total(Rung rung) => rung.Unexplained + rung.Terms.Sum(term => term.Typical);
}
