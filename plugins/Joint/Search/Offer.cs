namespace GpIdent.Plugins.Joint;

/// <summary>
/// The columns that a search may use near one fit. Every term has its mean. The simplest terms and those of the fit also have
/// their modes, so another term enters as a constant and may vary from the next linearisation on.
/// </summary>
internal sealed class Offer
{
    private const int SimpleTerms = 9;

    private readonly Dictionary<Column, int> positions = [];
    private readonly Dictionary<(int Equation, int Term, int Axes), Shape[]> shapes = [];

    public Offer(LawFitter fitter, LawPricing pricing, LawFit at)
    {
        var (problem, terms, columns) = (pricing.Problem, pricing.Problem.Terms, new List<Column>());
        int[] simplest = [.. Enumerable.Range(0, terms.Count)
            .OrderBy(term => terms[term].Degree + (terms[term].Order * (terms[term].Degree > 1 ? 1 : 0.4))).Take(SimpleTerms)];
        for (var equation = 0; equation < problem.LeftSides.Count; equation++)
        {
            for (var term = 0; term < terms.Count; term++)
            {
                columns.Add(new(equation, term, null));
                for (var axis = 0; axis < fitter.Modes.Length && pricing.MayVary
                    && (simplest.Contains(term) || at.Law.Has(equation, term)); axis++)
                {
                    var modes = fitter.Modes[axis].Shapes;
                    Add(equation, term, 1 << axis, modes[..Math.Min(modes.Length, problem.MostFunctions(term, axis) - 1)]);
                }
            }
        }

        foreach (var term in pricing.MayVary ? at.Law.Terms : [])
        {
            var profiles = Array.FindAll(term.Variations, variation => !variation.IsProduct);
            foreach (var (one, other) in profiles.SelectMany((one, i) => profiles[..i].Select(other => (one, other))))
            {
                Add(term.Equation, term.Term, one.Axes | other.Axes, [Profile(at, term, one).Times(Profile(at, term, other))]);
            }
        }

        Columns = [.. columns];
        foreach (var (position, column) in Columns.Index())
        {
            positions[column] = position;
        }

        void Add(int equation, int term, int axes, Shape[] added)
        {
            shapes[(equation, term, axes)] = added;
            columns.AddRange(Array.ConvertAll(added, shape => new Column(equation, term, shape)));
        }
    }

    public Column[] Columns { get; }

    public int[] PositionsOf(Column[] columns) => Array.ConvertAll(columns, column => positions[column]);

    /// <summary>The shapes in which a term may vary along one axis, or as a product along two.</summary>
    public Shape[] ShapesOf(LawTerm term, int axes) => shapes.GetValueOrDefault((term.Equation, term.Term, axes), []);

    public int[] PositionsOf(LawTerm term, int axes) =>
        Array.ConvertAll(ShapesOf(term, axes), shape => positions[new(term.Equation, term.Term, shape)]);

    /// <summary>A law without the variations whose shapes are not on offer.</summary>
    public Law Restrict(Law law) => new(law.Terms.Select(term => term with
    {
        Variations = Array.FindAll(term.Variations, variation => positions.ContainsKey(new(term.Equation, term.Term, variation.Shapes[0]))),
    }));

    // With the product of its two profiles as one more column, a(x)·b(t) costs a coefficient little more than a(x) + b(t).
    private static Shape Profile(LawFit fit, LawTerm term, Variation variation)
    {
        var first = Array.IndexOf(fit.Law.Columns, new(term.Equation, term.Term, variation.Shapes[0]));
        var weights = fit.Weights[first..(first + variation.Shapes.Length)];
        Vectors.Scale(weights, 1 / (Math.Sqrt(Vectors.Dot(weights, weights)) + 1e-300));
        return Shape.Sum(variation.Shapes, weights);
    }
}
