namespace GpIdent.Plugins.Selectors;

/// <summary>The terms that laws most often have beyond a first dictionary, and those that a difference scheme adds.</summary>
internal sealed class OutsideTerms(SelectionProblem problem)
{
    private const int HighestPower = 5, MostFieldsInProducts = 4;

    private static readonly string[] FunctionsOfField =
        ["sin(#)", "cos(#)", "exp(#)", "tanh(#)", "abs(#)*#", "log(#)", "#*log(#)", "sqrt(#)", "1/#"];

    private readonly Factor own = new(problem.LeftSide.Field);
    private readonly string[] space = [.. problem.Grid.Axes.SkipLast(1).Select(axis => axis.Name)];

    // A steady equation stays true when it is differentiated, so higher derivatives say nothing new there.
    private bool HasTime => problem.LeftSide.OrderAlong(problem.Grid.Time) > 0;

    private Factor[] Fields =>
        [.. problem.Space.Fields.OrderBy(name => name != own.Field).Take(MostFieldsInProducts).Select(name => new Factor(name))];

    /// <summary>Whether a term is a function of fields that no polynomial spells.</summary>
    public static bool IsFunction(Term term) =>
        term is { IsMonomial: false, Order: 0, Degree: > 1, Constants.Count: 0 } && term.Expand() is null;

    /// <summary>The field of which a term is the square or a higher power, or null.</summary>
    public static string? BaseOf(Term term) =>
        term is { IsMonomial: true, Order: 0, Degree: > 1 } && term.Factors[0] == term.Factors[^1] ? term.Factors[0].Field : null;

    /// <summary>The few that are cheap enough to try whenever a model is in doubt.</summary>
    public IEnumerable<Term> Near()
    {
        IEnumerable<string> derivatives = !HasTime ? [] :
        [
            .. space.SelectMany(_ => Enumerable.Range(1, 4), (axis, order) => new string(axis[0], order)),
            .. space.SelectMany((first, at) => space[(at + 1)..].Select(second => first + first + second + second)),
            .. space.Select(axis => axis + axis + "t"),
            problem.LeftSide.Order == 1 ? "tt" : "t",
        ];
        return
        [
            .. derivatives.Select(derivative => new Term(new Factor(own.Field, derivative))),
            .. space.Select(axis => new Term(own, new Factor(own.Field, axis))),
            .. Enumerable.Range(1, HighestPower).Select(power => new Term(Enumerable.Repeat(own, power))),
            .. Products(Fields, 3),
        ];
    }

    /// <summary>Those for a law that shows signs of being nonlinear, or that nothing fits.</summary>
    public IEnumerable<Term> Far()
    {
        var isLine = space.Length == 1;
        IEnumerable<Term> reactions = isLine && Fields.Length == 2 ? Products(Fields, 5) : [];
        return !HasTime ? [.. reactions, .. Functions(own.Field)] :
        [
            .. reactions,
            .. space.SelectMany(_ => Enumerable.Range(2, isLine ? 2 : 1), (axis, power) =>
                new Term([.. Enumerable.Repeat(own, power), new(own.Field, axis)])),
            .. isLine ? Enumerable.Range(5, 2).Select(order => new Term(new Factor(own.Field, new string(space[0][0], order)))) : [],
            .. Enumerable.Range(2, 3).Select(power => Term.Parse(isLine && problem.Space.Geometry == Geometry.Flat
                ? $"({own}^{power})_{space[0]}{space[0]}" : $"lap({own}^{power})")),
            .. isLine || problem.Space.Geometry != Geometry.Flat ? [] : (Term[])[Term.Parse($"lap(lap({own}))")],
            .. Functions(own.Field),
        ];
    }

    public static IEnumerable<Term> Functions(string field) =>
        FunctionsOfField.Select(text => Term.Parse(text.Replace("#", field, StringComparison.Ordinal)));

    /// <summary>The diffusion of the equation's own field along some axes, with the coefficient inside the derivative.</summary>
    public Term Flux(IEnumerable<string> axes) => Term.Parse(string.Join('+', axes.Select(axis => $"flux({own}_{axis})")));

    /// <summary>Some terms, and those of their kind among others. A dictionary that takes the one must take the rivals too.</summary>
    public static IEnumerable<Term> WithTheirKind(IReadOnlyList<Term> terms, IEnumerable<Term> others) => terms.Union(others.Where(other =>
        terms.Any(term => IsFunction(term) ? IsFunction(other)
            : term.IsMonomial && other.IsMonomial && (term.Degree, term.Order) == (other.Degree, other.Order))));

    private static IEnumerable<Term> Products(Factor[] fields, int degree) => degree == 0 ? [Term.One]
        : Products(fields, degree - 1).SelectMany(_ => fields, (shorter, field) => new Term([.. shorter.Factors, field])).Distinct();
}
