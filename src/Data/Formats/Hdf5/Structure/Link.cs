namespace GpIdent.Data.Hdf5;

/// <summary>A member of a group: an object's address, a path in this file, or the name of another file.</summary>
internal sealed record Link(string Name, long Address = Cursor.Undefined, string? Path = null, string? OtherFile = null)
{
    private const int SoftEntry = 2;

    /// <summary>The members of a group by name. Too many are refused before any is opened.</summary>
    public static SortedDictionary<string, Link> In(ObjectHeader group)
    {
        var links = new SortedDictionary<string, Link>(StringComparer.Ordinal);
        var count = 0;
        var table = group.Find(Message.SymbolTable);
        foreach (var link in table is null ? group.Listed(Message.Link).Select(Parse) : InTable(group.File, table))
        {
            links[link.Name] = link;
            Limits.RequireShallow("", 0, ++count);
        }

        return links;
    }

    private static Link Parse(Cursor message)
    {
        var flags = message.Skip(1).Byte();
        var kind = (flags & 8) != 0 ? message.Byte() : 0;
        var length = message.Skip(((flags & 4) != 0 ? 8 : 0) + ((flags & 16) != 0 ? 1 : 0)).Number(1 << (flags & 3));
        var name = Cursor.Text(message.Take(length).Span);
        return kind switch
        {
            0 => new(name, message.Address()),
            1 => new(name, Path: Cursor.Text(message.Take(message.Short()).Span)),
            64 => new(name, OtherFile: message.Skip(3).Name()),
            _ => new(name),
        };
    }

    /// <summary>The groups of files before HDF5 1.8, and of most since.</summary>
    private static IEnumerable<Link> InTable(Hdf5File file, Cursor table)
    {
        var (tree, heap) = (table.Address(), file.Near(table.Address(), 32).Expect("HEAP"u8).Skip(4));
        var size = heap.Length();
        var names = file.Read(heap.Skip(file.LengthSize).Address(), size);
        string NameAt(long offset) => new Cursor(file, names).Skip(offset).Name();
        var entrySize = file.LengthSize + file.AddressSize + 24;
        foreach (var (_, node) in BTrees.Leaves(file, tree, file.LengthSize))
        {
            var entries = file.At(node + 8, file.At(node, 8).Expect("SNOD"u8).Skip(2).Short() * entrySize);
            while (entries.Remaining > 0)
            {
                var entry = entries.Part(entrySize);
                var (name, address) = (NameAt(entry.Length()), entry.Address());
                yield return entry.Word() == SoftEntry ? new(name, Path: NameAt(entry.Skip(4).Word())) : new(name, address);
            }
        }
    }
}
