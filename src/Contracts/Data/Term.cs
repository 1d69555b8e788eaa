using System.Globalization;

namespace GpIdent;

/// <summary>A product of factors, such as <c>u^2*u_x</c>. The empty product is the source term <c>1</c>.</summary>
public sealed class Term : IEquatable<Term>
{
    private const int HighestPower = 64;

    private readonly string name;

    /// <summary>Creates the product of some factors, in any order.</summary>
    public Term(params IEnumerable<Factor> factors)
    {
        var sorted = factors.ToArray();
        Array.Sort(sorted);
        Factors = sorted;
        var powers = new List<string>();
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                Order += sorted[end++].Order;
            }

            powers.Add(end - start == 1
                ? sorted[start].ToString() : sorted[start] + "^" + (end - start).ToString(CultureInfo.InvariantCulture));
        }

        name = powers.Count == 0 ? "1" : string.Join('*', powers);
    }

    /// <summary>The source term.</summary>
    public static Term One { get; } = new();

    /// <summary>The factors in ascending order, a power being a repeated factor.</summary>
    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>The number of factors.</summary>
    public int Degree => Factors.Count;

    /// <summary>The number of differentiations in all factors together.</summary>
    public int Order { get; }

    /// <summary>Reads <c>1</c>, <c>u_xx</c> or <c>u^2*u_x</c>.</summary>
    /// <exception cref="InputException">The text is not a term.</exception>
    public static Term Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Trim() == "1")
        {
            return One;
        }

        var factors = new List<Factor>();
        foreach (var part in text.Split('*', StringSplitOptions.TrimEntries))
        {
            var pieces = part.Split('^', 2, StringSplitOptions.TrimEntries);
            var power = 1;
            if (pieces[0].Length == 0 || (pieces.Length == 2
                && !(int.TryParse(pieces[1], NumberStyles.None, CultureInfo.InvariantCulture, out power)
                && power is >= 1 and <= HighestPower)))
            {
                throw new InputException(
                    $"\"{text}\" is not a term. Write it like 1, u_xx or u^2*u_x, with whole powers from 1 to {HighestPower}.");
            }

            factors.AddRange(Enumerable.Repeat(Factor.Parse(pieces[0]), power));
        }

        return new Term(factors);
    }

    /// <inheritdoc/>
    public bool Equals(Term? other) => name == other?.name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Term);

    /// <inheritdoc/>
    public override int GetHashCode() => name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The spelling used in results and configuration.</summary>
    public override string ToString() => name;
}
