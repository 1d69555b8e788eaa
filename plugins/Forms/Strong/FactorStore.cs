namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The arrays that a form's terms and left-hand sides are products of: derivatives, and each formula as a whole.</summary>
internal sealed class FactorStore
{
    private readonly Derivatives derivatives;
    private readonly Dictionary<Factor, string> letters = [];
    private readonly Dictionary<Term, string> formulaLetters = [];
    private readonly List<PackedField> fields = [];

    /// <param name="input">The form's input.</param>
    /// <param name="layout">The trusted part of the grid.</param>
    /// <param name="budget">The derivatives are kept if together they need no more bytes than this.</param>
    public FactorStore(FormInput input, TileLayout layout, long budget)
    {
        (Layout, derivatives) = (layout, input.Derivatives);
        var factors = input.Terms.SelectMany(term => term.Factors).Concat(input.LeftSides).Distinct().ToList();
        factors.Sort();
        var arrays = factors.Count + input.Terms.Count(term => !term.IsMonomial);
        IsKept = (long)arrays * layout.SlabCount * layout.SlabLength * sizeof(double) <= budget;
        factors.ForEach(Add);
        AddFormulas(input.Terms, IsKept);
    }

    public TileLayout Layout { get; }

    /// <summary>Whether the derivatives stay in memory, which makes another pass over the grid cheap.</summary>
    public bool IsKept { get; }

    /// <summary>One more than the highest letter.</summary>
    public int LetterCount => Monomial.FirstFactor + fields.Count;

    public PackedField this[char letter] => fields[letter - Monomial.FirstFactor];

    /// <summary>Gives letters to those of some terms whose factors can be read, and returns them.</summary>
    public Term[] Add(IReadOnlyList<Term> terms)
    {
        Term[] readable = [.. terms.Where(term => term.Factors.Except(letters.Keys).All(derivatives.Offers))];
        readable.SelectMany(term => term.Factors).Except(letters.Keys).ToList().ForEach(Add);

        // Most of these are trials that are read once or twice.
        AddFormulas(readable, isKept: false);
        return readable;
    }

    /// <summary>The <see cref="Monomial"/> of a term.</summary>
    public string Spell(Term term) => term.IsMonomial
        ? term.Factors.Aggregate("", (spelling, factor) =>
            Monomial.Product(spelling, letters.GetValueOrDefault(factor) ?? throw Unknown(factor)))
        : formulaLetters.GetValueOrDefault(term) ?? throw Unknown(term);

    private static ArgumentException Unknown(object part) => new($"{part} is not in the form's dictionary.");

    private void Add(Factor factor) =>
        letters[factor] = NewLetter(IsKept, (slab, plain) => derivatives.Read(factor, Layout.Planes(slab), plain));

    private void AddFormulas(IEnumerable<Term> terms, bool isKept)
    {
        foreach (var term in terms.Where(term => !term.IsMonomial && !formulaLetters.ContainsKey(term)))
        {
            var evaluator = new TermEvaluator([term], []);
            formulaLetters[term] = NewLetter(isKept, (slab, plain) =>
            {
                var inputs = TermSlabs.Inputs(evaluator, Layout.Grid, Layout.Planes(slab), derivatives.Read);
                evaluator.Write(0, input => inputs[input], 0, plain);
                TermEvaluator.ClearUndefined(plain);
            });
        }
    }

    private string NewLetter(bool isKept, SlabWriter write)
    {
        fields.Add(new(Layout, isKept, write));
        return checked((char)(LetterCount - 1)).ToString();
    }
}
