namespace GpIdent.Host;

/// <summary>Settles what the equations explain: a derivative in time, or for data without time the one that the user named.</summary>
internal static class LeftSideChoice
{
    /// <summary>The faults that show without the data.</summary>
    public static IEnumerable<string> Check(HostOptions host) => host.Lhs switch
    {
        null => [],
        not { IsMonomial: true, Factors: [{ Order: > 0 }] } =>
            [$"--lhs {host.Lhs}: the left side must be one derivative, such as u_xx. The rest of a sum is then found on the right."],
        { Factors: [{ Derivative: var axes }] } when axes.Contains('t', StringComparison.Ordinal) =>
            [$"--lhs {host.Lhs}: that flag is for data without time. Choose between u_t and u_tt with --time-order."],
        _ => [],
    };

    /// <exception cref="InputException">The user's choice does not suit the data.</exception>
    public static Factor[] Of(HostOptions host, DataOutline data)
    {
        string[] unknowns = [.. data.Fields.Except(data.Inputs)], space = [.. data.Axes.SkipLast(1)];
        if (host.Lhs?.Factors[0] is not { } given)
        {
            return data.HasTime || unknowns.Length == 0 ? [.. unknowns.Select(field => new Factor(field, new string('t', host.TimeOrder)))]
                : throw new InputException("Axis t has 1 point, so nothing changes in time. Record more; or, for a steady state, "
                    + $"name the left side, as in --lhs {unknowns[0]}_{space[0]}{space[0]}.");
        }

        var fault = data.HasTime ? "that flag is for data without time, and these have it. Leave it out."
            : !unknowns.Contains(given.Field)
                ? $"the data have no field {given.Field} that is not an input. Use one of {string.Join(", ", unknowns)}."
            : given.Derivative.Any(axis => !space.Contains($"{axis}")) ? $"the data have only the axes {string.Join(", ", space)}."
            : null;
        return fault is null ? [given] : throw new InputException($"--lhs {given}: {fault}");
    }
}
