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
        H5DataTypeClass.FloatingPoint => new NumberType(NumberKind.Float, type.Size, Hdf5Internals.IsBigEndian(type)),
        H5DataTypeClass.FixedPoint =>
            new NumberType(type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned, type.Size, Hdf5Internals.IsBigEndian(type)),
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

        var bytes = Hdf5Internals.BytesOf(attribute);
        var count = attribute.Space.Dimensions.Aggregate(1.0, (size, length) => size * length);
        var values = new double[(int)Math.Min(count, bytes.Length / number.Size)];
        number.Decode(bytes.AsSpan(0, values.Length * number.Size), values);
        return values;
    }

    public static ValueReader Open(IH5Dataset dataset, Variable variable, NumberType number, int offset)
    {
        var (size, chunk) = (dataset.Type.Size, dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks : []);
        if (offset < 0 || offset + number.Size > size || size > SlabBytes
            || chunk.Aggregate((double)size, (bytes, length) => bytes * length) > int.MaxValue)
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
        catch (Exception failure) when (failure is not InputException)
        {
            // The library calls itself through reflection, which wraps what it throws.
            var root = failure.GetBaseException();
            var cause = root is OperationCanceledException ? throw root : root.Message;
            throw cause.Contains("Could not find filter", StringComparison.OrdinalIgnoreCase)
                ? new InputException(
                    $"It is compressed in a way that cannot be read. Save it with gzip, LZF or no compression. ({cause})", failure)
                : new InvalidDataException($"its HDF5 structure cannot be read ({Wording.Printable(cause.TrimEnd('.'))})", failure);
        }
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
