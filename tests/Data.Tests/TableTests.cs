using System.Globalization;

namespace GpIdent.Data.Tests;

/// <summary>Spellings and faults of text tables.</summary>
public class TableTests
{
    private const string Rows = "0,0,1\n1,0,2\n2,0,3\n0,1,4\n1,1,5\n2,1,6\n0,2,7\n1,2,8\n2,2,9\n";

    private static Recording Read(string text, string flags = "")
    {
        using var folder = new ScratchFolder();
        return DataFile.Read(folder.Write("table.csv", text), Flags.Parse(flags));
    }

    [TestCase("1.0D-3", 1e-3)]
    [TestCase("-.5d+2", -50)]
    [TestCase("0.25-101", 0.25e-101)]
    [TestCase("−1,5E2", -150)]
    [TestCase("+3.", 3)]
    [TestCase("－０．０５", -0.05)]
    [TestCase("1,234.5", 1234.5)]
    [TestCase("1.234,5", 1234.5)]
    [TestCase("1.234.567", 1234567)]
    [TestCase("1\u00A0234,5", 1234.5)]
    [TestCase("12'345", 12345)]
    [TestCase("#N/A", double.NaN)]
    [TestCase("*******", double.NaN)]
    public void A_number_is_read_however_it_is_spelt(string text, double expected)
    {
        Assert.That(NumberText.TryParse(text, out var value, out _));
        Assert.That(value, Is.EqualTo(expected));
    }

    [Test]
    public void What_is_not_one_number_is_refused(
        [Values("1,2,3", "1 2", "0 100", "1.2.3", "5%", "1e", "2024-01-02", "12:30", "0x10", "e5", "1,")] string text) =>
        Assert.That(NumberText.TryParse(text, out _, out _), Is.False);

    [TestCase("1,234", "0.5", 1234)]
    [TestCase("1,234", "0,5", 1.234)]
    [TestCase("1.234", "0,5", 1234)]
    [TestCase("1.234", "0.5", 1.234)]
    public void The_other_numbers_tell_thousands_from_decimals(string cell, string other, double expected) =>
        Assert.That(Read($"x\tt\tu\n0\t0\t{cell}\n1\t0\t{other}\n0\t1\t2\n1\t1\t3\n").Trajectory["u"].Values.Span[0], Is.EqualTo(expected));

    [TestCase("2024-02-28|2024-02-29|2024-03-01", 86_400)]
    [TestCase("12/02/2024|13/02/2024|14/02/2024", 86_400)]
    [TestCase("2/12/24|2/13/24|2/14/24", 86_400)]
    [TestCase("01.02.2024|02.02.2024|03.02.2024", 86_400)]
    [TestCase("01/02/2024 11:00 AM|01/02/2024 12:00 PM|01/02/2024 1:00 PM", 3600)]
    [TestCase("2024-03-31T01:00+01:00|2024-03-31T03:00+02:00|2024-03-31T02:00Z", 3600)]
    [TestCase("\"Jan 31, 2024\"|\"Feb 1, 2024\"|\"Feb 2, 2024\"", 86_400)]
    [TestCase("01/02/2024 23:00|02/02/2024 00:00|02/02/2024 01:00", 3600)]
    [TestCase("23:30|00:00|00:30", 1800)]
    [TestCase("00:59.5|01:00.0|01:00.5", 0.5)]
    public void Dates_and_clock_times_become_seconds(string times, double step)
    {
        var data = Read("x,time,u\n" + string.Concat(times.Split('|').Select((time, i) => $"0,{time},{i}\n1,{time},{i + 5}\n"))).Trajectory;
        Assert.That(data.Grid.Time, Is.EqualTo(new Axis("t", 0, step, 3)));
        Assert.That(data["u"].Values.ToArray(), Is.EqualTo(new[] { 0, 1, 2, 5, 6, 7 }));
    }

