using System.Text.Json;

namespace GpIdent.Data;

/// <summary>Splits a result into its document and its arrays.</summary>
internal static class ResultWriter
{
    public static ResultDocument Describe(Identification result)
    {
        var (index, numbers) = (0, CompactForm.ArrayNumbers(result.Equations));
        StoredEquation[] equations =
        [
            .. result.Equations.Select((equation, at) => new StoredEquation(
                equation.LeftSide.ToString(),
                [.. equation.Terms.Select(term => Describe(result, term, ResultArrays.NameOf(index++)))],
                [.. equation.Rivals.Select(Describe)],
                equation.Iterations,
                [.. equation.Ladder.Select(StoredRung.Of)],
                CompactForm.Of(result, at),
                equation.Compact.SequenceEqual(equation.Terms) ? null
                    : [.. equation.Compact.Zip(numbers[at], (term, number) => Describe(result, term, ResultArrays.NameOf(number)))],
                equation.Constants)),
        ];
        return new ResultDocument(
            ResultFolder.FormatVersion,
            equations,
            result.Warnings,
            result.Choices,
            StoredAxis.Of(result.Grid, result.RepeatedEnds),
            result.Inputs,
            JsonElement.Parse(result.Configuration),
            result.Command,
            ResultArrays.Fingerprint(result.Equations),
            result.Route == Route.Joint ? ResultDocument.JointRoute : ResultDocument.GridRoute,
            [.. result.Noise.Select(StoredNoise.Of)],
            result.Runs.Count == 0 ? null : [.. result.Runs.Select(StoredRun.Of)],
            result.Geometry == Geometry.Flat ? null : JsonNamingPolicy.CamelCase.ConvertName($"{result.Geometry}"));
    }

    public static void WriteArrays(Stream stream, Identification result, long fingerprint, CancellationToken cancellation)
    {
        using var arrays = new NpzWriter(stream);
        foreach (var (index, coefficient) in ResultArrays.Coefficients(result.Equations).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            arrays.Add(ResultArrays.NameOf(index), [.. coefficient.Shape], coefficient.Values.Span);
            arrays.Add(ResultArrays.NameOf(index) + ResultArrays.ErrorSuffix, [.. coefficient.Shape], coefficient.StandardErrors.Span);
        }

        foreach (var axis in result.Grid.Axes)
        {
            arrays.Add(axis.Name, [axis.Count], axis.Coordinates());
        }

        arrays.Add(ResultArrays.FingerprintName, [1], [fingerprint]);
    }

    private static StoredTerm Describe(Identification result, EquationTerm term, string array)
    {
        var coefficient = term.Coefficient;
        if (ResultArrays.FaultOf(coefficient, result.Grid) is { } fault)
        {
            throw new ArgumentException($"The coefficient of {term.Term} {fault}.", nameof(result));
        }

        return new StoredTerm(term.Term.ToString(), ResultArrays.VariesIn(coefficient, result.Grid), array)
        {
            Value = coefficient.IsConstant ? coefficient.Values.Span[0] : null,
            StandardError = coefficient.IsConstant ? coefficient.StandardErrors.Span[0] : null,
            Formula = term.Formula,
            BasisSizes = term.BasisSizes,
            Weights = term.BasisWeights.ToArray(),
        };
    }

    private static StoredRival Describe(Rival rival) =>
        new([.. rival.Terms.Select(term => term.ToString())], rival.Score, rival.Residual, rival.IsChosen);
}
