using System.Collections.ObjectModel;
using System.Globalization;

namespace GpIdent;

/// <summary>
/// What one coefficient multiplies. Most terms are monomials: products of factors, such as <c>u^2*u_x</c>, the empty product being the
/// source term <c>1</c>. Any other is a formula, such as <c>sin(u)</c> or <c>lap(u^2)</c>. Terms are equal if they are spelt alike.
/// </summary>
public sealed class Term : IEquatable<Term>
{
    internal const int HighestPower = 64;

    private const int LongestText = 400;

    private readonly string name;
    private readonly Formula? body;

    /// <summary>Creates the product of some factors, in any order.</summary>
    public Term(params IEnumerable<Factor> factors)
    {
        var sorted = factors.ToArray();
        Array.Sort(sorted);
        (Factors, Degree) = (sorted, sorted.Length);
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

    /// <summary>Creates a term from a formula whose words have been settled.</summary>
    internal Term(string name, Formula body, IReadOnlyDictionary<string, double> constants)
    {
        (this.name, this.body) = (name, body);
        Formula[] nodes = [.. body.Nodes()];
        Factors = [.. nodes.OfType<Formula.Sample>().Select(sample => sample.Factor).Distinct().Order()];
        Coordinates = [.. nodes.OfType<Formula.Coordinate>().Select(coordinate => coordinate.Axis).Distinct()];
        Constants = nodes.OfType<Formula.Capital>().Distinct().ToDictionary(known => known.Name, known => constants.GetValueOrDefault(known.Name, 1));
        (Degree, Order) = Complexity.Of(body);
        Degree = Math.Max(Degree, 1);
    }

    /// <summary>The source term.</summary>
    public static Term One { get; } = new();

    /// <summary>Whether the term is the product of its <see cref="Factors"/>. See <see cref="ITermCheck"/> for who meets any other.</summary>
    public bool IsMonomial => body is null;

    /// <summary>The factors in ascending order, a power being a repeated factor. For a formula, each factor that it needs, once.</summary>
    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>The number of factors. In a formula a sum counts as its longest part, and a function as one more factor.</summary>
    public int Degree { get; }

    /// <summary>The number of differentiations in all factors together. In a formula a sum counts as its longest part.</summary>
    public int Order { get; }

    /// <summary>The axes whose coordinates the term needs, as <c>u_x/x</c> does.</summary>
    public IReadOnlyList<string> Coordinates { get; } = [];

    /// <summary>The capitals in the term and their values, which are 1 until they are fitted.</summary>
    public IReadOnlyDictionary<string, double> Constants { get; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The parts of <c>flux(…)</c>. Under a coefficient c the term is c times its value, plus these times the slopes of c.</summary>
    public IReadOnlyList<TermFlux> Fluxes { get; private init; } = [];

    /// <summary>The term as it was typed, with words for its names. Null for a term that was built.</summary>
    internal Formula? Written { get; private init; }

    /// <summary>The order without the derivatives that stand round the whole term: 0 for <c>(u^3)_xx</c>.</summary>
    internal int InnerOrder { get => Math.Min(field, Order); private init; } = int.MaxValue;

    /// <summary>The value at a point, with <c>lap</c> and other derivatives written out.</summary>
    internal Formula Body => body ?? Factors.Aggregate((Formula)1, (product, factor) => product * new Formula.Sample(factor));

    /// <summary>The same with numbers for the capitals.</summary>
    internal Formula Valued => Body.Replace(part => part is Formula.Capital(var capital) ? new Formula.Number(Constants[capital]) : null);

    private string? Typed { get; init; }

    /// <summary>
    /// Reads <c>1</c>, <c>u_xx</c>, <c>u^2*u_x</c> or a formula. Until <see cref="On"/> says otherwise, the one space axis is x, and a
    /// capital in a formula is a constant unless its derivative is taken.
    /// </summary>
    /// <exception cref="InputException">The text is not a term.</exception>
    public static Term Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Trim() == "1" ? One : MonomialOrNull(text) ?? ParseFormula(text, null, One.Constants);
    }

    /// <summary>The term with the meaning that it has for some data. Its capitals keep their values.</summary>
    /// <exception cref="InputException">It has none there.</exception>
    public Term On(TermSpace space)
    {
        ArgumentNullException.ThrowIfNull(space);
        bool IsCoordinate(Factor factor) => factor.Order == 0 && !space.Fields.Contains(factor.Field)
            && (space.Axes.Contains(factor.Field) || (factor.Field == "r" && space.Geometry != Geometry.Flat));
        return (IsMonomial ? Factors.Any(IsCoordinate) : Written is not null) ? ParseFormula(Typed ?? name, space, Constants) : this;
    }

    /// <summary>The term with other values for some of its capitals.</summary>
    public Term With(IReadOnlyDictionary<string, double> constants)
    {
        ArgumentNullException.ThrowIfNull(constants);
        return Constants.Count == 0 ? this : new(name, Body, constants.UnionBy(Constants, entry => entry.Key).ToDictionary())
        {
            Written = Written,
            InnerOrder = InnerOrder,
            Fluxes = [.. Fluxes.Select(flux => flux with { Carried = flux.Carried.With(constants) })],
        };
    }

    /// <summary>The term's value multiplied out, or null if it is no sum of monomials.</summary>
    public IReadOnlyList<Summand>? Expand() => IsMonomial ? [new(1, this)] : Polynomial.Of(Body);

    /// <summary>The value at one point. It is not finite where the term is undefined.</summary>
    /// <param name="factor">Gives the value of each of <see cref="Factors"/>.</param>
    /// <param name="coordinate">Gives each of <see cref="Coordinates"/>.</param>
    public double ValueAt(Func<Factor, double> factor, Func<string, double> coordinate)
    {
        return At(Body);

        double At(Formula part) => part switch
        {
            Formula.Sample sample => factor(sample.Factor),
            Formula.Coordinate along => coordinate(along.Axis),
            Formula.Capital capital => Constants[capital.Name],
            Formula.Call call => call.Function(At(call.Argument)),
            Formula.Operation operation => Formula.Apply(operation.Operator, At(operation.Left), At(operation.Right)),
            Formula.OnAxis choice => At(At(choice.Radius) == 0 ? choice.Limit : choice.Away),
            _ => ((Formula.Number)part).Value,
        };
    }

    /// <inheritdoc/>
    public bool Equals(Term? other) => name == other?.name;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Term);

