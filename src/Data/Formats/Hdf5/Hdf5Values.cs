using System.Reflection;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Filters;
using PureHDF.Selections;

namespace GpIdent.Data;

/// <summary>Reads the numbers of HDF5 datasets and attributes as raw bytes, since the library does not convert between types.</summary>
internal static class Hdf5Values
{
    private const int SlabBytes = 4 << 20;

    static Hdf5Values() => H5Filter.Register(new LzfFilter());

    public static NumberType? NumberOf(IH5DataType type) => (type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new NumberType(NumberKind.Float, type.Size, IsBigEndian(type)),
        H5DataTypeClass.FixedPoint => new NumberType(type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned, type.Size, IsBigEndian(type)),
        H5DataTypeClass.Enumerated => NumberOf(type.Enumeration.BaseType),
        _ => null,
    }) is { IsSupported: true } number ? number : null;

    /// <summary>An attribute as a string or an array of doubles. Null if it is neither.</summary>
    public static object? Of(IH5Attribute attribute)
    {
        if (attribute.Space.Type == H5DataspaceType.Null)
        {
            return null;
        }

        if (NumberOf(attribute.Type) is not { } number)
        {
            var isText = attribute.Type.Class == H5DataTypeClass.String
                || (attribute.Type.Class == H5DataTypeClass.VariableLength && attribute.Type.VariableLength.BaseType.Size == 1);
            return isText ? attribute.Read<string[]>().FirstOrDefault() : null;
        }

        byte[] Raw<T>()
            where T : unmanaged
        {
            var items = new T[Math.Min(attribute.Space.Dimensions.Aggregate(1UL, (count, length) => count * length), SlabBytes)];
            attribute.Read(items, memoryDims: [(ulong)items.Length]);
            return MemoryMarshal.AsBytes(items.AsSpan()).ToArray();
        }

        var bytes = number.Size switch { 1 => Raw<byte>(), 2 => Raw<ushort>(), 4 => Raw<uint>(), 8 => Raw<ulong>(), _ => [] };
        var values = new double[bytes.Length / number.Size];
        number.Decode(bytes, values);
        return values;
    }

    public static ValueReader Open(IH5Dataset dataset, Variable variable, NumberType number, int offset)
    {
        var (size, chunk) = (dataset.Type.Size, dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks : []);
        if (offset < 0 || offset + number.Size > size || size > SlabBytes || chunk.Aggregate((double)size, (bytes, length) => bytes * length) > int.MaxValue)
        {
            throw new InvalidDataException($"{variable.Name} has an impossible type or chunk");
        }

        return new BinaryValues(new Slabs(dataset, chunk is [> 0 and var rows, ..] ? rows : 1), number, size, offset);
    }

    /// <summary>The library reports every fault of a file as a plain exception.</summary>
    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OperationCanceledException))
        {
            var cause = failure.GetBaseException().Message;
            throw cause.Contains("Could not find filter", StringComparison.OrdinalIgnoreCase)
                ? new InputException($"It is compressed in a way that cannot be read. Save it with gzip, LZF or no compression. ({cause})", failure)
                : new InvalidDataException($"its HDF5 structure cannot be read ({Wording.Printable(cause.TrimEnd('.'))})", failure);
        }
    }

    /// <summary>The library neither converts the byte order nor shows it, so it is taken from the message that the library parsed.</summary>
    private static bool IsBigEndian(IH5DataType type)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        static object? Property(object? owner, string name) => owner?.GetType().GetProperty(name, Any)?.GetValue(owner);
        var message = type.GetType().GetFields(Any).FirstOrDefault(field => field.FieldType.Name == "DatatypeMessage")?.GetValue(type);
        return Property(Property(message, "BitField"), "ByteOrder")?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new InvalidDataException("the byte order of its numbers is unknown"),
        };
    }

    /// <summary>A dataset's bytes, fetched in slabs of whole chunks so that none is unpacked twice.</summary>
    private sealed class Slabs(IH5Dataset dataset, ulong chunkRows) : ForwardStream(Null)
    {
        private readonly ulong[] shape = dataset.Space.Dimensions;
        private byte[] slab = [];
        private ulong nextRow;
        private int taken;

        public override int Read(Span<byte> buffer)
        {
            if (taken == slab.Length && nextRow < shape.FirstOrDefault(1UL))
            {
                (slab, taken) = (Guard(Fetch), 0);
            }

            var count = Math.Min(buffer.Length, slab.Length - taken);
            slab.AsSpan(taken, count).CopyTo(buffer);
            taken += count;
            return count;
        }

        private byte[] Fetch()
        {
            if (shape.Length == 0)
            {
                nextRow = 1;
                return dataset.Read<byte[]>();
            }

            var rowBytes = shape.Skip(1).Aggregate((ulong)dataset.Type.Size, (bytes, length) => bytes * length);
            var (starts, blocks) = (new ulong[shape.Length], (ulong[])shape.Clone());
            (starts[0], blocks[0]) = (nextRow, Math.Min(shape[0] - nextRow, chunkRows * Math.Max(1, SlabBytes / (rowBytes * chunkRows))));
            nextRow += blocks[0];
            var bytes = (ulong)slab.Length == blocks[0] * rowBytes ? slab : new byte[blocks[0] * rowBytes];
            dataset.Read(bytes, new HyperslabSelection(shape.Length, starts, blocks), memoryDims: blocks);
            return bytes;
        }
    }
}
