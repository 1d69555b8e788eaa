namespace GpIdent.Data;

/// <summary>The rows of a text file or worksheet at eight bytes a cell: a number, or a NaN whose spare bits point to a text.</summary>
internal sealed class Sheet
{
    private const int BlockBits = 14, BlockMask = (1 << BlockBits) - 1;
    private const long TextBits = 0x7FFC_0000_0000_0000;

    // Blocks, since a list that doubles would hold three times the cells at its peak.
    private readonly List<double[]> blocks = [];
    private readonly List<int> starts = [0], lines = [], pointGroups = [], commaGroups = [];
    private readonly List<(string Text, bool IsTime)> texts = [("", false)];
    private readonly Dictionary<string, int> textNumbers = new() { [""] = 0 };
    private bool hasPoints, hasCommas;

    /// <summary>The name of the worksheet.</summary>
    public string Name { get; init; } = "";

    /// <summary>Whether cells were split at spaces, so that an empty one cannot be seen.</summary>
    public bool IsSpaceAligned { get; init; }

    /// <summary>The first lines as they are in the file, comments included, by line number.</summary>
    public Dictionary<int, string> Opening { get; } = [];

    public int RowCount => lines.Count;

    public int CellCount { get; private set; }

    /// <summary>A cell. Those past the end of a row are empty.</summary>
    public double this[int row, int column] => column < Width(row) ? Cell(starts[row] + column) : BitConverter.Int64BitsToDouble(TextBits);

    public static bool IsEmpty(double cell) => BitConverter.DoubleToInt64Bits(cell) == TextBits;

    /// <summary>Whether a cell is a number, or a word for a missing one.</summary>
    public static bool IsNumber(double cell) => BitConverter.DoubleToInt64Bits(cell) < TextBits;

    public bool IsTime(double cell) => !IsNumber(cell) && Entry(cell).IsTime;

    public bool IsValue(double cell) => IsNumber(cell) || Entry(cell).IsTime;

    public bool IsText(double cell) => !IsValue(cell) && !IsEmpty(cell);

    public string TextOf(double cell) =>
        IsNumber(cell) ? cell.ToString("R", System.Globalization.CultureInfo.InvariantCulture) : Entry(cell).Text;

    public int Width(int row) => starts[row + 1] - starts[row];

    /// <summary>A row's line in the file, from 1.</summary>
    public int Line(int row) => lines[row];

    public double[] Row(int row) => [.. Enumerable.Range(starts[row], Width(row)).Select(index => Cell(index))];

    public void Add(double value)
    {
        if ((CellCount & BlockMask) == 0 && CellCount >> BlockBits == blocks.Count)
        {
            Limits.RequireRoom("The table", CellCount + (double)BlockMask);
            blocks.Add(new double[BlockMask + 1]);
        }

        Cell(CellCount++) = value;
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        if (NumberText.TryParse(cell, out var value, out var mark))
        {
            (hasPoints, hasCommas) = (hasPoints || mark == Mark.Point, hasCommas || mark == Mark.Comma);
            if ((mark == Mark.CommaOrGroup && !hasCommas) || (mark == Mark.PointOrGroup && !hasPoints))
            {
                (mark == Mark.CommaOrGroup ? commaGroups : pointGroups).Add(CellCount);
            }

            Add(value);
            return;
        }

        if (!textNumbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var number))
        {
            var text = cell.ToString();
            textNumbers[text] = number = texts.Count;
            texts.Add((text, TimeText.IsTime(text)));
        }

        Add(BitConverter.Int64BitsToDouble(TextBits + number));
    }

    /// <summary>Closes a row, and drops it if all its cells are empty.</summary>
    public void EndRow(int line)
    {
        var end = CellCount;
        while (end > starts[^1] && IsEmpty(Cell(end - 1)))
        {
            end--;
        }

        if (end == starts[^1])
        {
            CellCount = end;
            return;
        }

        starts.Add(CellCount);
        lines.Add(line);
    }

    /// <summary>Once all rows are in, decides from the other numbers what 1,234 and 1.234 mean.</summary>
    /// <param name="suggestsCommas">Whether the separator is one that goes with decimal commas.</param>
    /// <returns>Whether the file has decimal commas.</returns>
    public bool SettleMarks(bool suggestsCommas)
    {
        if (!hasPoints && !hasCommas && commaGroups is [var first, ..] && (!suggestsCommas || pointGroups.Count > 0))
        {
            var row = starts.FindLastIndex(start => start <= first);
            var spelling = Cell(first).ToString("F3", System.Globalization.CultureInfo.InvariantCulture).Replace('.', ',');
            throw new InputException(
                $"Line {Line(row)}: {spelling} is ambiguous, since its comma could mark decimals or thousands. "
                + "Save the numbers with decimal points only.");
        }

        var thousands = hasPoints == hasCommas ? [] : hasPoints ? commaGroups : pointGroups;
        thousands.ForEach(index => Cell(index) = Math.Round(1000 * Cell(index)));
        return hasCommas || (!hasPoints && commaGroups.Count > 0);
    }

    private ref double Cell(int index) => ref blocks[index >> BlockBits][index & BlockMask];

    private (string Text, bool IsTime) Entry(double cell) => texts[(int)(BitConverter.DoubleToInt64Bits(cell) - TextBits)];
}
