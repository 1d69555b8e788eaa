namespace GpIdent.Data;

/// <summary>The numbers in some columns of a table, row by row.</summary>
internal sealed class CellValues(Table table, int[] columns) : ValueReader
{
    private int row, column;

    public override void Read(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = table.Number(table.Rows[row], columns[column]);
            (row, column) = column + 1 == columns.Length ? (row + 1, 0) : (row, column + 1);
        }
    }
}
