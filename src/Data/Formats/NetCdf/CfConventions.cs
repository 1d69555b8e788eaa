namespace GpIdent.Data;

/// <summary>Applies the attributes of the CF conventions, which NetCDF files and many HDF5 files carry.</summary>
internal static class CfConventions
{
    /// <summary>Unpacks a variable, turns its fill values into NaN, and notes its unit and axis.</summary>
    /// <param name="variable">The stored values.</param>
    /// <param name="type">How they are stored.</param>
    /// <param name="attribute">Gives an attribute as a string or an array of doubles, or null.</param>
    /// <param name="isNetCdf">Whether values that were never written hold NetCDF's default fill value.</param>
    public static Variable Apply(Variable variable, NumberType type, Func<string, object?> attribute, bool isNetCdf)
    {
        double[] Numbers(string name) => attribute(name) as double[] ?? [];
        string? Text(string name) => (attribute(name) as string)?.Trim('\0', ' ') is { Length: > 0 } text ? text : null;

        var unit = Text("units");
        var isTime = unit?.Contains(" since ", StringComparison.OrdinalIgnoreCase) == true || Text("standard_name") == "time";
        variable = variable with
        {
            Unit = unit,
            DeclaredAxis = isTime ? "t" : Text("axis")?.ToLowerInvariant() is { } axis && AxisNames.IsAxis(axis) ? axis : null,
        };

        // Markers and bounds are compared in the stored type, though writers often give them as doubles.
        double Stored(double value) => type is { Kind: NumberKind.Float, Size: 4 } ? (float)value : value;
        var wrap = type.Kind == NumberKind.Signed && Text("_Unsigned") is "true" or "True" ? Math.Pow(2, 8 * type.Size) : 0;
        double Unsigned(double value) => value < 0 ? value + wrap : value;
        double[] fill = Numbers("_FillValue") is [_, ..] stated ? stated : isNetCdf && wrap == 0 ? DefaultFill(type) : [];
        double[] markers = [.. fill.Concat(Numbers("missing_value")).Where(marker => !double.IsNaN(marker)).Select(Stored)];
        var (scale, offset) = (Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault());
        var (lowest, highest) = Numbers("valid_range") is [var from, var to]
            ? (from, to)
            : (Numbers("valid_min").FirstOrDefault(double.NaN), Numbers("valid_max").FirstOrDefault(double.NaN));
        if (variable.Open is not { } open
            || (markers.Length == 0 && scale == 1 && offset == 0 && wrap == 0 && double.IsNaN(lowest) && double.IsNaN(highest)))
        {
            return variable;
        }

        // The valid range of packed integers is in packed units, unless the writer gave it as fractions, which cannot be.
        var isUnpackedRange = type.Kind != NumberKind.Float && (lowest % 1 is > 0 or < 0 || highest % 1 is > 0 or < 0);
        (lowest, highest) = isUnpackedRange ? (double.NaN, double.NaN) : (Stored(Unsigned(lowest)), Stored(Unsigned(highest)));
        double Unpack(double value) => markers.AsSpan().Contains(value) || Unsigned(value) < lowest || Unsigned(value) > highest
            ? double.NaN
            : (Unsigned(value) * scale) + offset;
        return variable with { Open = part => new MappedValues(open(part), Unpack) };
    }

    private static double[] DefaultFill(NumberType type) => (type.Kind, type.Size) switch
    {
        (NumberKind.Float, _) => [9.9692099683868690e36],
        (NumberKind.Signed, 2) => [-32_767],
        (NumberKind.Signed, 4) => [-2_147_483_647],
        (NumberKind.Signed, 8) => [-9_223_372_036_854_775_806],
        (NumberKind.Unsigned, 2) => [ushort.MaxValue],
        (NumberKind.Unsigned, 4) => [uint.MaxValue],
        (NumberKind.Unsigned, 8) => [ulong.MaxValue - 1],
        _ => [],
    };
}
