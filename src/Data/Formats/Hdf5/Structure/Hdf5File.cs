namespace GpIdent.Data.Hdf5;

/// <summary>An HDF5 file's superblock and bytes. No read takes more memory than the file has bytes to fill.</summary>
internal sealed class Hdf5File
{
    private readonly Dictionary<long, ObjectHeader> objects = [];
    private readonly Dictionary<long, Dictionary<long, ReadOnlyMemory<byte>>> collections = [];
    private readonly FileStream stream;
    private readonly long origin;

    /// <param name="stream">The file, which stays the caller's.</param>
    /// <param name="origin">Where its superblock is. Addresses count from there.</param>
    /// <param name="cancellation">Stops any read.</param>
    public Hdf5File(FileStream stream, long origin, CancellationToken cancellation)
    {
        (this.stream, this.origin, Bytes, Cancellation) = (stream, origin, stream.Length, cancellation);
        var block = Near(0, 256).Skip(Signature.Length);
        var version = block.Byte();
        (AddressSize, LengthSize) = (block.Skip(version < 2 ? 4 : 0).Byte(), block.Byte());
        if (version > 3 || AddressSize is not (2 or 4 or 8) || LengthSize is not (2 or 4 or 8))
        {
            throw new InvalidDataException("its HDF5 superblock is of no known kind");
        }

        var end = block.Skip((version switch { 0 => 9, 1 => 13, _ => 1 }) + (2 * AddressSize)).Address();
        if (end > Bytes)
        {
            throw new InvalidDataException($"its header claims {Wording.Bytes(end)}, but it has only {Wording.Bytes(Bytes)}");
        }

        Root = block.Skip(version < 2 ? AddressSize + LengthSize : 0).Address();
        if (version >= 2)
        {
            block.Verify();
        }
    }

    public long Bytes { get; }

    public CancellationToken Cancellation { get; }

    public int AddressSize { get; }

    public int LengthSize { get; }

    /// <summary>The address of the root group.</summary>
    public long Root { get; }

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>Where the superblock is: at the start, or after a user block such as MATLAB's. Null if the file is not HDF5.</summary>
    public static long? FindOrigin(string path)
    {
        using var file = InputFile.Open(path);
        Span<byte> head = stackalloc byte[Signature.Length];
        for (long start = 0; start < file.Length; start = Math.Max(512, 2 * start))
        {
            if (head[..RandomAccess.Read(file.SafeFileHandle, head, start)].SequenceEqual(Signature))
            {
                return start;
            }
        }

        return null;
    }

    public void Require(long address, double count)
    {
        if (address < 0 || count < 0 || count > (double)Bytes - origin - address)
        {
            throw new InvalidDataException("it refers to bytes past its end");
        }
    }

    public void Read(long address, Span<byte> target)
    {
        Cancellation.ThrowIfCancellationRequested();
        Require(address, target.Length);
        for (int done = 0, count; done < target.Length; done += count)
        {
            count = RandomAccess.Read(stream.SafeFileHandle, target[done..], origin + address + done) is > 0 and var read
                ? read
                : throw new EndOfStreamException();
        }
    }

    /// <summary>The bytes of one of the file's own structures.</summary>
    public byte[] Read(long address, long count)
    {
        Require(address, count);
        var bytes = count <= Limits.StructureBytes
            ? new byte[count]
            : throw new InvalidDataException($"an HDF5 structure claims to be {Wording.Bytes(count)} long");
        Read(address, bytes);
        return bytes;
    }

    public Cursor At(long address, long count) => new(this, Read(address, count));

    /// <summary>For a structure whose length is not known before it is read.</summary>
    public Cursor Near(long address, int most) => At(address, Math.Clamp(Bytes - origin - address, 0, most));

    public ObjectHeader Object(long address) =>
        objects.TryGetValue(address, out var known) ? known : objects[address] = new ObjectHeader(this, address);

    /// <summary>The content of a variable-length item, which lies in the global heap.</summary>
    public ReadOnlyMemory<byte> Sequence(ReadOnlyMemory<byte> item)
    {
        var fields = new Cursor(this, item);
        var (count, address, index) = (fields.Word(), fields.Address(), fields.Word());
        if (count == 0)
        {
            return default;
        }

        if (!collections.TryGetValue(address, out var members))
        {
            var heap = At(address, Near(address, 16).Expect("GCOL"u8).Skip(4).Length()).Skip(16);
            for (members = []; heap.Remaining >= 16 && heap.Short() is > 0 and var number;)
            {
                var size = heap.Skip(6).Part(8).Length();
                members[number] = heap.Take(size);
                heap.Skip(Math.Min(heap.Remaining, -size & 7));
            }

            collections[address] = members;
        }

        return members.TryGetValue(index, out var bytes) ? bytes : throw new InvalidDataException("a text or list is not in its heap");
    }
}
