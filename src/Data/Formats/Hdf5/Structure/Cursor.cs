using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace GpIdent.Data.Hdf5;

/// <summary>Reads the little-endian fields of one structure, and never past its end.</summary>
internal sealed class Cursor(Hdf5File file, ReadOnlyMemory<byte> bytes)
{
    /// <summary>An address that points nowhere, or a dimension without a limit.</summary>
    public const long Undefined = -1;

    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    /// <summary>The fewest bytes that hold a number.</summary>
    public static int BytesFor(long most) => (BitOperations.Log2((ulong)most) / 8) + 1;

    public static string Text(ReadOnlySpan<byte> text) =>
        Encoding.UTF8.GetString(text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text);

    public ReadOnlyMemory<byte> Take(long count)
    {
        var taken = count >= 0 && count <= Remaining
            ? bytes.Slice(Position, (int)count)
            : throw new InvalidDataException("an HDF5 structure is shorter than its fields");
        Position += taken.Length;
        return taken;
    }

    public Cursor Part(long count) => new(file, Take(count));

    public Cursor Skip(long count)
    {
        Take(count);
        return this;
    }

    public int Byte() => Take(1).Span[0];

    public int Short() => (int)Number(2);

    public long Word() => Number(4);

    public long Number(int size)
    {
        var (digits, number) = (Take(size), 0L);
        for (var i = Math.Min(size, sizeof(long)) - 1; i >= 0; i--)
        {
            number = (number << 8) | digits.Span[i];
        }

        return number;
    }

    public long Address() => OrUndefined(file.AddressSize);

    public long Length() =>
        Number(file.LengthSize) is >= 0 and var length ? length : throw new InvalidDataException("a length is negative");

    public long Limit() => OrUndefined(file.LengthSize);

    /// <summary>A name that ends with a zero and is padded to a multiple of <paramref name="alignment"/>.</summary>
    public string Name(int alignment = 1)
    {
        var length = bytes.Span[Position..].IndexOf((byte)0);
        return Text(Take(length < 0 ? -1 : (length + alignment) / alignment * alignment).Span);
    }

    public Cursor Expect(ReadOnlySpan<byte> signature) => Take(signature.Length).Span.SequenceEqual(signature)
        ? this
        : throw new InvalidDataException($"an address does not lead to the {Text(signature)} block that it should");

    /// <summary>Compares the checksum that follows with that of all bytes so far.</summary>
    public void Verify() => Checksums.Require(Checksums.Lookup3(bytes.Span[..Position]) == Word());

    /// <summary>Compares the checksum in the last four bytes, and returns a cursor for what is left before them.</summary>
    public Cursor Verified()
    {
        var body = Part(Remaining - sizeof(uint));
        Checksums.Require(Checksums.Lookup3(bytes.Span[..Position]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[Position..]));
        return body;
    }

    private long OrUndefined(int size) => Number(size) is var number && size < sizeof(long) && number == (1L << (8 * size)) - 1
        ? Undefined
        : number;
}
