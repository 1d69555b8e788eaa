namespace GpIdent.Data.Hdf5;

/// <summary>Lists what the two versions of HDF5's B-tree hold.</summary>
internal static class BTrees
{
    /// <summary>The leaves of a version 1 tree: each address with the key before it.</summary>
    public static IEnumerable<(Cursor Key, long Address)> Leaves(Hdf5File file, long root, int keySize)
    {
        var (pending, seen, prefix) = (new Stack<long>([root]), new HashSet<long>(), 8 + (2 * file.AddressSize));
        while (pending.TryPop(out var address))
        {
            var head = file.At(Once(seen, address), prefix).Expect("TREE"u8).Skip(1);
            var (level, count) = (head.Byte(), head.Short());
            var node = file.At(address + prefix, (long)count * (keySize + file.AddressSize));
            for (var i = 0; i < count; i++)
            {
                var (key, child) = (node.Part(keySize), node.Address());
                if (level == 0)
                {
                    yield return (key, child);
                }
                else
                {
                    pending.Push(child);
                }
            }
        }
    }

    /// <summary>The records of a version 2 tree, in no particular order.</summary>
    public static IEnumerable<Cursor> Records(Hdf5File file, long header)
    {
        var head = file.Near(header, 64).Expect("BTHD"u8).Skip(2);
        var (nodeSize, recordSize, height) = (head.Word(), head.Short(), head.Short());
        var (root, rootCount, _) = (head.Skip(2).Address(), head.Short(), head.Length());
        head.Verify();
        var pointerSizes = PointerSizes(file, nodeSize, recordSize, height, out var countSize);
        var (pending, seen) = (new Stack<(long, long, int)>(rootCount == 0 ? [] : [(root, rootCount, height)]), new HashSet<long>());
        while (pending.TryPop(out var next))
        {
            var (address, count, level) = next;
            var node = file.At(Once(seen, address), 10 + (count * recordSize) + ((count + 1) * pointerSizes[level]))
                .Expect(level == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2).Verified();
            for (var i = 0; i < count; i++)
            {
                yield return node.Part(recordSize);
            }

            for (var i = 0; level > 0 && i <= count; i++)
            {
                var pointer = node.Part(pointerSizes[level]);
                pending.Push((pointer.Address(), pointer.Number(countSize), level - 1));
            }
        }
    }

    /// <summary>A pointer to a child counts the child's records and all those below it, in as few bytes as can be needed.</summary>
    private static int[] PointerSizes(Hdf5File file, long nodeSize, int recordSize, int height, out int countSize)
    {
        var below = recordSize > 0 && height < 64 ? (nodeSize - 10) / recordSize : throw new InvalidDataException("a B-tree is impossible");
        var sizes = new int[height + 1];
        countSize = Cursor.BytesFor(below);
        for (var level = 1; level <= height; level++)
        {
            sizes[level] = file.AddressSize + countSize + (level > 1 ? Cursor.BytesFor(below) : 0);
            var own = (nodeSize - 10 - sizes[level]) / (recordSize + sizes[level]);
            below = ((own + 1) * below) + own;
        }

        return sizes;
    }

    private static long Once(HashSet<long> seen, long address) =>
        seen.Add(address) ? address : throw new InvalidDataException("it refers to itself without end");
}
