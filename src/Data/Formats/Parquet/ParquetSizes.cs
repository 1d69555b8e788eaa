using Parquet.Meta;

namespace GpIdent.Data;

/// <summary>
/// Checks the sizes that a Parquet file claims, since the library takes the memory for them before it reads. They stand in structures
/// that are written in Thrift's compact protocol.
/// </summary>
internal sealed class ParquetSizes(FileStream file)
{
    private const int True = 1, False = 2, Byte = 3, Long = 6, Double = 7, Binary = 8, List = 9, Set = 10, Struct = 12;

    /// <summary>A page of this size is believed even where its column states a smaller total.</summary>
    private const int UsualPageBytes = 8 << 20;

    // The fields of a page's header. Those of the structures inside it count on from 100 times their own number.
    private const int UnpackedSize = 2, PackedSize = 3, Values = 501, DictionaryValues = 701, NewValues = 801;

    private readonly long length = file.Length;
    private readonly Dictionary<long, long> integers = [];

    /// <summary>The file ends with its description, the length of that, and its signature again.</summary>
    public void CheckFooter()
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.ASCII, leaveOpen: true);
        file.Position = Math.Max(0, length - 8);
        var start = length - 8 - reader.ReadUInt32();
        file.Position = start >= 0 && reader.ReadBytes(4).AsSpan().SequenceEqual("PAR1"u8) ? start : throw new EndOfStreamException();
        Pass(Struct, field: 0, depth: 0);
    }

    public void CheckPages(ColumnMetaData column)
    {
        var start = column.DictionaryPageOffset is > 0 and var first ? Math.Min(first, column.DataPageOffset) : column.DataPageOffset;
        file.Position = Within(start, length);
        for (long values = 0; values < column.NumValues;)
        {
            integers.Clear();
            Pass(Struct, field: 0, depth: 0);
            var unpacked = Within(integers.GetValueOrDefault(UnpackedSize), Math.Max(column.TotalUncompressedSize, UsualPageBytes));
            var end = file.Position + Within(integers.GetValueOrDefault(PackedSize), length - file.Position);
            Within(integers.GetValueOrDefault(DictionaryValues), unpacked);
            values += Within(integers.GetValueOrDefault(Values) + integers.GetValueOrDefault(NewValues), column.NumValues - values);
            if (column.Codec == CompressionCodec.SNAPPY && !integers.ContainsKey(NewValues))
            {
                Within(Unsigned(), unpacked);
            }

            file.Position = end;
        }
    }

    private static long Within(long claim, long most) =>
        claim >= 0 && claim <= most ? claim : throw new InvalidDataException("a part of it claims an impossible size");

    private int Next() => file.ReadByte() is >= 0 and var next ? next : throw new EndOfStreamException();

    private long Unsigned()
    {
        long number = 0;
        for (int shift = 0, digit = 128; digit >= 128; shift += 7)
        {
            digit = Next();
            number |= (long)(digit & 127) << (int)Within(shift, 63);
        }

        return number;
    }

    private long Signed()
    {
        var number = Unsigned();
        return (number >>> 1) ^ -(number & 1);
    }

    /// <summary>Moves past a value, and notes the integers near the top.</summary>
    private void Pass(int type, long field, int depth)
    {
        Within(depth, Limits.Nesting);
        switch (type)
        {
            case True or False or Byte or Double or Binary:
                file.Seek(type switch { Double => 8, Binary => Within(Unsigned(), length - file.Position), _ => 1 }, SeekOrigin.Current);
                break;
            case > Byte and <= Long:
                integers[depth <= 2 ? field : 0] = Signed();
                break;
            case List or Set:
                var head = Next();
                for (var left = Within(head >> 4 == 15 ? Unsigned() : head >> 4, length - file.Position); left > 0; left--)
                {
                    Pass(head & 15, field: 0, depth + 1);
                }

                break;
            case Struct:
                for (long id = 0; Next() is not 0 and var tag;)
                {
                    // A member that is true or false is all in its tag.
                    id = tag >> 4 == 0 ? Signed() : id + (tag >> 4);
                    if ((tag & 15) is not (True or False))
                    {
                        Pass(tag & 15, (100 * field) + id, depth + 1);
                    }
                }

                break;
            default: throw new InvalidDataException("its Parquet structure has a field of no known type");
        }
    }
}
