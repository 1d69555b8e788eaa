using static GpIdent.Formula;

namespace GpIdent;

/// <summary>Multiplies formulas out into monomials.</summary>
internal static class Polynomial
{
    private const int MostProducts = 10_000;

    /// <summary>The monomials in the order in which they first appear, or null if the formula is no short sum of such.</summary>
    public static Summand[]? Of(Formula formula) => formula switch
    {
        Number(var value) => Collect([new(value, Term.One)]),
        Sample(var factor) => [new(1, new(factor))],
        Operation(Operator.Add, var a, var b) => Sum(Of(a), Of(b)),
        Operation(Operator.Subtract, var a, var b) => Sum(Of(a), Of(-1 * b)),
        Operation(Operator.Multiply, var a, var b) => Product(Of(a), Of(b)),
        Operation(Operator.Divide, var a, Number(not 0 and var b)) => Product(Of(a), Of(1 / b)),
        Operation(Operator.Power, var a, Number(>= 1 and <= Term.HighestPower and var b)) when double.IsInteger(b) =>
            Enumerable.Repeat(Of(a), (int)b).Aggregate(Product),
        _ => null,
    };

    /// <summary>The same formula, multiplied out if it is a polynomial.</summary>
    public static Formula Tidy(Formula formula) =>
        Of(formula)?.Aggregate((Formula)0, (sum, summand) => sum + (summand.Multiple * summand.Term.Body)) ?? formula;

    private static Summand[]? Sum(Summand[]? a, Summand[]? b) => a is null || b is null ? null : Collect([.. a, .. b]);

    private static Summand[]? Product(Summand[]? a, Summand[]? b) =>
        a is null || b is null || a.Length * b.Length > MostProducts || Degree(a) + Degree(b) > Term.HighestPower
            ? null
            : Collect(a.SelectMany(_ => b, (p, q) => new Summand(p.Multiple * q.Multiple, new([.. p.Term.Factors, .. q.Term.Factors]))));

    private static int Degree(Summand[] summands) => summands.Select(summand => summand.Term.Degree).DefaultIfEmpty().Max();

    private static Summand[] Collect(IEnumerable<Summand> summands) =>
    [
        .. summands.GroupBy(summand => summand.Term, (term, like) => new Summand(like.Sum(summand => summand.Multiple), term))
            .Where(summand => summand.Multiple != 0),
    ];
}
