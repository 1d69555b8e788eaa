using System.Globalization;

namespace GpIdent.Data.Tests;

/// <summary>Lets test cases give <see cref="ReadOptions"/> as they would be typed.</summary>
internal static class Flags
{
    public static ReadOptions Parse(string flags)
    {
        var pairs = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Chunk(2).ToLookup(pair => pair[0], pair => pair[1]);
        return new ReadOptions
        {
            Axes = [.. pairs["--axes"].SelectMany(axes => axes.Split(','))],
            Grid = pairs["--grid"].Select(flag => flag.Split('=')).ToDictionary(flag => flag[0], flag => flag[1]),
            Fields = [.. pairs["--field"]],
            Inputs = [.. pairs["--input"]],
            Periodic = [.. pairs["--periodic"]],
            Open = [.. pairs["--open"]],
            Columns = [.. pairs["--columns"].SelectMany(patterns => patterns.Split(','))],
            Crop = pairs["--crop"].Select(flag => flag.Split('=')).ToDictionary(flag => flag[0], flag => flag[1]),
            Files = pairs["--files"].SingleOrDefault(),
            Missing = [.. pairs["--missing"].Select(value => double.Parse(value, CultureInfo.InvariantCulture))],
            TimeZone = pairs["--time-zone"].SingleOrDefault(),
        };
    }
}
