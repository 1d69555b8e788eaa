using System.Globalization;

namespace GpIdent.Reports;

/// <summary>Numbers as people read them: the same in every culture, and valid in a formula.</summary>
internal static class Numbers
{
    private const int FewestDigits = 4;
    private const int MostDigits = 6;

    /// <summary>Rounds to some significant digits and drops trailing zeros: <c>0.1</c>, <c>1250</c>, <c>9.6e-7</c>.</summary>
    public static string Short(double value, int digits = FewestDigits) => Format(value, digits, '#');

    /// <summary>Rounds to some significant digits and shows them all: <c>0.1000</c>.</summary>
    public static string Significant(double value, int digits) => Format(value, digits, '0');

    /// <summary>An estimate, down to the second digit of its standard error.</summary>
    public static string Estimate(double value, double standardError)
    {
        var digits = IsKnownError(standardError) && value != 0 ? Exponent(value) - Exponent(standardError) + 2 : FewestDigits;
        return Significant(value, Math.Clamp(digits, FewestDigits, MostDigits));
    }

    /// <summary>The ends of a range, with enough digits to tell them apart.</summary>
    public static (string Low, string High) Ends(double low, double high)
    {
        var digits = DigitsToResolve(Math.Max(Math.Abs(low), Math.Abs(high)), (high - low) / 10, FewestDigits);
        return (Short(low, digits), Short(high, digits));
    }

    /// <summary>How many significant digits a number needs for a step from it to show.</summary>
    public static int DigitsToResolve(double magnitude, double step, int atLeast) =>
        magnitude > 0 && step > 0 && double.IsFinite(magnitude + step)
            ? Math.Clamp(Exponent(magnitude) - Exponent(step) + 1, atLeast, 15)
            : atLeast;

    /// <summary>A share as a percentage: <c>2.35%</c>.</summary>
    public static string Percent(double share) => Short(100 * share, 3) + "%";

    /// <summary>A count.</summary>
    public static string Whole(long count) => count.ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether a standard error was estimated at all.</summary>
    public static bool IsKnownError(double standardError) => standardError > 0 && double.IsFinite(standardError);

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string Format(double value, int digits, char placeholder)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : value.ToString(CultureInfo.InvariantCulture);
        }

        // Rounding comes first, since it may carry into the next power of ten.
        var scientific = value.ToString("0." + new string(placeholder, digits - 1) + "e0", CultureInfo.InvariantCulture);
        var exponent = int.Parse(scientific.AsSpan(scientific.IndexOf('e') + 1), CultureInfo.InvariantCulture);
        return exponent < -4 || exponent >= Math.Max(digits, 6)
            ? scientific
            : double.Parse(scientific, CultureInfo.InvariantCulture)
                .ToString("0." + new string(placeholder, Math.Max(0, digits - 1 - exponent)), CultureInfo.InvariantCulture);
    }
}
