using System.Globalization;

namespace GpIdent.Data.Tests;

/// <summary>Lets the seeded tests go on through more seeds than there is time for in every run.</summary>
internal static class Effort
{
    public static int Factor { get; } =
        int.Parse(Environment.GetEnvironmentVariable("GPIDENT_EFFORT") ?? "1", CultureInfo.InvariantCulture);
}
