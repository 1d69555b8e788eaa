namespace GpIdent.Data.Hdf5;

/// <summary>Where a data set's items are kept.</summary>
internal interface IStorage
{
    /// <summary>All items, with the last dimension varying fastest.</summary>
    Stream Open();

    /// <summary>The values that were decoded from them, with NaN for those that were never written.</summary>
    ValueReader MarkUnwritten(ValueReader values, long valuesPerItem);
}

/// <summary>An array in an HDF5 file.</summary>
internal sealed class Dataset(ObjectHeader header, Dataspace space)
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3;

    public ObjectHeader Header => header;

    public Dataspace Space => space;

    /// <summary>The shape that is read. NetCDF lengthens it along unlimited dimensions, to match the other variables.</summary>
    public long[] Shape { get; } = [.. space.Shape];

    public Attributes Attributes => field ??= new(header);

    public StoredType Type => field ??= Datatype.Parse(header.File, header.Get(Message.Datatype));

    /// <summary>The item that stands where nothing was written.</summary>
    public byte[] Fill
    {
        get
        {
            var message = header.Find(Message.FillValue);
            var isStated = message?.Byte() switch { null => false, < 3 => message.Skip(2).Byte() != 0, _ => (message.Byte() & 32) != 0 };
            return isStated && message!.Word() == Type.Size ? message.Take(Type.Size).ToArray() : new byte[Type.Size];
        }
    }

    /// <exception cref="NotSupportedException">The items are in another file, or compressed in an unknown way.</exception>
    public IStorage Storage => field ??= ReadLayout(header.Get(Message.Layout));

    /// <summary>The array as one variable, or one for each member of its records.</summary>
    public IEnumerable<StoredVariable> Variables(Variable array)
    {
        var storage = Storage;
        Variable Marked(Variable column) => column.Open is { } open
            ? column with { Open = part => storage.MarkUnwritten(open(part), (long)(column.Size / array.Size)) }
            : column;
        return Type.Variables(array, storage.Open).Select(column => column with { Variable = Marked(column.Variable) });
    }

    private IStorage ReadLayout(Cursor layout)
    {
        var version = layout.Byte();
        var (rank, kind) = (version < 3 ? layout.Byte() : 0, layout.Byte());
        layout.Skip(version < 3 ? 5 : 0);
        var bytes = space.Size * Type.Size;
        return kind switch
        {
            _ when header.Has(Message.ExternalFiles) =>
                throw new NotSupportedException("its values are in external files. Copy them into one file with h5repack -l CONTI"),
            Virtual => throw new NotSupportedException("it is a virtual data set. Name its source, or copy it with h5repack -l CONTI"),
            Chunked => new ChunkedStorage(this, layout, version, rank),
            Contiguous => new ContiguousStorage(header.File, layout.Address(), bytes),
            Compact => new CompactStorage(layout.Skip(version < 3 ? 4 * (rank + 1) : 2).Take((long)bytes).ToArray()),
            _ => throw new InvalidDataException("its layout is of no known class"),
        };
    }

    private sealed class CompactStorage(byte[] items) : IStorage
    {
        public Stream Open() => new MemoryStream(items);

        public ValueReader MarkUnwritten(ValueReader values, long valuesPerItem) => values;
    }

    private sealed class ContiguousStorage : IStorage
    {
        private readonly Hdf5File file;
        private readonly long address, bytes;

        public ContiguousStorage(Hdf5File file, long address, double bytes)
        {
            (this.file, this.address, this.bytes) = (file, address, (long)bytes);
            if (address != Cursor.Undefined)
            {
                file.Require(address, bytes);
            }
        }

        public Stream Open() => new Run(file, address, bytes);

        public ValueReader MarkUnwritten(ValueReader values, long valuesPerItem) =>
            address == Cursor.Undefined ? new MappedValues(values, _ => double.NaN) : values;
    }

    /// <summary>Bytes that follow each other in the file, or zeros if they have no address.</summary>
    private sealed class Run(Hdf5File file, long address, long length) : ForwardStream(Null)
    {
        private long done;

        public override int Read(Span<byte> buffer)
        {
            buffer = buffer[..(int)Math.Min(buffer.Length, length - done)];
            if (address == Cursor.Undefined)
            {
                buffer.Clear();
            }
            else
            {
                file.Read(address + done, buffer);
            }

            done += buffer.Length;
            return buffer.Length;
        }
    }
}
