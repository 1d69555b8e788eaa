using static GpIdent.Formula;

namespace GpIdent;

/// <summary>Derivatives of formulas whose words have been settled.</summary>
internal static class Calculus
{
    /// <summary>The partial derivative by one sample, coordinate or capital.</summary>
    public static Formula By(this Formula formula, Formula variable) => Chain(formula, leaf => leaf == variable ? 1 : 0, keepsLimits: true);

    /// <summary>The total derivative along an axis.</summary>
    public static Formula Along(this Formula formula, string axis) => Chain(formula, leaf => leaf switch
    {
        Sample(var factor) => new Sample(new(factor.Field, factor.Derivative + axis)),
        Coordinate(var name) when name == axis => 1,
        _ => (Formula)0,
    }, keepsLimits: false);

    // A limit holds at one radius, so its derivative along the radius says nothing.
    private static Formula Chain(Formula formula, Func<Formula, Formula> ofLeaf, bool keepsLimits)
    {
        return Slope(formula);

        Formula Slope(Formula part) => part switch
        {
            Call call => Functions.Slope(call) * Slope(call.Argument),
            Operation(var kind, var a, var b) => OfOperation(kind, a, b, Slope(a), Slope(b)),
            OnAxis choice => keepsLimits ? OnAxis.Choose(choice.Radius, Slope(choice.Away), Slope(choice.Limit)) : Slope(choice.Away),
            _ => ofLeaf(part),
        };
    }

    private static Formula OfOperation(Operator kind, Formula a, Formula b, Formula da, Formula db) => kind switch
    {
        Operator.Add => da + db,
        Operator.Subtract => da - db,
        Operator.Multiply => (da * b) + (a * db),
        Operator.Divide => (da / b) - (a * db / b.Power(2)),
        Operator.Power => (b * a.Power(b - 1) * da) + (a.Power(b) * Of(Functions.LogOfBase, a) * db),
        _ => (0.5 * (da + db)) + ((kind == Operator.Max ? 0.5 : -0.5) * Of("sign", a - b) * (da - db)),
    };
}
