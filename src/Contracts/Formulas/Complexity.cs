using static GpIdent.Formula;

namespace GpIdent;

/// <summary>Carries the degree and the order of a monomial over to any term, for those who put a price on length.</summary>
internal static class Complexity
{
    /// <summary>A sum counts as its longest part, and a function of the fields as one more factor.</summary>
    public static (int Degree, int Order) Of(Formula formula) => formula switch
    {
        Sample(var factor) => (1, factor.Order),
        Call call => Bent(Of(call.Argument)),
        OnAxis choice => Of(choice.Away),
        Operation(Operator.Add or Operator.Subtract, var a, var b) => Longest(Of(a), Of(b)),
        Operation(Operator.Multiply, var a, var b) => Both(Of(a), Of(b)),
        Operation(Operator.Divide, var a, var b) => Both(Of(a), Bent(Of(b))),
        Operation(Operator.Power, var a, Number(>= 1 and <= Term.HighestPower and var b)) when double.IsInteger(b) => Times(Of(a), (int)b),
        Operation(_, var a, var b) => Bent(Both(Of(a), Of(b))),
        _ => (0, 0),
    };

    private static (int, int) Bent((int Degree, int Order) a) => (a.Degree + Math.Sign(a.Degree), a.Order);

    private static (int, int) Times((int Degree, int Order) a, int power) => (Cap(a.Degree * power), Cap(a.Order * power));

    private static int Cap(int count) => Math.Min(count, short.MaxValue);

    private static (int, int) Both((int Degree, int Order) a, (int Degree, int Order) b) => (a.Degree + b.Degree, a.Order + b.Order);

    private static (int, int) Longest((int Degree, int Order) a, (int Degree, int Order) b) =>
        (Math.Max(a.Degree, b.Degree), Math.Max(a.Order, b.Order));
}
