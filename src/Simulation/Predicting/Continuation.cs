using static System.FormattableString;

namespace GpIdent.Simulation;

/// <summary>Says what a prediction takes from the data, and warns of what it assumes where they or the model end.</summary>
/// <param name="recorded">The data.</param>
/// <param name="predicted">The times of the prediction.</param>
/// <param name="context">Receives the warnings.</param>
internal sealed class Continuation(Trajectory recorded, Axis predicted, RunContext context)
{
    private bool IsForecast => predicted.Count > recorded.Grid.Time.Count;

    private string LastTime => Invariant($"t = {recorded.Grid.Time.End:G6}");

    private string Afterwards => IsForecast ? $" After {LastTime} they are held at their last values." : "";

    /// <summary>Describes the ends that follow the data.</summary>
    public IEnumerable<string> OfEnds(Discretisation space)
    {
        var open = (space as StencilDiscretisation)?.Stencils.Index().Where(entry => entry.Item is { Axis.IsPeriodic: false, Reach: > 0 })
            .ToArray() ?? [];
        foreach (var (position, stencils) in open)
        {
            var (axis, (low, high)) = (stencils.Axis, space.Conditions[0][position]);
            if (low.Kind != EndKind.Followed && high.Kind != EndKind.Followed)
            {
                continue;
            }

            var which = low.Kind == high.Kind ? $"each end of {axis.Name}"
                : Invariant($"the end {axis.Name} = {(low.Kind == EndKind.Followed ? axis.Start : axis.End):G6}");
            var points = stencils.Reach == 1 ? "the point" : $"{stencils.Reach} points";
            Assume("assumed-end", $"The data do not show what holds at {which}, so the values there are frozen after {LastTime}. "
                + $"The forecast is wrong as far as their influence reaches. If you know, give --boundary {axis.Name}=LOW_END,HIGH_END, "
                + "each being fixed, fixed:VALUE or no-flux.");
            yield return $"Boundary values come from the denoised data, on {points} at {which}.{Afterwards}";
        }

        if (IsForecast && open.Length == 0)
        {
            yield return "No boundary values are needed past the data: nothing enters through an open end.";
        }
    }

    /// <summary>Describes the fields that have no equation.</summary>
    public IEnumerable<string> OfInputs(Dynamics dynamics)
    {
        foreach (var field in dynamics.Inputs)
        {
            if (ChangesInTime(recorded[field]))
            {
                Assume("assumed-input", $"The input {field} is not known after {LastTime}, so it is frozen at its last values. "
                    + "If it is a function of a field, identify with that term instead, as in --set dictionary.include=sin(u).");
            }

            yield return $"The field {field} has no equation, so its values come from the denoised data.{Afterwards}";
        }
    }

    /// <summary>Describes the coefficients outside the times for which they were fitted.</summary>
    public IEnumerable<string> OfCoefficients(Identification model, Axis fitted)
    {
        var varying = string.Join(", ", model.Equations.SelectMany(equation => equation.Terms)
            .Where(term => term.Coefficient.Shape[^1] > 1).Select(term => term.Term).Distinct());
        if (predicted.End > fitted.End + (0.01 * fitted.Step))
        {
            yield return varying.Length == 0
                ? Invariant($"No coefficient varies in time, so the model is continued unchanged after t = {fitted.End:G6}.")
                : Held(Invariant($"After t = {fitted.End:G6}"), "last");
        }

        if (predicted.Start < fitted.Start - (0.01 * fitted.Step) && varying.Length > 0)
        {
            yield return Held(Invariant($"Before t = {fitted.Start:G6}"), "first");
        }

        string Held(string when, string which)
        {
            context.Warn("assumed-coefficient", $"{when}, nothing is known of how the coefficients of {varying} vary in time.");
            return $"{when}, the coefficients that vary in time are held at their {which} values: those of {varying}.";
        }
    }

    private void Assume(string code, string message)
    {
        if (IsForecast)
        {
            context.Warn(code, message);
        }
    }

    private bool ChangesInTime(Field field)
    {
        var frames = recorded.Grid.Time.Count;
        var values = field.Values.Span;
        double change = 0, size = 0;
        for (var at = 0; at < values.Length; at++)
        {
            (change, size) = (Math.Max(change, Math.Abs(values[at] - values[at / frames * frames])), Math.Max(size, Math.Abs(values[at])));
        }

        return frames == 1 || change > 1e-6 * size;
    }
}
