namespace GpIdent.Host;

/// <summary>Refuses observations from which no joint fit could find an equation.</summary>
internal static class ObservationChecks
{
    /// <summary>The outer two positions only supply the boundary values, so a law is first tested at a third.</summary>
    private const int FewestPositions = 3;

    private const int FewestValues = 30;

    /// <summary>Refuses data that lack what a result's equations speak of.</summary>
    public static void RequireSuited(Observations data, Identification result)
    {
        Equation[] equations = [.. result.Equations.Where(equation => equation.Terms.Count > 0)];
        var (axes, needed) =
            (string.Join(", ", data.Axes.Select(axis => axis.Name)), string.Join(", ", result.Grid.Axes.Select(axis => axis.Name)));
        var lacking = equations.SelectMany(equation => equation.Terms.SelectMany(term => term.Term.Factors).Append(equation.LeftSide))
            .Select(factor => factor.Field).Except(data.FieldNames).FirstOrDefault();
        var fault = equations.Length == 0 ? "The result has no equation. Identify one first."
            : axes != needed ? $"The model has the axes {needed}, but the data have {axes}. Give data with the same axes."
            : lacking is null ? null
            : $"The model needs a field {lacking}, but the data have {string.Join(", ", data.FieldNames)}. "
                + "Name the fields as when the model was found.";
        RequireUsable(data, fault is null ? [.. equations.Select(equation => equation.LeftSide)] : throw new InputException(fault));
    }

    public static void RequireUsable(Observations data, IReadOnlyList<Factor> leftSides)
    {
        var faults = new List<string>();
        foreach (var axis in data.Axes)
        {
            // Likewise the first frames only supply the initial state.
            var (count, least) =
                (axis.Levels.Length, axis.IsTime ? 2 + leftSides.Select(side => side.Order).FirstOrDefault(1) : FewestPositions);
            if (count == 1 && !axis.IsTime)
            {
                faults.Add(FormattableString.Invariant($"All values were measured at one position, {axis.Name} = {axis.Start:G6}, ")
                    + $"but the minimum is {least}. Check the positions given by --grid {axis.Name}, and any --crop.");
            }
            else if (count < least)
            {
                faults.Add($"Axis {axis.Name} has {count} point{(count == 1 ? "" : "s")}, but the minimum is {least}. Record more.");
            }
        }

        foreach (var field in data.Fields)
        {
            if (field.Values.Length < FewestValues && faults.Count == 0)
            {
                faults.Add($"{field.Name} has {field.Values.Length} measured values, too few for any law: the minimum is {FewestValues}. "
                    + "Record more, or widen any --crop.");
            }

            faults.AddRange(DataChecks.Constant(field.Name, field.Values.Span));
        }

        if (leftSides.Count == 0)
        {
            faults.Add(DataChecks.OnlyInputs);
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }
}
