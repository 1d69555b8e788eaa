namespace GpIdent.Data;

/// <summary>Where a number's bits lie, for types that no processor has, such as a camera's 12 bits in 16.</summary>
/// <param name="Offset">The lowest bit of an integer, or of a float's mantissa.</param>
/// <param name="Precision">The number of those bits.</param>
internal sealed record BitLayout(int Offset, int Precision)
{
    public int SignAt { get; init; }

    public int ExponentAt { get; init; }

    public int ExponentBits { get; init; }

    public long Bias { get; init; }

    /// <summary>Whether the mantissa's leading 1 is left out, as in IEEE's formats.</summary>
    public bool HasHiddenBit { get; init; }

    public bool Fits(int size) => size is >= 1 and <= 16 && Precision is > 0 and < 128 && ExponentBits <= 30
        && Math.Max(Math.Max(Offset + Precision, SignAt + 1), ExponentAt + ExponentBits) <= 8 * size;

    public double Decode(NumberKind kind, ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        UInt128 bits = 0;
        for (var i = 0; i < bytes.Length; i++)
        {
            bits = (bits << 8) | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        }

        UInt128 Take(int at, int count) => (bits >> at) & ((UInt128.One << count) - 1);
        var digits = Take(Offset, Precision);
        if (kind != NumberKind.Float)
        {
            var isNegative = kind == NumberKind.Signed && digits >> (Precision - 1) != 0;
            return isNegative ? -(double)((UInt128.One << Precision) - digits) : (double)digits;
        }

        var exponent = (long)Take(ExponentAt, ExponentBits);
        digits |= HasHiddenBit && exponent != 0 ? UInt128.One << Precision : 0;
        var power = Math.Max(exponent, 1) - Bias - Precision + (HasHiddenBit ? 0 : 1);
        var size = exponent == (1L << ExponentBits) - 1 ? double.NaN : Math.ScaleB((double)digits, (int)Math.Clamp(power, -9999, 9999));
        return Take(SignAt, 1) == 0 ? size : -size;
    }
}
