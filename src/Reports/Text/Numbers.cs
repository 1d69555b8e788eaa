using System.Globalization;

namespace GpIdent.Reports;

/// <summary>Numbers as people read them: the same in every culture, and valid in a formula.</summary>
internal static class Numbers
{
    private const int FewestDigits = Digits.Fewest;

    /// <summary>Rounds to some significant digits and drops trailing zeros: <c>0.1</c>, <c>1250</c>, <c>9.6e-7</c>.</summary>
    public static string Short(double value, int digits = FewestDigits) => Digits.Format(value, digits, '#');

    /// <summary>Rounds to some significant digits and shows them all: <c>0.1000</c>.</summary>
    public static string Significant(double value, int digits) => Digits.Format(value, digits, '0');

    /// <summary>An estimate, down to the second digit of its standard error.</summary>
    public static string Estimate(double value, double standardError) => Digits.Estimate(value, standardError);

    /// <summary>The ends of a range, with enough digits to tell them apart.</summary>
    public static (string Low, string High) Ends(double low, double high)
    {
        var digits = DigitsToResolve(Math.Max(Math.Abs(low), Math.Abs(high)), (high - low) / 10, FewestDigits);
        return (Short(low, digits), Short(high, digits));
    }

    /// <summary>How many significant digits a number needs for a step from it to show.</summary>
    public static int DigitsToResolve(double magnitude, double step, int atLeast) =>
        magnitude > 0 && step > 0 && double.IsFinite(magnitude + step)
            ? Math.Clamp(Digits.Exponent(magnitude) - Digits.Exponent(step) + 1, atLeast, 15)
            : atLeast;

    /// <summary>A share as a percentage: <c>2.35%</c>.</summary>
    public static string Percent(double share) => Short(100 * share, 3) + "%";

    /// <summary>A count.</summary>
    public static string Whole(long count) => count.ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a standard error was estimated at all.</summary>
    public static bool IsKnownError(double standardError) => Digits.IsKnownError(standardError);
}
