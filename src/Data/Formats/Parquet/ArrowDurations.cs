using System.Buffers.Binary;
using System.Text;

namespace GpIdent.Data;

/// <summary>
/// Parquet stores durations as plain integers. pandas and Polars note their unit in an Arrow schema, which is a FlatBuffer in base 64.
/// </summary>
internal sealed class ArrowDurations(byte[] bytes)
{
    private const int DurationType = 18, Milliseconds = 1;

    // The numbers of the members that lead from the message to each column's unit.
    private const int Schema = 2, Columns = 1, Name = 0, TypeCode = 2, Type = 3, Unit = 0;

    /// <summary>The ticks in a second, by the name of each column of durations.</summary>
    public static Dictionary<string, double> In(string? schema) =>
        schema is null ? [] : new ArrowDurations(Convert.FromBase64String(schema)).Read();

    private Dictionary<string, double> Read()
    {
        // The message follows its length, and since Arrow 0.15 a marker before that.
        var message = Follow(Integer(0) == -1 ? 8 : 4);
        var (columns, rates) = (Follow(Member(Follow(Member(message, Schema)), Columns)), new Dictionary<string, double>());
        for (var i = 1; i <= Integer(columns); i++)
        {
            var column = Follow(columns + (4 * i));
            if (bytes[Member(column, TypeCode)] == DurationType)
            {
                var (name, unit) = (Follow(Member(column, Name)), Member(Follow(Member(column, Type)), Unit));
                rates[Encoding.UTF8.GetString(bytes, name + 4, Integer(name))] = Math.Pow(1000, unit < 0 ? Milliseconds : Short(unit));
            }
        }

        return rates;
    }

    private int Integer(int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

    private int Short(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));

    private int Follow(int at) => at + Integer(at);

    /// <summary>Where a table's member is. -1 for one that is left out because it has its default value.</summary>
    private int Member(int table, int number)
    {
        var (offsets, slot) = (table - Integer(table), 4 + (2 * number));
        return slot < Short(offsets) && Short(offsets + slot) is > 0 and var offset ? table + offset : -1;
    }
}
