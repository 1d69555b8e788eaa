using static System.FormattableString;

namespace GpIdent.Simulation;

/// <summary>Says what a prediction takes from the data, and what it assumes where they or the model end.</summary>
internal static class Continuation
{
    public static IEnumerable<string> Describe(Identification model, Axis fitted, Axis recorded, Discretisation space, Axis predicted)
    {
        var isForecast = predicted.Count > recorded.Count;
        var afterwards = isForecast ? Invariant($" After t = {recorded.End:G6} they are held at their last values.") : "";
        var openEnds = (space as StencilDiscretisation)?.Stencils.Where(stencils => !stencils.Reaches(0)).ToArray() ?? [];
        foreach (var stencils in openEnds)
        {
            var points = stencils.Reach == 1 ? "the point" : $"{stencils.Reach} points";
            yield return $"Boundary values come from the denoised data, on {points} at each end of {stencils.Axis.Name}.{afterwards}";
        }

        if (isForecast && openEnds.Length == 0)
        {
            yield return "No boundary values are needed past the data: nothing enters through an open end.";
        }

        foreach (var field in space.Dynamics.Partials.Where(partial => partial.Input is not null).Select(partial => partial.Factor.Field)
            .Distinct())
        {
            yield return $"The field {field} has no equation, so its values come from the denoised data.{afterwards}";
        }

        var varying = string.Join(", ", model.Equations.SelectMany(equation => equation.Terms)
            .Where(term => term.Coefficient.Shape[^1] > 1).Select(term => term.Term).Distinct());
        if (predicted.End > fitted.End + (0.01 * fitted.Step))
        {
            yield return varying.Length == 0
                ? Invariant($"No coefficient varies in time, so the model is continued unchanged after t = {fitted.End:G6}.")
                : Invariant($"After t = {fitted.End:G6}, the coefficients that vary in time are held at their last values: ")
                    + $"those of {varying}.";
        }

        if (predicted.Start < fitted.Start - (0.01 * fitted.Step) && varying.Length > 0)
        {
            yield return Invariant(
                $"Before t = {fitted.Start:G6}, the coefficients that vary in time are held at their first values: those of {varying}.");
        }
    }
}
