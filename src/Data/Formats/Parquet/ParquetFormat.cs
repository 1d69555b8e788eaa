using System.Runtime.CompilerServices;
using Parquet;

namespace GpIdent.Data;

/// <summary>A Parquet table. Its columns go into a sheet, so that it is understood exactly as the same table in text would be.</summary>
internal static class ParquetFormat
{
    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Contents Read(string path, long fileBytes, ReadOptions options, RunContext context)
    {
        using var file = InputFile.Open(path);
        new ParquetSizes(file).CheckFooter();
        var unread = new List<Variable>();
        var sheet = Guard(() => ToSheet(ReadColumns(file, fileBytes, unread, context.Cancellation), context.Cancellation));
        var contents = Table.Find(sheet, false, context) is { } table ? TableShape.Read(table, "", options, context) : new("", []);
        return contents with { Format = "Parquet", Variables = [.. contents.Variables, .. unread] };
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

    private static (List<string[]>, List<ParquetColumn>) ReadColumns(
        FileStream file, long fileBytes, List<Variable> unread, CancellationToken cancellation)
    {
        var reader = ParquetReader.CreateAsync(file, leaveStreamOpen: true, cancellationToken: cancellation).GetAwaiter().GetResult();

        // The library refuses a whole file for a column of half-precision numbers, but reads them as bytes.
        var halves = reader.Metadata!.Schema.FindAll(element => element.LogicalType?.FLOAT16 is not null);
        halves.ForEach(element => element.LogicalType = null);
        var (groups, fields) = (reader.Metadata.RowGroups, reader.Schema.GetDataFields());
        var rows = groups.Sum(group => (double)Math.Max(0, group.NumRows));
        Limits.RequireShallow("", 0, fields.Length);
        Limits.RequireRoom("The table", rows * fields.Length, arrays: 2);
        Limits.RequireUnpackable("The table", rows * fields.Length * sizeof(double), fileBytes);
        Limits.RequireUnpackable(
            "The table",
            groups.SelectMany(group => group.Columns).Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0)),
            fileBytes);
        var notes = PandasNotes.Parse(reader.CustomMetadata.GetValueOrDefault("pandas"));
        var durations = ArrowDurations.In(reader.CustomMetadata.GetValueOrDefault("ARROW:schema"));
        List<ParquetColumn> columns = notes.Range is var (name, start, step)
            ? [new(name, [.. Enumerable.Range(0, (int)rows).Select(row => start + (row * step))])]
            : [];

        // Columns of raw bytes, such as identifiers and geometries, hold no measurements.
        var wanted = fields.Where(field => halves.Contains(field.SchemaElement!)
            || (field.ClrType != typeof(Guid) && field.ClrType != typeof(ReadOnlyMemory<byte>)));
        foreach (var field in wanted.OrderBy(field => (uint)notes.Index.IndexOf(field.Name)))
        {
            var heading = field.Name.StartsWith("__index_level_", StringComparison.Ordinal) ? "" : string.Join('.', field.Path.ToList());
            try
            {
                var column = new ParquetColumn(heading, new double[(int)rows])
                {
                    TicksPerSecond = durations.GetValueOrDefault(field.Name, 1),
                    IsHalf = halves.Contains(field.SchemaElement!),
                };
                columns.Add(field.MaxRepetitionLevel == 0
                    ? Guard(() => column.Fill(reader, field, new ParquetSizes(file), cancellation))
                    : throw new NotSupportedException("its cells are lists. Save the table with one number in each cell"));
            }
            catch (Exception failure) when (Variable.IsOwnFault(failure))
            {
                unread.Add(new Variable(field.Path.FirstPart ?? "", [(long)rows], "", null).Unreadable(failure));
            }
        }

        return (notes.Header([.. columns.Select(column => column.Heading)]), columns);
    }

    private static Sheet ToSheet((List<string[]> Header, List<ParquetColumn> Columns) table, CancellationToken cancellation)
    {
        var (sheet, columns, line) = (new Sheet(), table.Columns, 0);
        foreach (var headings in table.Header)
        {
            Array.ForEach(headings, heading => sheet.Add(heading.AsSpan().Trim()));
            sheet.EndRow(++line);
        }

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

            sheet.EndRow(++line);
        }

        sheet.SettleMarks(suggestsCommas: false);
        return sheet;
    }
}
