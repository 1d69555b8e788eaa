using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace GpIdent.Data;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Float,
}

/// <summary>How one real number is stored.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool IsBigEndian = false)
{
    /// <summary>Null for the usual integers and IEEE's floats.</summary>
    public BitLayout? Bits { get; init; }

    public bool IsSupported => Bits?.Fits(Size) ?? (Kind == NumberKind.Float ? Size is 2 or 4 or 8 or 16 : Size is 1 or 2 or 4 or 8);

    public bool IsNativeDouble =>
        this is { Kind: NumberKind.Float, Size: sizeof(double), Bits: null } && IsBigEndian != BitConverter.IsLittleEndian;

    /// <summary>Converts packed numbers. Their bytes may be changed.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        if (Bits is not null)
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Bits.Decode(Kind, bytes.Slice(i * Size, Size), IsBigEndian);
            }

            return;
        }

        if (IsBigEndian == BitConverter.IsLittleEndian)
        {
            Swap(bytes);
        }

        switch (Kind, Size)
        {
            case (NumberKind.Float, 2): Widen<Half>(bytes, values); break;
            case (NumberKind.Float, 4): Widen<float>(bytes, values); break;
            case (NumberKind.Float, 8): Widen<double>(bytes, values); break;
            case (NumberKind.Float, 16): Narrow(MemoryMarshal.Cast<byte, UInt128>(bytes), values); break;
            case (NumberKind.Signed, 1): Widen<sbyte>(bytes, values); break;
            case (NumberKind.Signed, 2): Widen<short>(bytes, values); break;
            case (NumberKind.Signed, 4): Widen<int>(bytes, values); break;
            case (NumberKind.Signed, 8): Widen<long>(bytes, values); break;
            case (NumberKind.Unsigned, 1): Widen<byte>(bytes, values); break;
            case (NumberKind.Unsigned, 2): Widen<ushort>(bytes, values); break;
            case (NumberKind.Unsigned, 4): Widen<uint>(bytes, values); break;
            case (NumberKind.Unsigned, 8): Widen<ulong>(bytes, values); break;
            default: throw new InvalidDataException($"numbers are stored as {this}, which is no known type");
        }
    }

    public override string ToString() => Kind switch { NumberKind.Float => "float", NumberKind.Signed => "int", _ => "uint" } + (8L * Size);

    private static void Widen<T>(Span<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(stored[i]);
        }
    }

    /// <summary>
    /// A long double is x87's 80 bits and padding on Intel and IEEE's 128 bits elsewhere, and files do not say which.
    /// In x87's, bit 63 is set in all numbers but zero, and the exponent above it is near its bias.
    /// </summary>
    private static void Narrow(Span<UInt128> stored, Span<double> values)
    {
        const int Bias = 16383, Special = 0x7FFF;
        var isX87 = true;
        foreach (var bits in stored)
        {
            var exponent = (int)(bits >> 64) & Special;
            isX87 &= (ulong)bits == 0 ? exponent == 0 : (long)(ulong)bits < 0 && (exponent == Special || Math.Abs(exponent - Bias) < 1100);
        }

        // Short binary fractions in IEEE's format look like x87 zeros with dirty padding.
        isX87 &= stored.ToArray().Any(bits => (ulong)bits != 0)
            || RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.X86;
        for (var i = 0; i < values.Length; i++)
        {
            var top = (int)(stored[i] >> (isX87 ? 64 : 112)) & 0xFFFF;
            var mantissa = isX87 ? (ulong)stored[i] : (ulong)(stored[i] >> 49) | (1UL << 63);
            var size = (top & Special) == Special ? double.NaN : Math.ScaleB(mantissa, (top & Special) - Bias - 63);
            values[i] = top > Special ? -size : size;
        }
    }

    private static Span<T> As<T>(Span<byte> bytes)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes);

    private void Swap(Span<byte> bytes)
    {
        switch (Size)
        {
            case 2: BinaryPrimitives.ReverseEndianness(As<short>(bytes), As<short>(bytes)); break;
            case 4: BinaryPrimitives.ReverseEndianness(As<int>(bytes), As<int>(bytes)); break;
            case 8: BinaryPrimitives.ReverseEndianness(As<long>(bytes), As<long>(bytes)); break;
            case 16: BinaryPrimitives.ReverseEndianness(As<Int128>(bytes), As<Int128>(bytes)); break;
        }
    }
}
