using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Even coordinates that a stack's description gives.</summary>
internal sealed record Calibration(string Axis, double First, double Step, string? Unit);

/// <summary>What the text on a TIFF file's first page says about its pages.</summary>
/// <param name="Writer">Whose convention it follows.</param>
/// <param name="Dimensions">What the pages run over, slowest first: t, z, <see cref="Channel"/>, or "" if that is not said.</param>
internal sealed partial record StackDescription(string Writer, IReadOnlyList<(string Name, long Length)> Dimensions)
{
    public const string Channel = "channel";

    /// <summary>ImageJ shows no more channels than this together.</summary>
    private const int MostChannels = 7;

    public IReadOnlyList<Calibration> Calibrations { get; init; } = [];

    /// <summary>The coefficients of a polynomial that turns stored values into calibrated ones, from the constant up.</summary>
    public double[]? Polynomial { get; init; }

    public double Pages => Dimensions.Aggregate(1.0, (count, dimension) => count * dimension.Length);

    /// <summary>Null for a text in no known convention.</summary>
    public static StackDescription? Parse(string text, TiffPage page, (double X, double Y) resolution) =>
        text.StartsWith("ImageJ=", StringComparison.Ordinal) ? ImageJ(text, resolution)
        : text.Contains("<OME", StringComparison.Ordinal) && OmePixels().Matches(text) is [var pixels, ..] images
            ? images.Count == 1
                ? Ome(pixels.Value, page)
                : throw new NotSupportedException($"it holds {images.Count} OME images. Save the one to read as a stack of its own")
        : text.StartsWith("{\"shape\"", StringComparison.Ordinal) ? Shaped(text, page)
        : null;

    private static double? Number(Dictionary<string, string> entries, string key) =>
        double.TryParse(entries.GetValueOrDefault(key), CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    private static long Count(Dictionary<string, string> entries, string key) => (long)Math.Max(1, Number(entries, key) ?? 1);

    private static string NameOf(char letter) => letter switch { 'T' => "t", 'Z' => "z", 'C' => Channel, _ => "" };

    private static List<Calibration> Steps(params (string Axis, double? Step, double? Origin, string? Unit)[] axes) =>
        [.. axes.Where(axis => axis.Step is > 0 and < double.PositiveInfinity)
            .Select(axis => new Calibration(axis.Axis, 0 - ((axis.Origin ?? 0) * axis.Step!.Value), axis.Step.Value, axis.Unit))];

    private static StackDescription ImageJ(string text, (double X, double Y) resolution)
    {
        var entries = text.Replace(@"\u00B5", "µ", StringComparison.OrdinalIgnoreCase).Split('\n').Select(line => line.Split('=', 2))
            .Where(pair => pair.Length == 2).DistinctBy(pair => pair[0])
            .ToDictionary(pair => pair[0], pair => pair[1].Trim('\r', '\0', ' '));
        List<(string Name, long Length)> dimensions =
            [("t", Count(entries, "frames")), ("z", Count(entries, "slices")), (Channel, Count(entries, "channels"))];

        // ImageJ calls the pages of every plain stack slices, and tifffile calls them channels.
        if (dimensions[0].Length == 1)
        {
            var channels = dimensions[1].Length == 1 && dimensions[2].Length > MostChannels ? 1 : dimensions[2].Length;
            var images = Math.Max(Count(entries, "images"), dimensions[1].Length * dimensions[2].Length);
            dimensions = [("", images / channels), (Channel, channels)];
        }

        var unit = entries.GetValueOrDefault("unit") is { } stated and not ("" or "pixel" or "pixels") ? stated : null;
        var isScaled = unit is not null || resolution != (1, 1);
        return new("ImageJ", dimensions)
        {
            Calibrations = Steps(
                ("x", isScaled ? 1 / resolution.X : null, Number(entries, "xorigin"), unit),
                ("y", isScaled ? 1 / resolution.Y : null, Number(entries, "yorigin"), entries.GetValueOrDefault("yunit") ?? unit),
                ("z", Number(entries, "spacing") ?? (unit is null ? null : 1), Number(entries, "zorigin"),
                    entries.GetValueOrDefault("zunit") ?? unit),
                ("t", Number(entries, "finterval"), 0, entries.GetValueOrDefault("tunit") ?? "s")),

            // Functions 0 to 3 are the polynomials of degree 1 to 4.
            Polynomial = Number(entries, "cf") switch
            {
                null => null,
                >= 0 and <= 3 and var function =>
                    [.. Enumerable.Range(0, (int)function + 2).Select(power => Number(entries, $"c{power}") ?? 0)],
                _ => throw new NotSupportedException(
                    "ImageJ calibrates its values with a curve that is no polynomial. Convert it to 32 bits there"),
            },
        };
    }

    private static StackDescription Ome(string pixels, TiffPage page)
    {
        var entries = XmlAttribute().Matches(pixels).DistinctBy(match => match.Groups[1].Value)
            .ToDictionary(match => match.Groups[1].Value, match => match.Groups[2].Value);
        (string, double?, double?, string?) Axis(string name, string key, string unit) =>
            (name, Number(entries, key), 0,
                entries.GetValueOrDefault($"{key}Unit") is { } own && own.All(char.IsAsciiLetter) ? own : unit);
        var order = entries.GetValueOrDefault("DimensionOrder", "XYCZT").Where(letter => NameOf(letter) != "").Reverse();
        long Length(char letter) => Math.Max(1, Count(entries, $"Size{letter}") / (letter == 'C' ? page.Samples : 1));
        return new("OME", [.. order.Select(letter => (NameOf(letter), Length(letter)))])
        {
            Calibrations = Steps(
                Axis("x", "PhysicalSizeX", "µm"), Axis("y", "PhysicalSizeY", "µm"), Axis("z", "PhysicalSizeZ", "µm"),
                Axis("t", "TimeIncrement", "s")),
        };
    }

    /// <summary>The shape that tifffile notes, whose last dimensions are those of a page.</summary>
    private static StackDescription? Shaped(string text, TiffPage page)
    {
        try
        {
            var root = JsonElement.Parse(text.TrimEnd('\0'));
            var shape = root.GetProperty("shape").EnumerateArray().Select(length => length.GetInt64()).ToList();
            var axes = root.TryGetProperty("axes", out var letters) ? letters.GetString() ?? "" : "";
            var dimensions = shape.Select((length, i) => (Name: NameOf(axes.ElementAtOrDefault(i)), Length: length)).ToList();
            var pageSize = (double)page.Width * page.Height * page.Samples;
            for (var size = 1.0; size < pageSize && dimensions.Count > 0; dimensions.RemoveAt(dimensions.Count - 1))
            {
                size *= dimensions[^1].Length;
            }

            // With one page to a call, each page has a note of its own.
            return dimensions.Exists(dimension => dimension.Length > 1) && shape.Min() > 0 ? new("tifffile", dimensions) : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"<(?:\w+:)?Pixels\s[^<>]*>")]
    private static partial Regex OmePixels();

    [GeneratedRegex("\\s(\\w+)=\"([^\"]*)\"")]
    private static partial Regex XmlAttribute();
}
