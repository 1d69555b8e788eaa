namespace GpIdent;

/// <summary>A field or one of its partial derivatives, such as <c>u</c> or <c>u_xy</c>.</summary>
public sealed record Factor : IComparable<Factor>
{
    private const string AxisOrder = "xyzt";

    /// <summary>Creates a factor.</summary>
    /// <param name="field">The field's name.</param>
    /// <param name="derivative">An axis letter for each differentiation, in any order.</param>
    /// <exception cref="InputException">The name is not made of letters, or a letter is no axis.</exception>
    public Factor(string field, string derivative = "")
    {
        ArgumentNullException.ThrowIfNull(derivative);
        if (!IsFieldName(field) || derivative.AsSpan().ContainsAnyExcept(AxisOrder))
        {
            var spelling = derivative.Length == 0 ? field : $"{field}_{derivative}";
            throw new InputException(
                $"\"{spelling}\" is not a field or a derivative. Write it like u, u_x or u_xy, with the axes x, y, z and t.");
        }

        Field = field;
        Derivative = "";
        foreach (var axis in AxisOrder)
        {
            Derivative += new string(axis, derivative.AsSpan().Count(axis));
        }
    }

    /// <summary>The field's name.</summary>
    public string Field { get; }

    /// <summary>An axis letter for each differentiation, in the order x, y, z, t. Empty for the field itself.</summary>
    public string Derivative { get; }

    /// <summary>The total order of the derivative.</summary>
    public int Order => Derivative.Length;

    /// <summary>Whether a name can be a field's: letters only.</summary>
    public static bool IsFieldName(string? name) => !string.IsNullOrEmpty(name) && name.All(char.IsLetter);

    /// <summary>Reads <c>u</c> or <c>u_xx</c>.</summary>
    /// <exception cref="InputException">The text is not a factor.</exception>
    public static Factor Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var split = text.IndexOf('_', StringComparison.Ordinal);
        return split < 0 || split == text.Length - 1 ? new Factor(text) : new Factor(text[..split], text[(split + 1)..]);
    }

    /// <summary>How often the field is differentiated along an axis.</summary>
    public int OrderAlong(Axis axis)
    {
        ArgumentNullException.ThrowIfNull(axis);
        return Derivative.AsSpan().Count(axis.Name[0]);
    }

    /// <summary>Orders by field, then by the spelling of the derivative.</summary>
    public int CompareTo(Factor? other) =>
        string.CompareOrdinal(Field, other?.Field) is var byField and not 0
            ? byField : string.CompareOrdinal(Derivative, other?.Derivative);

    /// <inheritdoc/>
    public override string ToString() => Order == 0 ? Field : $"{Field}_{Derivative}";
}
