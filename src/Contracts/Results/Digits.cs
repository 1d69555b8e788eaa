using System.Globalization;

namespace GpIdent;

/// <summary>Rounds numbers for people, alike in a stored equation and in all that shows it.</summary>
internal static class Digits
{
    public const int Fewest = 4;

    private const int Most = 6;

    /// <summary>An estimate, down to the second digit of its standard error.</summary>
    public static string Estimate(double value, double standardError)
    {
        var digits = IsKnownError(standardError) && value != 0 ? Exponent(value) - Exponent(standardError) + 2 : Fewest;
        return Format(value, Math.Clamp(digits, Fewest, Most), '0');
    }

    public static bool IsKnownError(double standardError) => standardError > 0 && double.IsFinite(standardError);

    public static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    /// <summary>Rounds to some significant digits. The placeholder 0 keeps trailing zeros, and # drops them.</summary>
    public static string Format(double value, int digits, char placeholder)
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
