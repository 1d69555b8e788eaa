using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;

namespace GpIdent.Data;

/// <summary>Excel workbooks, .xlsx and .xls. Each worksheet is read like a text table.</summary>
internal static class ExcelFormat
{
    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Contents Read(string path, ReadOptions options, RunContext context)
    {
        // The library asks for Windows-1252 by number even when it does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = InputFile.Open(path);
        var tables = ReadSheets(file, context.Cancellation).Select(sheet => Table.Find(sheet, false, context)).OfType<Table>()
            .Where(table => table.Rows.Count > 1 || table.Columns.Count > 2).ToList();
        var sheets = tables.ConvertAll(table => TableShape.Read(table, tables.Count > 1 ? table.Sheet.Name : "", options, context));
        var main = sheets.MaxBy(sheet =>
            (options.Fields.Any(name => sheet.Find(name).Count > 0),
                sheet.Variables.Sum(variable => variable.IsNumeric ? variable.Size : 0)));
        return (main ?? new("", [])) with { Format = "Excel workbook", Variables = [.. sheets.SelectMany(sheet => sheet.Variables)] };
    }

    private static List<Sheet> ReadSheets(Stream file, CancellationToken cancellation)
    {
        var (sheets, fileBytes, cells) = (new List<Sheet>(), file.Length, 0.0);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(file);
            do
            {
                var sheet = new Sheet { Name = reader.Name ?? "" };
                for (var line = 1; reader.Read(); line++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    AddRow(reader, sheet, line);
                    Limits.RequireUnpackable("The workbook", (cells + sheet.CellCount) * sizeof(double), fileBytes);
                }

                sheet.SettleMarks(suggestsCommas: false);
                sheets.Add(sheet);
                cells += sheet.CellCount;
            }
            while (reader.NextResult());
        }
        catch (Exception failure) when (failure is not (InputException or OperationCanceledException))
        {
            throw new InvalidDataException($"it cannot be read as a workbook ({Wording.Printable(failure.Message.TrimEnd('.'))})", failure);
        }

        return sheets;
    }

    private static void AddRow(IExcelDataReader reader, Sheet sheet, int line)
    {
        var width = reader.FieldCount;
        while (width > 0 && reader.IsDBNull(width - 1))
        {
            width--;
        }

        for (var column = 0; column < width; column++)
        {
            var cell = reader.GetValue(column);
            if (cell is double or int)
            {
                sheet.Add(Convert.ToDouble(cell, CultureInfo.InvariantCulture));
                continue;
            }

            // A time of day is stored as a date on Excel's day zero.
            sheet.Add(cell switch
            {
                DateTime date => date.ToString(date.Year < 1900 ? "HH:mm:ss.fff" : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
                TimeSpan span => string.Create(CultureInfo.InvariantCulture, $"{(int)span.TotalHours}:{span:mm\\:ss\\.fff}"),
                _ => Convert.ToString(cell, CultureInfo.InvariantCulture).AsSpan().Trim(),
            });
        }

        sheet.EndRow(line);
    }
}
