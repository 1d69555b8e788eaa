using System.Globalization;

namespace GpIdent.Data;

/// <summary>Dates written as one number, such as 20250327 or 202503272330.</summary>
internal static class CompactStamps
{
    /// <summary>Null unless every number is a date, and all have the same number of digits.</summary>
    public static DateTime[]? Read(double[] numbers)
    {
        var dates = new DateTime[numbers.Length];
        for (var i = 0; i < dates.Length; i++)
        {
            if (DateOf(numbers[i]) is not { } date || numbers[i] / numbers[0] is < 0.5 or > 2)
            {
                return null;
            }

            dates[i] = date;
        }

        return dates;
    }

    /// <summary>The date in a number of 8, 10, 12 or 14 digits. Loggers write midnight as hour 24 too.</summary>
    public static DateTime? DateOf(double number)
    {
        var digits = number is >= 1e7 and < 1e14 && double.IsInteger(number) ? number.ToString("F0", CultureInfo.InvariantCulture) : "";
        if (digits.Length is not (8 or 10 or 12 or 14))
        {
            return null;
        }

        digits = digits.PadRight(14, '0');
        var isDayEnd = digits.EndsWith("240000", StringComparison.Ordinal);
        digits = isDayEnd ? $"{digits[..8]}000000" : digits;
        return DateTime.TryParseExact(digits, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, default, out var date)
            && date.Year is >= 1800 and < 2200
            ? date.AddDays(isDayEnd ? 1 : 0)
            : null;
    }
}
