using System.Globalization;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;

namespace GpIdent.Data;

/// <summary>A column's cells: numbers, or else the places of its texts. A null is NaN.</summary>
internal sealed record ParquetColumn(string Heading, double[] Cells)
{
    private readonly Dictionary<object, int> places = [];

    public List<string> Texts { get; } = [];

    /// <summary>1 unless it holds durations.</summary>
    public double TicksPerSecond { get; init; }

    /// <summary>Whether its bytes are half-precision numbers.</summary>
    public bool IsHalf { get; init; }

    public ParquetColumn Fill(ParquetReader reader, DataField field, ParquetSizes sizes, CancellationToken cancellation)
    {
        var rate = field switch
        {
            { SchemaElement.ConvertedType: ConvertedType.TIME_MILLIS } or TimeDataField { Precision: TimeUnitPrecision.Millis } => 1e3,
            { SchemaElement.ConvertedType: ConvertedType.TIME_MICROS } or TimeDataField { Precision: TimeUnitPrecision.Micros } => 1e6,
            TimeDataField => 1e9,
            _ => TicksPerSecond,
        };
        double Whole(long value) => value / rate;
        for (int number = 0, first = 0; number < reader.RowGroupCount; number++)
        {
            using var group = reader.OpenRowGroupReader(number);
            var cells = Cells.AsSpan(first, (int)group.RowCount);
            first += cells.Length;
            if (cells.IsEmpty)
            {
                continue;
            }

            sizes.CheckPages(group.GetMetadata(field)?.MetaData is { } stored && stored.NumValues == cells.Length
                ? stored
                : throw new InvalidDataException("a column has another length than the table"));
            using var data = group.ReadRawColumnDataBaseAsync(field, cancellation).AsTask().GetAwaiter().GetResult();
            var isRead = Copy<double>(data, field, cells, value => value) || Copy<float>(data, field, cells, value => value)
                || Copy<long>(data, field, cells, Whole) || Copy<int>(data, field, cells, value => Whole(value))
                || Copy<short>(data, field, cells, value => value) || Copy<sbyte>(data, field, cells, value => value)
                || Copy<ulong>(data, field, cells, value => value) || Copy<uint>(data, field, cells, value => value)
                || Copy<ushort>(data, field, cells, value => value) || Copy<byte>(data, field, cells, value => value)
                || Copy<decimal>(data, field, cells, value => (double)value) || Copy<bool>(data, field, cells, value => PlaceOf(value))
                || Copy<DateTime>(data, field, cells, value => PlaceOf(value))
                || (IsHalf && Copy<ReadOnlyMemory<byte>>(data, field, cells, value => (double)BitConverter.ToHalf(value.Span)))
                || Copy<ReadOnlyMemory<char>>(data, field, cells, value => PlaceOf(value.ToString()));
            if (!isRead)
            {
                throw new NotSupportedException("its cells are no numbers, times or texts");
            }
        }

        return this;
    }

    /// <summary>Only the values that are not null are stored. False if they are of another type.</summary>
    private static bool Copy<T>(RawColumnData data, DataField field, Span<double> cells, Func<T, double> convert)
        where T : struct
    {
        if (data is not RawColumnData<T> typed)
        {
            return false;
        }

        var values = typed.Values;
        var levels = field.MaxDefinitionLevel > 0 ? typed.DefinitionLevels : [];
        for (int row = 0, next = 0; row < cells.Length; row++)
        {
            cells[row] = levels.IsEmpty || levels[row] == field.MaxDefinitionLevel ? convert(values[next++]) : double.NaN;
        }

        return true;
    }

    private int PlaceOf(object value)
    {
        if (places.TryAdd(value, Texts.Count))
        {
            Texts.Add(value is DateTime date
                ? date.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
                    + (date.Kind == DateTimeKind.Utc ? "Z" : "")
                : $"{value}");
        }

        return places[value];
    }
}
