using System.Numerics;

namespace GpIdent.Data.Hdf5;

/// <summary>The kinds of index, by their numbers in the specification. The first is that of all files before HDF5 1.10.</summary>
internal enum IndexKind
{
    OldTree,
    Single,
    Implicit,
    FixedArray,
    ExtensibleArray,
    Tree,
}

/// <summary>Reads any of HDF5's six indexes of chunks into a grid.</summary>
/// <param name="file">The file.</param>
/// <param name="grid">The grid to fill.</param>
/// <param name="maxShape">The most that each dimension may grow to.</param>
/// <param name="chunkBytes">The size of a chunk without filters.</param>
internal sealed class ChunkIndex(Hdf5File file, ChunkGrid grid, long[] maxShape, long chunkBytes)
{
    // Arrays number the chunks as if the data set had its largest shape, with the unlimited dimension moved to the front.
    private readonly int[] order = [.. Enumerable.Range(0, maxShape.Length).OrderBy(i => maxShape[i] != Cursor.Undefined)];

    private long[] MaxCounts => field ??= Array.ConvertAll(order, i => ChunkGrid.Cover(maxShape[i], grid.ChunkShape[i]));

    /// <param name="kind">The kind of index.</param>
    /// <param name="root">Its address, and for a single chunk that chunk's size and skipped filters.</param>
    public void Read(IndexKind kind, Chunk root)
    {
        switch (kind)
        {
            case var _ when root.Address == Cursor.Undefined: break;
            case IndexKind.OldTree: ReadOldTree(root.Address); break;
            case IndexKind.Single: Add(0, root); break;
            case IndexKind.Implicit: ReadImplicit(root.Address); break;
            case IndexKind.FixedArray: ReadFixedArray(root.Address); break;
            case IndexKind.ExtensibleArray: ReadExtensibleArray(root.Address); break;
            case IndexKind.Tree: ReadTree(root.Address); break;
            default: throw new InvalidDataException("its index of chunks is of no known kind");
        }
    }

    private static bool IsSet(ReadOnlyMemory<byte> bitmap, long bit) => (bitmap.Span[(int)(bit / 8)] & (128 >> (int)(bit % 8))) != 0;

    private static int Bits(int bits) => bits <= 30 ? bits : throw new InvalidDataException("its index of chunks is impossible");

    private void Add(long number, Chunk chunk)
    {
        var (moved, place) = (ChunkGrid.Unravel(number, MaxCounts), new long[order.Length]);
        for (var i = 0; i < order.Length; i++)
        {
            place[order[i]] = moved[i];
        }

        grid.Add(place, chunk);
    }

    /// <summary>An address, followed by a size and a mask if the data set has filters.</summary>
    private Chunk Entry(Cursor entry) => entry.Address() is var address && entry.Remaining == 0
        ? new(address, chunkBytes, 0)
        : new(address, entry.Number(entry.Remaining - sizeof(uint)), entry.Word());

    private void AddEntries(Cursor entries, long first, long count, int entrySize)
    {
        for (var i = 0; i < count; i++)
        {
            Add(first + i, Entry(entries.Part(entrySize)));
        }
    }

    private void ReadOldTree(long root)
    {
        foreach (var (key, address) in BTrees.Leaves(file, root, 8 * (order.Length + 2)))
        {
            var chunk = new Chunk(address, key.Word(), key.Word());
            grid.Add(
                Array.ConvertAll(grid.ChunkShape, size => Math.DivRem(key.Number(8), size) is (var index, 0)
                    ? index
                    : throw new InvalidDataException("a chunk starts between the places for chunks")),
                chunk);
        }
    }

    private void ReadTree(long header)
    {
        foreach (var record in BTrees.Records(file, header))
        {
            var chunk = Entry(record.Part(record.Remaining - (8 * order.Length)));
            grid.Add(Array.ConvertAll(order, _ => record.Number(8)), chunk);
        }
    }

    private void ReadImplicit(long address)
    {
        var count = MaxCounts.Aggregate(1.0, (size, length) => size * length);
        file.Require(address, count * chunkBytes);
        for (long number = 0; number < count; number++)
        {
            Add(number, new(address + (number * chunkBytes), chunkBytes, 0));
        }
    }

