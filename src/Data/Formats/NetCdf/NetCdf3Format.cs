using System.Buffers.Binary;
using System.Text;

namespace GpIdent.Data;

/// <summary>NetCDF's classic formats: CDF-1, CDF-2 with 64-bit offsets, and CDF-5 with 64-bit counts too.</summary>
internal sealed class NetCdf3Format(Stream file, int version)
{
    private const int DimensionsTag = 10, VariablesTag = 11, AttributesTag = 12, TextType = 2;

    public static bool IsHeader(ReadOnlySpan<byte> head) => head is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];

    public static Contents Read(string path)
    {
        using var file = InputFile.Open(path);
        var magic = new byte[4];
        file.ReadExactly(magic);
        return new Contents("NetCDF-3", new NetCdf3Format(file, magic[3]).ReadVariables(path));
    }

    private static double Padded(double bytes) => 4 * Math.Ceiling(bytes / 4);

    private static NumberType TypeOf(long code) => code switch
    {
        1 or TextType => new(NumberKind.Signed, 1, true),
        3 or 4 or 10 => new(NumberKind.Signed, code == 3 ? 2 : code == 4 ? 4 : 8, true),
        5 or 6 => new(NumberKind.Float, code == 5 ? 4 : 8, true),
        7 or 8 or 9 or 11 => new(NumberKind.Unsigned, code == 11 ? 8 : 1 << (int)(code - 7), true),
        _ => throw new InvalidDataException($"the header has the unknown type {code}"),
    };

    private List<Variable> ReadVariables(string path)
    {
        var records = ReadInteger(version == 5 ? 8 : 4);
        var dimensions = ReadList(DimensionsTag, () => (Name: ReadName(), Length: ReadCount()));
        ReadAttributes();
        var entries = ReadList(VariablesTag, () => ReadEntry(dimensions));

        // A lone record variable is the one case without padding between records.
        var inRecords = entries.FindAll(entry => entry.IsRecord);
        var recordBytes = inRecords is [var lone] ? lone.Bytes : inRecords.Sum(entry => Padded(entry.Bytes));
        if (records is -1 or uint.MaxValue && recordBytes > 0)
        {
            // A file that was streamed does not state its number of records.
            records = (long)((file.Length - inRecords.Min(entry => entry.Start)) / recordBytes);
        }

        return entries.ConvertAll(entry =>
        {
            var (count, type) = (entry.IsRecord ? Math.Max(0, records) : 1, TypeOf(entry.Type));
            long[] shape = entry.IsRecord ? [count, .. entry.Shape[1..]] : entry.Shape;
            if (entry.Start < 0 || (count > 0 && !(entry.Start + ((count - 1) * recordBytes) + entry.Bytes <= file.Length)))
            {
                throw new InvalidDataException(
                    $"the header claims {Wording.Shape(shape)} values ({Wording.Bytes(count * entry.Bytes)}) for "
                    + $"{Wording.Printable(entry.Name)}, which end past the file's {Wording.Bytes(file.Length)}");
            }

            Stream Open() => new Records(InputFile.Open(path), entry.Start, (long)entry.Bytes, (long)recordBytes, count);
            var stored = entry.Type == TextType ? new("text", 1) { Text = Encoding.UTF8.GetString } : StoredType.Of(type);
            var (variable, number) = stored.Variables(new(entry.Name, shape, "", null) { Dimensions = entry.Dimensions }, Open).Single();
            return CfConventions.Apply(variable, number, entry.Attributes.GetValueOrDefault, isNetCdf: true);
        });
    }

    private Entry ReadEntry(List<(string Name, long Length)> dimensions)
    {
        var name = ReadName();
        var rank = ReadCount();
        var own = Enumerable.Range(0, rank <= 1024 ? (int)rank : throw new InvalidDataException($"a variable claims {rank} dimensions"))
            .Select(_ => ReadCount() is var id && id < dimensions.Count
                ? dimensions[(int)id]
                : throw new InvalidDataException("a variable has an unknown dimension"))
            .ToList();
        var (attributes, type) = (ReadAttributes(), ReadInteger(4));

        // The stated size is skipped, since it overflows for large variables.
        ReadInteger(version == 5 ? 8 : 4);
        return new(name, [.. own.Select(dimension => dimension.Name)], [.. own.Select(dimension => dimension.Length)], attributes, type,
            ReadInteger(version == 1 ? 4 : 8));
    }

    private Dictionary<string, object> ReadAttributes() => ReadList(AttributesTag, () =>
    {
        var (name, code, count) = (ReadName(), ReadInteger(4), ReadCount());
        var bytes = ReadBytes((double)count * TypeOf(code).Size);
        if (code == TextType)
        {
            return KeyValuePair.Create(name, (object)Encoding.UTF8.GetString(bytes));
        }

        var values = new double[count];
        TypeOf(code).Decode(bytes, values);
        return KeyValuePair.Create(name, (object)new NumberList(values, TypeOf(code)));
    }).DistinctBy(attribute => attribute.Key).ToDictionary();

    private List<T> ReadList<T>(int tag, Func<T> readItem)
    {
        var (found, count) = (ReadInteger(4), ReadCount());
        return (found == tag || (found, count) == (0, 0)) && count <= Limits.Variables
            ? [.. Enumerable.Range(0, (int)count).Select(_ => readItem())]
            : throw new InvalidDataException($"the header has no valid list at byte {file.Position}");
    }

    private string ReadName() => Encoding.UTF8.GetString(ReadBytes(ReadCount()));

    private byte[] ReadBytes(double count)
    {
        var bytes = count <= Math.Min(file.Length - file.Position, 1 << 24)
            ? new byte[(int)Padded(count)]
            : throw new EndOfStreamException();
        file.ReadExactly(bytes);
        return bytes[..(int)count];
    }

    private long ReadCount() =>
        ReadInteger(version == 5 ? 8 : 4) is var count and >= 0 ? count : throw new InvalidDataException("the header has a negative count");

    private long ReadInteger(int size)
    {
        Span<byte> bytes = stackalloc byte[size];
        file.ReadExactly(bytes);
        return size == 4 ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadInt64BigEndian(bytes);
    }

    private sealed record Entry(
        string Name, string[] Dimensions, long[] Shape, Dictionary<string, object> Attributes, long Type, long Start)
    {
        public bool IsRecord => Shape is [0, ..];

        /// <summary>The size of one record, or of all values if there are no records.</summary>
        public double Bytes => Shape.Skip(IsRecord ? 1 : 0).Aggregate((double)TypeOf(Type).Size, (size, length) => size * length);
    }

    /// <summary>One variable's share of each record, as a stream of its own.</summary>
    private sealed class Records(Stream source, long start, long size, long spacing, long count) : ForwardStream(source)
    {
        public override int Read(Span<byte> buffer)
        {
            if (Position >= size * count)
            {
                return 0;
            }

            var (record, within) = Math.DivRem(Position, size);
            Source.Position = start + (record * spacing) + within;
            return base.Read(buffer[..(int)Math.Min(buffer.Length, size - within)]);
        }
    }
}
