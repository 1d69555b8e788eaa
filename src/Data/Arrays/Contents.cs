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
            : tests.Select(test => Variables.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    public string Listing() => Wording.List(Variables.Select(variable => variable.ToString()));

    public void Dispose() => Resource?.Dispose();
}