    private void ReadFixedArray(long header)
    {
        var head = file.Near(header, 32).Expect("FAHD"u8).Skip(2);
        var (entrySize, pageLength, count, address) = (head.Byte(), 1L << Bits(head.Byte()), head.Length(), head.Address());
        head.Verify();
        if (address == Cursor.Undefined)
        {
            return;
        }

        var (prefix, isPaged) = (6 + file.AddressSize, count > pageLength);
        var size = prefix + (isPaged ? ChunkGrid.Cover(ChunkGrid.Cover(count, pageLength), 8) : count * entrySize) + sizeof(uint);
        var block = file.At(address, size).Expect("FADB"u8).Skip(prefix - 4).Verified();
        if (isPaged)
        {
            var bitmap = block.Take(block.Remaining);
            ReadPages(address + size, 0, count, pageLength, entrySize, page => IsSet(bitmap, page));
        }
        else
        {
            AddEntries(block, 0, count, entrySize);
        }
    }

    private void ReadPages(long address, long first, long count, long pageLength, int entrySize, Func<long, bool> isWritten)
    {
        for (long page = 0; page * pageLength < count; page++)
        {
            if (isWritten(page))
            {
                var length = Math.Min(pageLength, count - (page * pageLength));
                var entries = file.At(address + (page * ((pageLength * entrySize) + sizeof(uint))), (length * entrySize) + sizeof(uint));
                AddEntries(entries.Verified(), first + (page * pageLength), length, entrySize);
            }
        }
    }

    /// <summary>After a few entries in the index itself come tiers of blocks, which double in length and in number by turns.</summary>
    private void ReadExtensibleArray(long header)
    {
        var head = file.Near(header, 96).Expect("EAHD"u8).Skip(2);
        var (entrySize, countBits, ownCount, leastLength, leastBlocks) = (head.Byte(), head.Byte(), head.Byte(), head.Byte(), head.Byte());
        var (pageLength, address) = (1L << Bits(head.Byte()), head.Skip(6 * file.LengthSize).Address());
        head.Verify();
        if (address == Cursor.Undefined)
        {
            return;
        }

        var (tiers, ownTiers) = (1 + countBits - BitOperations.Log2((uint)leastLength), 2 * BitOperations.Log2((uint)leastBlocks));
        var (prefix, pointers) = (6 + file.AddressSize + ((countBits + 7) / 8), (2 * (leastBlocks - 1)) + tiers - ownTiers);
        var index = file.At(address, 10 + ((1 + pointers) * file.AddressSize) + (ownCount * entrySize))
            .Expect("EAIB"u8).Skip(2 + file.AddressSize).Verified();
        AddEntries(index, 0, ownCount, entrySize);
        long first = ownCount;
        for (var tier = 0; tier < Math.Min(tiers, 48); tier++)
        {
            var (blocks, length) = (1L << (tier / 2), (long)leastLength << ((tier + 1) / 2));
            var pages = length > pageLength ? length / pageLength : 0;
            var bitmapBytes = blocks * ChunkGrid.Cover(pages, 8);
            var table = tier < ownTiers ? index
                : index.Address() is not Cursor.Undefined and var own
                    ? file.At(own, prefix + bitmapBytes + (blocks * file.AddressSize) + sizeof(uint))
                        .Expect("EASB"u8).Skip(prefix - 4).Verified()
                    : null;
            var bitmap = table?.Take(bitmapBytes) ?? default;
            for (long block = 0; table is not null && block < blocks; block++)
            {
                var (at, start) = (table.Address(), first + (block * length));
                if (at != Cursor.Undefined && pages > 0)
                {
                    ReadPages(
                        at + prefix + sizeof(uint), start, length, pageLength, entrySize, page => IsSet(bitmap, (block * pages) + page));
                }
                else if (at != Cursor.Undefined)
                {
                    var entries = file.At(at, prefix + (length * entrySize) + sizeof(uint)).Expect("EADB"u8).Skip(prefix - 4);
                    AddEntries(entries.Verified(), start, length, entrySize);
                }
            }

            first += blocks * length;
        }
    }
}