    [TestCase("x,t,u\n" + Rows + "1,1,6\n", "repeated coordinates: line 6 and line 11 are both at x = 1, t = 1")]
    [TestCase("x,t,u\n0,3,abc\n" + Rows, "Line 2, column 3: \"abc\" is not a number")]
    [TestCase("x,t,u\n" + Rows + "0,3,1O\n", "Line 11, column 3: \"1O\" is not a number")]
    [TestCase("x,t,u\n0,3,1\nl,3,1\n" + Rows, "Line 3, column 1: \"l\" is not a number")]
    [TestCase("x,t,u\nca. 0,3,1\n" + Rows, "Line 2, column 1: \"ca. 0\" is not a number")]
    [TestCase("x,t,u\n#REF!,3,1\n" + Rows, "x is missing at line 2")]
    [TestCase("x,0,1,two,3,4\n0,1,2,3,4,5\n1,2,3,4,5,6\n2,3,4,5,6,7\n", "Column 4 is headed \"two\"")]
    [TestCase("x,t,u\n0,3,1\n,3,1\n" + Rows, "x is missing at line 3")]
    [TestCase("x,t,u\n" + Rows + "0,3", "cut off or damaged: its last line has 2 of 3 cells")]
    [TestCase("x,t,u\n" + Rows + "0,3,1", "cut off or damaged: it stops in the middle of line 11, 2 rows short")]
    [TestCase("x t u\n0 0 1\n1 0\n0 1 3\n1 1 4\n", "Line 3 has 2 cells where the others have 3")]
    [TestCase("a,b,c\n" + Rows, "--grid x=COLUMN --grid t=COLUMN")]
    [TestCase("x,t,u\n", "text with no table of numbers")]
    [TestCase("x,t,u\n0,0,1\n1,0,2\n2,0,3\n", "t has 1 distinct value")]
    [TestCase("x,t,u\n0.1,0,1\n1.2,0,2\n0.3,1,3\n1.4,1,4\n", "do not lie on a grid")]
    [TestCase("x\tt\tu\n0\t0\t1,234\n1\t0\t2\n0\t1\t2\n1\t1\t3\n", "Line 2: 1,234 is ambiguous")]
    [TestCase("x,t,u\n0,01/02/2024,1\n1,01/02/2024,2\n0,02/02/2024,3\n1,02/02/2024,4\n", "\"01/02/2024\" are ambiguous")]
    public void A_fault_is_named_with_its_place(string text, string expected) =>
        Assert.That(() => Read(text), Throws.TypeOf<InputException>().With.Message.Contain(expected));

    [Test]
    public void A_row_of_units_may_have_dashes() =>
        Assert.That(Read("x,t,u\n-,-,-\n" + Rows).Trajectory["u"].Values.ToArray(), Is.EqualTo(new[] { 1, 4, 7, 2, 5, 8, 3, 6, 9 }));

    [Test]
    public void Empty_cells_and_absent_rows_are_counted_as_missing()
    {
        var grid = Samples.Ring(32, 21);
        var lines = Samples.Evaluate(grid, at => Samples.Heat(at[0], at[1])).Select((value, point) => point == 100 ? "" : string.Create(
            CultureInfo.InvariantCulture,
            $"{grid.Axes[0][point / 21]},{grid.Time[point % 21]},{(point == 0 ? "" : point == 300 ? "NA" : value)}\n"));
        var recording = Read("x,t,u\n" + string.Concat(lines));
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(new[] { 0, 100, 300 }));
        Assert.That(recording.Warnings.Single().Message, Does.StartWith("3 of 672 values"));
    }

    [Test]
    public void The_culture_does_not_matter()
    {
        var usual = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "~");
        try
        {
            CultureInfo.CurrentCulture = odd;
            var data = Read("x\\t,0,0.5,1\n-1.5,1,2,3\n-1,4,5,6.5\n-0.5,7,8,9\n").Trajectory;
            Assert.That((data.Grid.Axes[0].Start, data.Grid.Time.Step, data["u"].Values.Span[5]), Is.EqualTo((-1.5, 0.5, 6.5)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Test]
    public void A_measured_table_with_thirteen_columns_is_read()
    {
        var path = Repository.Shared("data/CellDensity_20.csv");
        var recording = DataFile.Read(path, Flags.Parse("--grid x=Position --grid t=Time --field AvgDens"));
        Assert.That(recording.Trajectory.Grid.Axes, Is.EqualTo(new[] { new Axis("x", 25, 50, 38), new Axis("t", 0, 12, 5) }));
        Assert.That(recording.Trajectory["u"].Values[..5].ToArray(), Is.EqualTo(new[] { 1.25e-3, 1.33e-3, 1.68e-3, 1.78e-3, 2.06e-3 }));
        Assert.That(recording.Warnings, Is.Empty);
        Assert.That(() => DataFile.Read(path), Throws.TypeOf<InputException>().With.Message.Contain("--field"));
    }
}
