namespace GpIdent.Numerics;

/// <summary>Tells whether a term is defined on some values: it must be finite at each, and have no pole between them.</summary>
internal sealed class TermDomain
{
    // Products of larger values would overflow in a fit.
    private const double Largest = 1e100;

    private readonly double[] signs;

    public TermDomain(Term term)
    {
        Term[] divisors = [.. term.Valued.Nodes().Select(Divisor).OfType<Formula>().SelectMany(Roots).Distinct()
            .Select((divisor, at) => term.Derive($"divisor {at} of {term}", _ => divisor))];
        (Evaluator, signs) = (new([term, .. divisors], []), new double[divisors.Length]);
    }

    /// <summary>Names the inputs.</summary>
    public TermEvaluator Evaluator { get; }

    /// <summary>The first point at which the term fails, or -1. Later calls go on from the earlier ones' points.</summary>
    public int FirstFault(double[][] inputs)
    {
        var values = new double[inputs[0].Length];
        Evaluator.Write(0, input => inputs[input], 0, values);
        var fault = Array.FindIndex(values, value => !(Math.Abs(value) < Largest));
        for (var divisor = 0; divisor < signs.Length && fault < 0; divisor++)
        {
            Evaluator.Write(divisor + 1, input => inputs[input], 0, values);
            var sign = signs[divisor] = signs[divisor] != 0 ? signs[divisor] : Array.Find(values, value => value != 0);
            fault = Array.FindIndex(values, value => value * sign < 0) < 0
                ? -1 : Enumerable.Range(0, values.Length).MinBy(point => Math.Abs(values[point]));
        }

        return fault;
    }

    // u^2 and abs(u) touch zero where u changes its sign.
    private static IEnumerable<Formula> Roots(Formula divisor) => divisor switch
    {
        Formula.Number => [],
        Formula.Operation(Operator.Multiply, var left, var right) => Roots(left).Concat(Roots(right)),
        Formula.Operation(Operator.Power, _, Formula.Number) or Formula.Call("abs", _) => Roots(divisor.Operands[0]),
        _ => [divisor],
    };

    private static Formula? Divisor(Formula node) => node switch
    {
        Formula.Operation(Operator.Divide, _, var below) => below,
        Formula.Operation(Operator.Power, var raised, Formula.Number(< 0)) => raised,
        Formula.Call("tan", var angle) => Formula.Of("cos", angle),
        _ => null,
    };
}
