namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The derivatives that a form's terms and left-hand sides are products of.</summary>
internal sealed class FactorStore
{
    private readonly Dictionary<Factor, string> letters = [];
    private readonly List<PackedField> fields = [];

    /// <param name="input">The form's input.</param>
    /// <param name="layout">The trusted part of the grid.</param>
    /// <param name="budget">The derivatives are kept if together they need no more bytes than this.</param>
    public FactorStore(FormInput input, TileLayout layout, long budget)
    {
        Layout = layout;
        var factors = input.Terms.SelectMany(term => term.Factors).Concat(input.LeftSides).Distinct().ToList();
        factors.Sort();
        IsKept = (long)factors.Count * layout.SlabCount * layout.SlabLength * sizeof(double) <= budget;
        foreach (var factor in factors)
        {
            letters[factor] = checked((char)(Monomial.FirstFactor + fields.Count)).ToString();
            fields.Add(new(layout, IsKept, (slab, plain) => input.Derivatives.Read(factor, layout.Planes(slab), plain)));
        }
    }

    public TileLayout Layout { get; }

    /// <summary>Whether the derivatives stay in memory, which makes another pass over the grid cheap.</summary>
    public bool IsKept { get; }

    /// <summary>One more than the highest letter.</summary>
    public int LetterCount => Monomial.FirstFactor + fields.Count;

    public PackedField this[char letter] => fields[letter - Monomial.FirstFactor];

    /// <summary>The <see cref="Monomial"/> of some factors.</summary>
    public string Spell(IReadOnlyList<Factor> factors)
    {
        var spelling = "";
        foreach (var factor in factors)
        {
            var letter = letters.GetValueOrDefault(factor) ?? throw new ArgumentException($"{factor} is not in the form's dictionary.");
            spelling = Monomial.Product(spelling, letter);
        }

        return spelling;
    }
}
