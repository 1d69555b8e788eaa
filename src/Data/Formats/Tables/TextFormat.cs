namespace GpIdent.Data;

/// <summary>Tables as text, separated by commas, semicolons, tabs, bars or spaces.</summary>
internal static class TextFormat
{
    private const int OpeningLines = 1000, SampledLines = 300, SampledCharacters = 1 << 18, MostLinesInACell = 50;

    /// <summary>In order of precedence, since a tab or a semicolon is never part of a number.</summary>
    private const string Separators = "\t;|, ";

    /// <summary>Null if the file is not text.</summary>
    public static Contents? Read(string path, ReadOptions options, RunContext context)
    {
        using var file = InputFile.Open(path);
        if (FindSeparator(file) is not { } separator)
        {
            return null;
        }

        if (file.Length > Limits.TableBytes)
        {
            throw new InputException(
                $"It is {Wording.Bytes(file.Length)} of text, and the limit is {Wording.Bytes(Limits.TableBytes)}. "
                + "Save it in a binary format.");
        }

        using var text = TextFile.Open(file);
        var (lines, sheet) = (new LineReader(text), new Sheet { IsSpaceAligned = separator == ' ' });
        while (lines.TryRead(out var line))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var number = lines.Number;
            if (number <= OpeningLines && (line.Length < SampledCharacters / 4 || IsComment(line)))
            {
                sheet.Opening[number] = line.ToString();
            }

            if (!IsComment(line))
            {
                var whole = CellSplitter.IsUnfinished(line, separator) ? Finish(line, lines) : WithoutRemark(line);
                foreach (var cell in new CellSplitter(whole, separator))
                {
                    sheet.Add(cell);
                }

                sheet.EndRow(number);
            }
        }

        var hasCommas = sheet.SettleMarks(suggestsCommas: separator == ';');
        var spelling = separator switch { '\t' => "tabs", ';' => "semicolons", '|' => "bars", ',' => "commas", _ => "spaces" };
        var table = Table.Find(sheet, lines.EndedAbruptly, context);
        return (table is null ? new("", []) : TableShape.Read(table, "", options, context)) with
        {
            Format = $"text separated by {spelling}{(hasCommas ? ", with decimal commas" : "")}",
            EndsAbruptly = lines.EndedAbruptly,
        };
    }

    /// <summary>A line that starts with #, %, ! or //, but not with a spreadsheet's error such as #N/A.</summary>
    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is (['#' or '%' or '!', ..] or ['/', '/', ..]) and var text
        && !(text.IndexOfAny(Separators) is > 0 and var end && NumberText.TryParse(text[..end], out _, out _));

    /// <summary>A line without the comment that follows its last number.</summary>
    private static ReadOnlySpan<char> WithoutRemark(ReadOnlySpan<char> line)
    {
        var mark = line.IndexOf('#');
        var isRemark = mark > 1 && char.IsWhiteSpace(line[mark - 1]) && line[(mark + 1)..] is [' ' or >= 'a', ..];
        return isRemark && line[..mark].TrimEnd() is [.., >= '0' and <= '9'] values && !values.Contains('"') ? values : line;
    }

    private static string Finish(ReadOnlySpan<char> first, LineReader lines)
    {
        var (joined, start) = (first.ToString(), lines.Number);
        while (joined.AsSpan().Count('"') % 2 == 1)
        {
            joined = lines.Number < start + MostLinesInACell && lines.TryRead(out var next)
                ? $"{joined} {next}"
                : throw new InputException(
                    $"Line {start} opens a quotation mark that is never closed. Close or remove it, "
                    + "or check that the file is not cut off.");
        }

        return joined;
    }

    /// <summary>The separator that splits the first lines into the most rows of values of one width. Null if they are not text.</summary>
    private static char? FindSeparator(Stream file)
    {
        using var text = TextFile.Open(file);
        var opening = new char[SampledCharacters];
        var characters = opening.AsSpan(0, text.ReadBlock(opening));
        var controls = 0;
        foreach (var letter in characters[..Math.Min(characters.Length, 4096)])
        {
            controls += char.IsControl(letter) && !char.IsWhiteSpace(letter) ? 1 : 0;
        }

        if (controls > 1 + (Math.Min(characters.Length, 4096) / 100))
        {
            return null;
        }

        var lines = characters.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !IsComment(line) && line.AsSpan().ContainsAnyInRange('0', '9')).Take(SampledLines).ToList();
        var scores = Separators.Select(separator => Score(lines, separator)).ToList();
        return Separators[scores.FindIndex(score => score >= 0.9 * scores.Max())];
    }

    private static double Score(List<string> lines, char separator)
    {
        var byWidth = new Dictionary<int, double>();
        foreach (var line in lines)
        {
            var (cells, values, blanks) = (0, 0, 0);
            foreach (var cell in new CellSplitter(WithoutRemark(line), separator))
            {
                var mayBeTime = cells < 8 && cell.ContainsAny(":-/");
                values += NumberText.TryParse(cell, out _, out _) || (mayBeTime && TimeText.IsTime(cell.ToString())) ? 1 : 0;
                blanks += cell.IsEmpty ? 1 : 0;
                cells++;
            }

            // Rows of one separator may differ in width, but only spaces cannot show which cell is lacking.
            var key = separator == ' ' ? cells : 0;
            byWidth[key] = byWidth.GetValueOrDefault(key) + (cells > 1 && values > 0 ? (double)values / (cells - blanks) : 0);
        }

        return byWidth.Values.DefaultIfEmpty().Max();
    }
}
