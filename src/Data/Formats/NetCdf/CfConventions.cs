using System.Globalization;

namespace GpIdent.Data;

/// <summary>The value of an attribute that holds numbers, and how they are stored.</summary>
internal sealed record NumberList(double[] Values, NumberType Type);

/// <summary>Applies the attributes of the CF conventions, which NetCDF files and many HDF5 files carry.</summary>
internal sealed class CfConventions(NumberType type, Func<string, object?> attribute)
{
    /// <summary>Unpacks a variable, turns its fill values into NaN, and notes its unit and axis.</summary>
    /// <param name="variable">The stored values.</param>
    /// <param name="type">How they are stored.</param>
    /// <param name="attribute">Gives an attribute as a string or a <see cref="NumberList"/>, or null.</param>
    /// <param name="isNetCdf">Whether values that were never written hold NetCDF's default fill value.</param>
    public static Variable Apply(Variable variable, NumberType type, Func<string, object?> attribute, bool isNetCdf)
    {
        if (!type.IsSupported)
        {
            return variable;
        }

        var conventions = new CfConventions(type, attribute);
        var (unit, standardName) = (variable.Unit ?? conventions.Text("units"), conventions.Text("standard_name"));
        var isTime = unit?.Contains(" since ", StringComparison.OrdinalIgnoreCase) == true || standardName == "time";
        variable = conventions.Unpacked(variable, isNetCdf) with
        {
            Unit = unit,
            DeclaredAxis = isTime ? "t" : conventions.Text("axis")?.ToLowerInvariant() is { } axis && AxisNames.IsAxis(axis) ? axis : null,
        };
        return CfCoordinates.Apply(variable, standardName, conventions.Text("calendar"));
    }

    /// <summary>NaN for bytes, which have too few values to spare one.</summary>
    public static double DefaultFill(NumberType type) => (type.Kind, type.Size) switch
    {
        (NumberKind.Float, _) => 9.9692099683868690e36,
        (NumberKind.Signed, 2) => -32_767,
        (NumberKind.Signed, 4) => -2_147_483_647,
        (NumberKind.Signed, 8) => -9_223_372_036_854_775_806,
        (NumberKind.Unsigned, 2) => ushort.MaxValue,
        (NumberKind.Unsigned, 4) => uint.MaxValue,
        (NumberKind.Unsigned, 8) => ulong.MaxValue - 1,
        _ => double.NaN,
    };

    /// <summary>The span of an integer type whose <c>_Unsigned</c> attribute overrules its sign. Otherwise 0.</summary>
    private double Wrap { get; } = (type.Kind, (attribute("_Unsigned") as string)?.Trim('\0', ' ').ToLowerInvariant())
        is (NumberKind.Signed, "true") or (NumberKind.Unsigned, "false") ? Math.Pow(2, 8 * type.Size) : 0;

    private string? Text(string name) => (attribute(name) as string)?.Trim('\0', ' ') is { Length: > 0 } text ? text : null;

    /// <summary>Some writers give numbers as text, with the suffix of their type as CDL shows it.</summary>
    private double[] Numbers(string name) => (attribute(name) as NumberList)?.Values ?? [.. (Text(name) ?? "").Split([',', ' '])
        .Select(word => double.TryParse(word.TrimEnd('f', 'F'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : double.NaN)
        .Where(value => !double.IsNaN(value))];

    /// <summary>A stored value, marker or bound with the sign that is meant, and rounded as the variable's values are.</summary>
    private double Meant(double value) => type.Kind switch
    {
        NumberKind.Float => type.Size switch { 2 => (double)(Half)value, 4 => (float)value, _ => value },
        NumberKind.Signed => value < 0 && value >= -Wrap / 2 ? value + Wrap : value,
        _ => value >= Wrap / 2 && value < Wrap ? value - Wrap : value,
    };

    private Variable Unpacked(Variable variable, bool isNetCdf)
    {
        var (scale, offset) = (Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault());
        var isPacked = type.Kind != NumberKind.Float && (scale != 1 || offset != 0);
        double Packed(double value) => Math.Round((value - offset) / scale);

        // A marker that no integer of the type can equal is given in unpacked units.
        double[] fill = Numbers("_FillValue") is [_, ..] stated ? stated : isNetCdf && Wrap == 0 ? [DefaultFill(type)] : [];
        double[] markers = [.. fill.Concat(Numbers("missing_value")).Where(marker => !double.IsNaN(marker))
            .Select(marker => isPacked && (marker % 1 != 0 || Math.Abs(marker) > Math.Pow(2, 8 * type.Size))
                ? Packed(marker)
                : Meant(marker))];
        var (lowest, highest) = Numbers("valid_range") is [var from, var to]
            ? (from, to)
            : (Numbers("valid_min").FirstOrDefault(double.NaN), Numbers("valid_max").FirstOrDefault(double.NaN));
        if (markers.Length == 0 && scale == 1 && offset == 0 && Wrap == 0 && double.IsNaN(lowest) && double.IsNaN(highest))
        {
            return variable;
        }

        double Marked(double stored) =>
            (Wrap == 0 ? stored : Meant(stored)) is var value && markers.AsSpan().Contains(value) ? double.NaN : value;
        var asStored = new Bounds(Meant(lowest), Meant(highest));
        var asUnpacked = scale > 0 ? new Bounds(Packed(lowest), Packed(highest)) : new Bounds(Packed(highest), Packed(lowest));
        var hasFloatBounds = (attribute("valid_range") ?? attribute("valid_min") ?? attribute("valid_max"))
            is not (null or NumberList { Type.Kind: not NumberKind.Float });
        var valid = new Lazy<Bounds>(() => isPacked && hasFloatBounds ? Wider(variable, Marked, asStored, asUnpacked) : asStored);
        ValueReader Open(Part part)
        {
            var bounds = valid.Value;
            return new MappedValues(
                variable.Open!(part),
                stored => Marked(stored) is var value && bounds.Excludes(value) ? double.NaN : (value * scale) + offset);
        }

        return variable with { Open = Open };
    }

    /// <summary>
    /// The valid range of packed integers should have their type and units. Writers that give floats mean either unit, so the reading
    /// that keeps more of the values is taken.
    /// </summary>
    private static Bounds Wider(Variable variable, Func<double, double> marked, Bounds asStored, Bounds asUnpacked)
    {
        long balance = 0;
        variable.Scan(Part.Real, values =>
        {
            foreach (var value in values)
            {
                balance += (asStored.Excludes(marked(value)) ? 1 : 0) - (asUnpacked.Excludes(marked(value)) ? 1 : 0);
            }

            return true;
        });
        return balance > 0 ? asUnpacked : asStored;
    }

    /// <summary>A bound that is not given is NaN.</summary>
    private readonly record struct Bounds(double Lowest, double Highest)
    {
        public bool Excludes(double value) => value < Lowest || value > Highest;
    }
}
