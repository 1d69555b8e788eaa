using System.Numerics;

namespace GpIdent.Data.Hdf5;

/// <summary>Holds the links of a large group, or the attributes of an object that has many.</summary>
internal sealed class FractalHeap
{
    private readonly Dictionary<long, byte[]> blocks = [];
    private readonly Hdf5File file;
    private readonly long hugeTree, firstSize, largestDirect, root;
    private readonly int width, rootRows, offsetSize, lengthSize;
    private readonly bool hasChecksums;

    public FractalHeap(Hdf5File file, long address)
    {
        this.file = file;
        var head = file.Near(address, 256).Expect("FRHP"u8).Skip(3);
        if (head.Short() != 0)
        {
            throw new NotSupportedException("its list of members is compressed. Rewrite the file with h5repack");
        }

        hasChecksums = (head.Byte() & 2) != 0;
        var largestObject = head.Word();
        hugeTree = head.Skip(file.LengthSize).Address();
        (width, firstSize, largestDirect) = (head.Skip(file.AddressSize + (9 * file.LengthSize)).Short(), head.Length(), head.Length());
        (offsetSize, root, rootRows) = ((head.Short() + 7) / 8, head.Skip(2).Address(), head.Short());
        head.Verify();
        lengthSize = Math.Min((BitOperations.Log2((ulong)largestDirect) + 7) / 8, Cursor.BytesFor(largestObject));
        if (width == 0 || firstSize is 0 or > int.MaxValue)
        {
            throw new InvalidDataException("a heap is impossible");
        }
    }

    /// <summary>The length of what starts every block: a signature, a version, the heap's address and the block's offset.</summary>
    private int Prefix => 5 + file.AddressSize + offsetSize;

    public Cursor Get(Cursor id)
    {
        var first = id.Byte();
        return (first >> 4) switch
        {
            0 => Managed(id.Number(offsetSize), id.Number(lengthSize)),
            1 => Huge(id),
            _ => id.Part((first & 15) + 1),
        };
    }

    private Cursor Huge(Cursor id)
    {
        if (id.Remaining >= file.AddressSize + file.LengthSize)
        {
            return file.At(id.Address(), id.Length());
        }

        var key = id.Number(id.Remaining);
        var (address, length, _) = BTrees.Records(file, hugeTree)
            .Select(record => (record.Address(), record.Length(), Key: record.Length()))
            .FirstOrDefault(entry => entry.Key == key, (Cursor.Undefined, 0, 0));
        return file.At(address, length);
    }

    /// <summary>Blocks stand in rows of a table, and from the third row on each row's are twice as large as those before.</summary>
    private Cursor Managed(long offset, long length)
    {
        var (address, rows, size) = (root, rootRows, firstSize);
        while (rows > 0)
        {
            var row = offset < width * firstSize ? 0 : BitOperations.Log2((ulong)(offset / (width * firstSize))) + 1;
            size = firstSize << Math.Max(0, row - 1);
            (var column, offset) = row < rows && offset >= 0
                ? Math.DivRem(offset - (row == 0 ? 0 : width * size), size)
                : throw new InvalidDataException("an object lies outside its heap");
            var table = Block(address, Prefix + ((long)rows * width * file.AddressSize) + sizeof(uint), isDirect: false);
            address = table.Skip(Prefix + ((((long)row * width) + column) * file.AddressSize)).Address();
            rows = size <= largestDirect ? 0 : Math.Min(rows - 1, BitOperations.Log2((ulong)(size / (width * firstSize))) + 1);
        }

        return Block(address, size, isDirect: true).Skip(offset).Part(length);
    }

    private Cursor Block(long address, long size, bool isDirect)
    {
        if (!blocks.TryGetValue(address, out var bytes))
        {
            var block = new Cursor(file, bytes = file.Read(address, size)).Expect(isDirect ? "FHDB"u8 : "FHIB"u8);
            if (!isDirect)
            {
                block.Verified();
            }
            else if (hasChecksums)
            {
                // The sum covers the whole block, with zeros in its own place.
                var sum = block.Skip(Prefix - block.Position).Word();
                bytes.AsSpan(Prefix, sizeof(uint)).Clear();
                Checksums.Require(sum == Checksums.Lookup3(bytes));
            }

            blocks[address] = bytes;
        }

        return new(file, bytes);
    }
}
