namespace GpIdent.Data.Hdf5;

/// <summary>The attributes of an object. Only those that are asked for are decoded, so that an odd one does no harm.</summary>
internal sealed class Attributes
{
    private readonly Dictionary<string, Lazy<(StoredType Type, ReadOnlyMemory<byte>[] Items)>> values = [];
    private readonly Hdf5File file;

    public Attributes(ObjectHeader owner)
    {
        file = owner.File;
        foreach (var message in owner.Listed(Message.Attribute))
        {
            var (version, flags) = (message.Byte(), message.Byte());
            var (nameSize, typeSize, spaceSize) = (message.Short(), message.Short(), message.Short());
            int Padded(int size) => version == 1 ? size + (-size & 7) : size;
            var name = Cursor.Text(message.Skip(version == 3 ? 1 : 0).Take(Padded(nameSize)).Span);
            var (typeBody, spaceBody) = (message.Part(Padded(typeSize)), message.Part(Padded(spaceSize)));
            values[name] = new(() =>
            {
                var type = Datatype.Parse(file, owner.Resolve(Message.Datatype, version > 1 && (flags & 1) != 0, typeBody));
                var count = Dataspace.Parse(owner.Resolve(Message.Dataspace, version > 1 && (flags & 2) != 0, spaceBody))?.Size ?? 0;
                return (type, [.. Enumerable.Range(0, (int)Math.Min(count, message.Remaining + 1)).Select(_ => message.Take(type.Size))]);
            });
        }
    }

    public bool Has(string name) => values.ContainsKey(name);

    /// <summary>A string, <see cref="NumberList"/>, or null if the attribute is neither or absent.</summary>
    public object? Get(string name)
    {
        if (!Has(name) || values[name].Value is not ({ Number: { } number, Parts: null }, var items))
        {
            return Texts(name)?.FirstOrDefault();
        }

        var numbers = new double[items.Length];
        number.Decode(items.SelectMany(item => item.ToArray()).ToArray(), numbers);
        return new NumberList(numbers, number);
    }

    public string[]? Texts(string name) => Has(name) && values[name].Value is ({ Text: { } decode }, var items)
        ? Array.ConvertAll(items, item => decode(item.ToArray()))
        : null;

    /// <summary>For each dimension, the address of the first scale that is attached to it, if there is one.</summary>
    public long?[]? Scales() => Has("DIMENSION_LIST") && values["DIMENSION_LIST"].Value is ({ Name: Datatype.List }, var lists)
        ? Array.ConvertAll(
            lists, list => file.Sequence(list) is { IsEmpty: false } scales ? new Cursor(file, scales).Address() : (long?)null)
        : null;
}
