using System.Globalization;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace GpIdent.Data;

/// <summary>A Parquet table. Its columns go into a sheet, so that it is understood exactly as the same table in text would be.</summary>
internal static class ParquetFormat
{
    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Contents Read(string path, long fileBytes, ReadOptions options, RunContext context)
    {
        using var file = InputFile.Open(path);
        RequireFooter(file);
        var unread = new List<Variable>();
        var sheet = Guard(() => ToSheet(ReadColumns(file, fileBytes, unread, context.Cancellation), context.Cancellation));
        var contents = Table.Find(sheet, false, context) is { } table ? TableShape.Read(table, "", options, context) : new("", []);
        return contents with { Format = "Parquet", Variables = [.. contents.Variables, .. unread] };
    }

    /// <summary>The file ends with its description, the length of that, and its signature again.</summary>
    private static void RequireFooter(FileStream file)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.ASCII, leaveOpen: true);
        file.Position = Math.Max(0, file.Length - 8);
        if (reader.ReadUInt32() > file.Length || !reader.ReadBytes(4).AsSpan().SequenceEqual("PAR1"u8))
        {
            throw new EndOfStreamException();
        }
    }

    /// <summary>The library reports the faults of a file with exceptions of every kind.</summary>
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InputException or OperationCanceledException or InvalidDataException))
        {
            var cause = Wording.Printable(failure.Message.TrimEnd('.'));
            throw failure is NotSupportedException or NotImplementedException
                ? new NotSupportedException($"it is stored in a way that is not read ({cause}). Save it with the default options", failure)
                : new InvalidDataException($"its Parquet structure cannot be read ({cause})", failure);
        }
    }

    private static List<Column> ReadColumns(FileStream file, long fileBytes, List<Variable> unread, CancellationToken cancellation)
    {
        var reader = ParquetReader.CreateAsync(file, leaveStreamOpen: true, cancellationToken: cancellation).GetAwaiter().GetResult();
        var (groups, fields) = (reader.Metadata!.RowGroups, reader.Schema.GetDataFields());
        var rows = groups.Sum(group => (double)Math.Max(0, group.NumRows));
        Limits.RequireShallow("", 0, fields.Length);
        Limits.RequireRoom("The table", rows * fields.Length, arrays: 2);
        Limits.RequireUnpackable("The table", rows * fields.Length * sizeof(double), fileBytes);
        Limits.RequireUnpackable(
            "The table",
            groups.SelectMany(group => group.Columns).Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0)),
            fileBytes);
        var notes = PandasNotes.Parse(reader.CustomMetadata.GetValueOrDefault("pandas"));
        List<Column> columns = notes.Range is var (name, start, step)
            ? [new(name, [.. Enumerable.Range(0, (int)rows).Select(row => start + (row * step))])]
            : [];
        foreach (var field in fields.OrderBy(field => (uint)notes.Index.IndexOf(field.Name)))
        {
            var heading = field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : string.Join('.', field.Path.ToList());
            try
            {
                var column = new Column(heading, new double[(int)rows]) { Tick = notes.Ticks.GetValueOrDefault(field.Name) };
                columns.Add(field.MaxRepetitionLevel == 0
                    ? Guard(() => column.Fill(reader, field, cancellation))
                    : throw new NotSupportedException("its cells are lists. Save the table with one number in each cell"));
            }
            catch (Exception failure) when (Variable.IsOwnFault(failure))
            {
                unread.Add(new Variable(field.Path.FirstPart ?? "", [(long)rows], "", null).Unreadable(failure));
            }
        }

        if (notes is { HeadingsName: { } across } && columns is [{ Heading: not "" } side, _, ..]
            && columns.Skip(1).All(column => NumberText.TryParse(column.Heading, out _, out _)))
        {
            columns[0] = side with { Heading = $"{side.Heading}\\{across}" };
        }

        return columns;
    }

    private static Sheet ToSheet(List<Column> columns, CancellationToken cancellation)
    {
        var sheet = new Sheet();
        columns.ForEach(column => sheet.Add(column.Heading.AsSpan().Trim()));
        sheet.EndRow(1);
        for (var row = 0; columns.Count > 0 && row < columns[0].Cells.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var column in columns)
            {
                if (column.Texts.Count > 0 && column.Cells[row] is >= 0 and var number)
                {
                    sheet.Add(column.Texts[(int)number].AsSpan().Trim());
                }
                else
                {
                    // The sheet keeps its texts in the spare bits of NaN.
                    sheet.Add(double.IsNaN(column.Cells[row]) ? double.NaN : column.Cells[row]);
                }
            }

            sheet.EndRow(row + 2);
        }

        sheet.SettleMarks(suggestsCommas: false);
        return sheet;
    }

    /// <summary>A column's cells: numbers, or else the places of its texts. A null is NaN.</summary>
    private sealed record Column(string Heading, double[] Cells)
    {
        private readonly Dictionary<object, int> places = [];

        public List<string> Texts { get; } = [];

        /// <summary>The seconds in a tick, if it holds durations.</summary>
        public double Tick { get; init; }

        public Column Fill(ParquetReader reader, DataField field, CancellationToken cancellation)
        {
            var tick = field is TimeDataField time
                ? time.Precision switch { TimeUnitPrecision.Millis => 1e-3, TimeUnitPrecision.Micros => 1e-6, _ => 1e-9 }
                : Tick;
            double Whole(long value) => tick == 0 ? value : value / Math.Round(1 / tick);
            for (int number = 0, first = 0; number < reader.RowGroupCount; number++)
            {
                using var group = reader.OpenRowGroupReader(number);
                var cells = Cells.AsSpan(first, (int)group.RowCount);
                first += cells.Length;
                if (cells.IsEmpty)
                {
                    continue;
                }

                if (group.GetMetadata(field)?.MetaData?.NumValues != cells.Length)
                {
                    throw new InvalidDataException("a column has another length than the table");
                }

                using var data = group.ReadRawColumnDataBaseAsync(field, cancellation).AsTask().GetAwaiter().GetResult();
                var isRead = Copy<double>(data, field, cells, value => value) || Copy<float>(data, field, cells, value => value)
                    || Copy<long>(data, field, cells, Whole) || Copy<int>(data, field, cells, value => Whole(value))
                    || Copy<short>(data, field, cells, value => value) || Copy<sbyte>(data, field, cells, value => value)
                    || Copy<ulong>(data, field, cells, value => value) || Copy<uint>(data, field, cells, value => value)
                    || Copy<ushort>(data, field, cells, value => value) || Copy<byte>(data, field, cells, value => value)
                    || Copy<decimal>(data, field, cells, value => (double)value) || Copy<bool>(data, field, cells, value => PlaceOf(value))
                    || Copy<DateTime>(data, field, cells, value => PlaceOf(value))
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
}
