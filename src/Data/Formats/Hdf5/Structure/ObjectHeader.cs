namespace GpIdent.Data.Hdf5;

/// <summary>The kinds of message that are read, by their numbers in the specification.</summary>
internal enum Message
{
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Attribute = 12,
    Continuation = 16,
    SymbolTable = 17,
    AttributeInfo = 21,
}

/// <summary>The messages that describe a group, a data set or a named type.</summary>
internal sealed class ObjectHeader
{
    private const int SharedFlag = 2;

    private readonly List<(Message Kind, bool IsShared, ReadOnlyMemory<byte> Body)> messages = [];

    public ObjectHeader(Hdf5File file, long address)
    {
        (File, Address) = (file, address);
        var head = file.Near(address, 48);
        var isOld = head.Byte() == 1;
        var flags = isOld ? 0 : head.Expect("HDR\u0002"u8).Byte();
        var size = isOld
            ? head.Skip(7).Word()
            : head.Skip(((flags & 32) != 0 ? 16 : 0) + ((flags & 16) != 0 ? 4 : 0)).Number(1 << (flags & 3));
        var blocks = new Queue<Cursor>(
            [isOld ? file.At(address + 16, size) : file.At(address, head.Position + size + sizeof(uint)).Skip(head.Position).Verified()]);
        var (prefix, total) = (isOld ? 8 : (flags & 4) != 0 ? 6 : 4, size);
        while (blocks.TryDequeue(out var block))
        {
            while (block.Remaining >= prefix)
            {
                var fields = block.Part(prefix);
                var (kind, body) = ((Message)fields.Number(isOld ? 2 : 1), block.Take(fields.Short()));
                messages.Add((kind, (fields.Byte() & SharedFlag) != 0, body));
                if (kind == Message.Continuation)
                {
                    var pointer = new Cursor(file, body);
                    var next = file.At(pointer.Address(), pointer.Length());
                    blocks.Enqueue((total += next.Remaining) > file.Bytes
                        ? throw new InvalidDataException("it refers to itself without end")
                        : isOld ? next : next.Expect("OCHK"u8).Verified());
                }
            }
        }
    }

    public Hdf5File File { get; }

    public long Address { get; }

    public bool IsGroup => Has(Message.SymbolTable) || Has(Message.LinkInfo);

    public bool Has(Message kind) => messages.Exists(message => message.Kind == kind);

    public IEnumerable<Cursor> All(Message kind) => messages.Where(message => message.Kind == kind)
        .Select(message => Resolve(kind, message.IsShared, new Cursor(File, message.Body)));

    public Cursor? Find(Message kind) => All(kind).FirstOrDefault();

    public Cursor Get(Message kind) => Find(kind) ?? throw new InvalidDataException($"its {kind} message is lacking");

    /// <summary>A message's body. A shared one, such as a named type, lies in another object's header.</summary>
    public Cursor Resolve(Message kind, bool isShared, Cursor body)
    {
        if (!isShared)
        {
            return body;
        }

        var (version, place) = (body.Byte(), body.Byte());
        if (version == 3 && place == 1)
        {
            throw new NotSupportedException("it is described in a table of shared messages. Save it without that option");
        }

        var owner = File.Object(body.Skip(version == 1 ? 6 + File.LengthSize : 0).Address());
        return new(File, owner.messages.Find(message => message.Kind == kind && !message.IsShared).Body);
    }

    /// <summary>The messages of a kind, whether they are in the header or have moved to the heap that another message names.</summary>
    /// <param name="kind">Links or attributes.</param>
    public IEnumerable<Cursor> Listed(Message kind)
    {
        var isLink = kind == Message.Link;
        var info = Find(isLink ? Message.LinkInfo : Message.AttributeInfo);
        var address = info?.Skip((info.Skip(1).Byte() & 1) == 0 ? 0 : isLink ? 8 : 2).Address() ?? Cursor.Undefined;
        if (address == Cursor.Undefined)
        {
            return All(kind);
        }

        var heap = new FractalHeap(File, address);
        return BTrees.Records(File, info!.Address()).Select(record => heap.Get(isLink ? record.Skip(4) : record.Part(8)));
    }
}
