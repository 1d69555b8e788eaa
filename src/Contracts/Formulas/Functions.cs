using static GpIdent.Formula;

namespace GpIdent;

/// <summary>The functions of one argument that formulas know, each with its derivative.</summary>
internal static class Functions
{
    /// <summary>The logarithm in the derivative of a^b by b. It is 0 at 0, where that derivative vanishes. It cannot be typed.</summary>
    public const string LogOfBase = "log of base";

    private static readonly (string Name, Func<double, double> Value, Func<Formula, Formula> Slope)[] All =
    [
        ("sin", Math.Sin, a => Of("cos", a)),
        ("cos", Math.Cos, a => -1 * Of("sin", a)),
        ("tan", Math.Tan, a => 1 + Of("tan", a).Power(2)),
        ("asin", Math.Asin, a => (1 - a.Power(2)).Power(-0.5)),
        ("acos", Math.Acos, a => -1 * (1 - a.Power(2)).Power(-0.5)),
        ("atan", Math.Atan, a => 1 / (1 + a.Power(2))),
        ("sinh", Math.Sinh, a => Of("cosh", a)),
        ("cosh", Math.Cosh, a => Of("sinh", a)),
        ("tanh", Math.Tanh, a => Of("sech", a).Power(2)),
        ("sech", value => 1 / Math.Cosh(value), a => -1 * Of("sech", a) * Of("tanh", a)),
        ("exp", Math.Exp, a => Of("exp", a)),
        ("log", Math.Log, a => 1 / a),
        ("log10", Math.Log10, a => 1 / Math.Log(10) / a),
        ("sqrt", Math.Sqrt, a => 0.5 / Of("sqrt", a)),
        ("abs", Math.Abs, a => Of("sign", a)),
        ("sign", value => double.IsNaN(value) ? value : Math.Sign(value), _ => 0),
        (LogOfBase, value => value == 0 ? 0 : Math.Log(value), a => 1 / a),
    ];

    /// <summary>The names that can be typed.</summary>
    public static IEnumerable<string> Names => All.Select(known => known.Name).Where(name => name != LogOfBase);

    public static Func<double, double>? Named(string name) => Array.Find(All, known => known.Name == name).Value;

    public static Formula Slope(Call call) => Array.Find(All, known => known.Name == call.Name).Slope(call.Argument);
}
