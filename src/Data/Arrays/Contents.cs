namespace GpIdent.Data;

/// <summary>The variables of an open file.</summary>
/// <param name="Format">The format's name, for people to read.</param>
/// <param name="Variables">In the file's order.</param>
/// <param name="Resource">What must stay open while values are read.</param>
internal sealed record Contents(string Format, IReadOnlyList<Variable> Variables, IDisposable? Resource = null) : IDisposable
{
    /// <summary>Whether it is text whose last line has no end, as when a copy was interrupted.</summary>
    public bool EndsAbruptly { get; init; }

    /// <summary>What each column of a wide table was taken for.</summary>
    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];

    /// <summary>Why a table's columns, which are then its variables, cannot be made into a field.</summary>
    public InputException? Refusal { get; init; }

    /// <summary>Arrays among the variables under further names, which links give them. They are read only if a flag names them.</summary>
    public IReadOnlyList<Variable> Aliases { get; init; } = [];

    /// <summary>A sentence or two for each of the first variables that cannot be read. Null if all can.</summary>
    public string? Faults => Variables.Where(variable => variable.Fault is not null).GroupBy(variable => variable.Fault).Take(3)
        .Select(alike => $"{Wording.List(alike.Select(variable => variable.Name), 4)} cannot be read: {alike.Key}.")
        .ToList() is [_, ..] faults
        ? string.Join(' ', faults)
        : null;

    /// <summary>The variables that a flag names: one by its full or short name, or all members of a group, struct or cell.</summary>
    public List<Variable> Find(string name)
    {
        var wanted = name.Trim().TrimStart('/');
        Func<Variable, bool>[] tests =
        [
            variable => variable.Name == wanted,
            variable => variable.ShortName == wanted,
            variable => variable.Parent == wanted,
            variable => variable.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            variable => AxisNames.WithoutUnit(variable.ShortName) == AxisNames.WithoutUnit(wanted),
            variable => AxisNames.AreAlike(variable.ShortName, wanted),
        ];
        return wanted.Length == 0
            ? []
            : tests.SelectMany(test => new[] { Variables, Aliases }.Select(among => among.Where(test).ToList()))
                .FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <summary>Runs work on the variables. If it refuses them, those that cannot be read may be why, so the message names them.</summary>
    public T Explain<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException refusal) when (Faults is { } faults)
        {
            throw Ambiguity.FlagsOf(refusal) is { } flags
                ? Ambiguity.Of($"{refusal.Message} {faults}", flags)
                : new InputException($"{faults} {refusal.Message}", refusal);
        }
    }

    public string Listing() => Wording.List(Variables.Select(variable => variable.ToString()));

    public void Dispose() => Resource?.Dispose();
}