    /// <inheritdoc/>
    public override int GetHashCode() => name.GetHashCode(StringComparison.Ordinal);

    /// <summary>The spelling used in results and configuration. A formula is spelt as it was typed, without spaces.</summary>
    public override string ToString() => name;

    /// <summary>A sum of monomials as a term that is nothing more than that.</summary>
    internal static Term Sum(IReadOnlyList<Summand> summands) => new(
        string.Join('+', summands.Select(summand => FormattableString.Invariant($"{summand.Multiple}*{summand.Term}"))),
        summands.Aggregate((Formula)0, (sum, summand) => sum + (summand.Multiple * summand.Term.Body)),
        One.Constants);

    /// <summary>A term made from this one by a rule that is linear, and so holds inside a flux too.</summary>
    internal Term Derive(string label, Func<Term, Formula> rule) => new(label, rule(this), Constants)
    {
        InnerOrder = InnerOrder,
        Fluxes = [.. Fluxes.Select((flux, at) => flux with { Carried = flux.Carried.Derive($"{label}[{at}]", rule) })],
    };

    // A plain product is read without the grammar: its fields may have any name, and most runs then never load the parser.
    private static Term? MonomialOrNull(string text)
    {
        var factors = new List<Factor>();
        foreach (var part in text.Split('*', StringSplitOptions.TrimEntries))
        {
            var pieces = part.Split('^', 2, StringSplitOptions.TrimEntries);
            var power = 1;
            if (pieces[0].Length == 0 || !pieces[0].All(letter => char.IsLetterOrDigit(letter) || letter == '_') || char.IsDigit(pieces[0][0])
                || (pieces.Length == 2 && !int.TryParse(pieces[1], NumberStyles.None, CultureInfo.InvariantCulture, out power)))
            {
                return null;
            }

            factors.AddRange(power is >= 1 and <= HighestPower
                ? Enumerable.Repeat(Factor.Parse(pieces[0]), power)
                : throw new InputException($"\"{text}\" is not a term. Write it like 1, u_xx or u^2*u_x, with powers up to {HighestPower}."));
        }

        return new Term(factors) { Typed = text };
    }

    private static Term ParseFormula(string text, TermSpace? space, IReadOnlyDictionary<string, double> constants)
    {
        try
        {
            var written = FormulaParser.ForTerms().Parse(text, LongestText);
            var name = string.Concat(FormulaParser.InPlainSigns(text).Where(letter => !char.IsWhiteSpace(letter)));
            var reader = new TermReader(space ?? Guess(written));
            var (body, fluxes) = reader.Read(written);
            if (space is not null && !body.Nodes().Any(node => node is Formula.Sample or Formula.Coordinate)
                || !written.Nodes().Any(node => node is Formula.Word))
            {
                throw new InputException("it does not depend on any field or coordinate. Write 1 for a source.");
            }

            return new(name, body, constants)
            {
                Written = written,
                InnerOrder = reader.InnerOrder(written),
                Fluxes = [.. fluxes.Select((flux, at) => new TermFlux(
                    flux.Axis, Polynomial.Of(flux.Carried) is [{ Multiple: 1 } only] ? only.Term : new($"{name}[{at}]", flux.Carried, constants)))],
            };
        }
        catch (InputException fault)
        {
            throw new InputException($"\"{(text.Length > LongestText ? text[..20] + "..." : text)}\" is not a term: {fault.Message}");
        }
    }

    private static TermSpace Guess(Formula written) => new(
        ["x", "t"],
        [
            .. written.Nodes().OfType<Formula.Word>().Select(word => word.Text.Split('_')).Where(parts => parts.Length > 1).Select(parts => parts[0]),
        ]);
}
