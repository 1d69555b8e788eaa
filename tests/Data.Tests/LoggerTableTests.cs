using System.Globalization;
using static System.FormattableString;

namespace GpIdent.Data.Tests;

/// <summary>Tables as loggers, COMSOL and pandas lay them out. Each holds the same five sensors, read every ten minutes.</summary>
public class LoggerTableTests
{
    private const int Frames = 30;

    private static readonly double[] Depths = [5, 10, 20, 50, 100];
    private static readonly DateTime Start = new(2024, 6, 5, 22, 0, 0);

    private static double Reading(int sensor, int frame) => Math.Round(15 + Samples.Heat(Depths[sensor] / 40, frame / 10.0), 4);

    private static string Readings(int frame) => Each(sensor => Invariant($"{Reading(sensor, frame)}"));

    private static string Each(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, Depths.Length).Select(cell));

    private static string Heads(string format) =>
        Each(i => string.Format(CultureInfo.InvariantCulture, format, Depths[i], i + 1, Depths[i] / 100));

    private static string Stamp(int frame, string format = "yyyy-MM-dd HH:mm:ss") =>
        Start.AddMinutes(10 * frame).ToString(format, CultureInfo.InvariantCulture);

    private static string Rows(Func<int, string> row, int first = 0, int end = Frames) =>
        string.Concat(Enumerable.Range(first, end - first).Select(frame => row(frame) + "\r\n"));

    private static string Dated(int frame) => $"{Stamp(frame)},{Readings(frame)}";

    private static Measurement Observe(string text, string flags = "")
    {
        using var folder = new ScratchFolder();
        return DataFile.Observe([folder.Write("table.csv", text)], Flags.Parse(flags));
    }

    private static void AssertRead(Measurement measurement, double unit = 1)
    {
        var data = measurement.Observations;
        Assert.That(data.Axes[0].Levels.ToArray(), Is.EqualTo(Depths.Select(depth => depth * unit)).Within(1e-12));
        Assert.That(data.Axes[1].Levels.ToArray(), Is.EqualTo(Enumerable.Range(0, Frames).Select(frame => 600.0 * frame)).Within(1e-9));
        Assert.That(
            data.Fields[0].Values.ToArray(), Is.EqualTo(Enumerable.Range(0, 5 * Frames).Select(i => Reading(i / Frames, i % Frames))));
    }

    [TestCase("T_{0}cm", 1)]
    [TestCase("Tsoil{0}CM_Avg", 1)]
    [TestCase("T_{0}_cm", 1)]
    [TestCase("Soil temp ({0} cm)", 1)]
    [TestCase("T-{0}cm [K]", 1)]
    [TestCase("T{1}_{0}cm_30min", 1)]
    [TestCase("T(z={2})", 0.01)]
    [TestCase("T @ depth = {2} m", 0.01)]
    [TestCase("x_{2}", 0.01)]
    [TestCase("\"Temp, °C (LGR S/N: 77, SEN S/N: 10{1}, LBL: {0}cm)\"", 1)]
    public void Positions_are_read_from_headings(string format, double unit)
    {
        var measurement = Observe($"timestamp,{Heads(format)}\n{Rows(Dated)}");
        AssertRead(measurement, unit);
        Assert.That(measurement.Warnings, Is.Empty);
    }

    [TestCase("5 cm,10 cm,200 mm,0.5 m,1 m", 1)]
    [TestCase("T_0p05m,T_0p1m,T_0p2m,T_50cm,T_1m", 0.01)]
    public void Positions_take_the_unit_of_the_first(string headings, double unit) =>
        AssertRead(Observe($"time,{headings}\n{Rows(Dated)}"), unit);

    [Test]
    public void Numbers_that_may_count_the_sensors_are_no_positions([Values("T{1}", "x_{1}", "level_{1}_m")] string format) =>
        Assert.That(() =>
            Observe($"time,{Heads(format)}\n{Rows(Dated)}"), Throws.TypeOf<InputException>().With.Message.Contain("--grid x="));

    [Test]
    public void Numbers_without_a_unit_are_proposed_as_positions()
    {
        var text = $"time,{Heads("T_{0}")}\n{Rows(Dated)}";
        AssertRead(Observe(text, string.Join(' ', Ambiguity.FlagsOf(Assert.Throws<InputException>(() => Observe(text))!)!)));
    }

    [TestCase("time", "yyyyMMddHHmm")]
    [TestCase("TIMESTAMP_END", "yyyyMMddHHmmss")]
    [TestCase("when", "yyyyMMddTHHmmssZ")]
    [TestCase("time", "HHmm")]
    [TestCase("time", "HHmmss")]
    [TestCase("date,time", "yyyyMMdd,HHmm")]
    [TestCase("Date,Hour,Minute", "yyyy-MM-dd,H,m")]
    [TestCase("year,month,day,hour,minute", "yyyy,M,d,H,m")]
    [TestCase("Date Time", "MM/dd/yy hh:mm:ss tt")]
    public void Every_spelling_of_time_gives_seconds(string headings, string format) =>
        AssertRead(Observe($"{headings},{Heads("{0}")}\n{Rows(frame => $"{Stamp(frame, format)},{Readings(frame)}")}"));

    [Test]
    public void Durations_give_seconds([Values("{0} days {1:00}:{2:00}:00", "P{0}DT{1}H{2}M0S")] string format)
    {
        string Since(int frame) => TimeSpan.FromMinutes(1380 + (10 * frame)) is var span
            ? string.Format(CultureInfo.InvariantCulture, format, span.Days, span.Hours, span.Minutes)
            : "";
        AssertRead(Observe($"time,{Heads("{0}")}\n{Rows(frame => $"{Since(frame)},{Readings(frame)}")}"));
    }

    [Test]
    public void A_Campbell_file_keeps_its_record_number_and_supply_out_of_the_field()
    {
        var header = "\"TOA5\",\"Plot\",\"CR300\",\"881\",\"Std.10\",\"CPU:a.CR3\",\"515\",\"Ten\"\r\n"
            + $"\"TIMESTAMP\",\"RECORD\",\"BattV\",\"PTemp_C\",{Heads("\"T_Avg({1})\"")},\"Rain\"\r\n"
            + $"\"TS\",\"RN\",\"Volts\",\"Deg C\",{Heads("\"Deg C\"")},\"mm\"\r\n\"\",\"\",\"Min\",\"Avg\",{Heads("\"Avg\"")},\"Tot\"\r\n";
        string Row(int frame) =>
            Invariant($"\"{Stamp(frame)}\",{900 + frame},{14.9 + (frame % 2 / 10.0)},{Reading(0, frame) + 0.1},{Readings(frame)},15");
        var measurement = Observe(header + Rows(Row, 0, 20) + header + Rows(Row, 16), "--grid x=5,10,20,50,100");
        AssertRead(measurement);
        Assert.That(
            string.Join(' ', measurement.Columns.Select(column => column.Role).Distinct()), Is.EqualTo("Time Counter Other Sensor"));
        Assert.That(measurement.Choices.Select(choice => choice.Value), Has.Some.StartsWith("BattV, PTemp_C, Rain")
            .And.Some.StartsWith("4 frames"));
    }

    [Test]
    public void A_HOBO_file_keeps_its_events_out_of_the_frames([Values("#", "\"#\"")] string counter)
    {
        string Row(int frame) => $"{frame + 1},{Stamp(frame)},{Readings(frame)},,";
        var text =
            $"\"Plot Title: pit\"\r\n{counter},\"Date Time, GMT+01:00\",{Heads("\"Temp, °C (LBL: {0}cm)\"")},Host Connected,End Of File\r\n"
            + Rows(Row, 0, 9) + "10,2024-06-05 23:23:11,,,,,,Logged,\r\n" + Rows(Row, 9) + "31,2024-06-06 02:52:40,,,,,,,Logged\r\n";
        AssertRead(Observe(text));
    }

    [TestCase(",u,u,u,u,u\ndepth,5,10,20,50,100\nt,,,,,")]
    [TestCase("x,5,10,20,50,100\n,u,u,u,u,u\ntime,,,,,")]
    [TestCase("sensor,1,2,3,4,5\ndepth,5,10,20,50,100\ntime,,,,,")]
    [TestCase("Time (s),T1,T2,T3,T4,T5\nDepth,5,10,20,50,100")]
    [TestCase("Time (s),T1,T2,T3,T4,T5\n,5,10,20,50,100")]
    [TestCase("Depth (cm),5,10,20,50,100", "--axes t,x")]
    public void A_header_of_several_rows_names_both_margins(string header, string flags = "") =>
        AssertRead(Observe($"{header}\n{Rows(frame => $"{600 * frame},{Readings(frame)}")}", flags));

    [Test]
    public void A_reset_index_moves_the_name_of_the_times_to_the_upper_row() =>
        AssertRead(Observe($",t,u,u,u,u,u\nx,,{Heads("{0}")}\n{Rows(frame => $"{frame},{600 * frame},{Readings(frame)}")}"));

    [TestCase("Depth (cm),5,10,20,50,100", "Give --axes t,x if each row is a time")]
    [TestCase("a,7,3,9,4,8\nb,5,10,20,50,100", "which row holds the coordinates")]
    public void An_ambiguous_header_is_refused(string header, string expected) => Assert.That(
        () => Observe($"{header}\n{Rows(frame => $"{600 * frame},{Readings(frame)}")}"),
        Throws.TypeOf<InputException>().With.Message.Contain(expected));

    [Test]
    public void A_melted_table_has_its_positions_in_a_column_of_names() => AssertRead(Observe(
        ",timestamp,variable,value\n" + string.Concat(Depths.Select((depth, sensor) =>
            Rows(frame => Invariant($"{(sensor * Frames) + frame},{Stamp(frame)},T_{depth}cm,{Reading(sensor, frame)}"))))));

    [Test]
    public void A_COMSOL_export_has_a_column_for_each_field_and_time([Values(",", "  ", " ")] string separator, [Values] bool isPlane)
    {
        var frames = Enumerable.Range(0, Frames).ToList();
        string Line(IEnumerable<string> place, Func<int, string> cells) =>
            string.Join(separator, place.Take(isPlane ? 2 : 1).Concat(frames.Select(cells)));
        var text = "% Model:   rod.mph\n% Nodes:   5\n% Length unit:  cm\n% "
            + Line(["X", "Y"], frame => $"c1 (mol/m^3) @ t={600 * frame}{separator}c2 (mol/m^3) @ t={600 * frame}") + "\n"
            + string.Concat(Depths.Select((depth, i) => Line([$"{depth}", $"{i * i % 3}"],
                frame => Invariant($"{Reading(i, frame)}{separator}{-Reading(i, frame)}")) + "\n"));
        var data = Observe(text).Observations;
        var readings = data.Fields[0].Values.ToArray();
        Assert.That(string.Concat(data.Axes.Select(axis => axis.Name)), Is.EqualTo(isPlane ? "xyt" : "xt"));
        Assert.That(readings, Is.EqualTo(readings.Select((_, i) =>
            Reading(Array.IndexOf(Depths, data.Fields[0].Coordinates[0].Span[i]), (int)data.Fields[0].Coordinates[^1].Span[i] / 600))));
        Assert.That(data.Fields[1].Values.ToArray(), Has.Length.EqualTo(5 * Frames).And.EqualTo(readings.Select(value => -value)));
    }

    [Test]
    public void Several_sets_of_like_columns_are_refused_with_a_pattern_that_reads_one()
    {
        var text = $"time,{Heads("VWC_{1}_1,T_{1}_1").Replace("T_4", "T__4", StringComparison.Ordinal)}\n"
            + Rows(frame => $"{Stamp(frame)},{Each(i => Invariant($"0.{(frame * frame * 7) + i},{Reading(i, frame)}"))}");
        var flags = Ambiguity.FlagsOf(Assert.Throws<InputException>(() => Observe(text))!)!;
        Assert.That(flags, Is.EqualTo(new[] { "--columns", "T_*_1" }));
        AssertRead(Observe(text, $"{string.Join(' ', flags)} --grid x=5,10,20,50,100"));
    }

    [TestCase("surface,T1,T2,T3,T4,Vin")]
    [TestCase("top,upper,middle,lower,bottom,Battery")]
    public void A_column_that_only_looks_like_a_sensor_is_taken_with_a_warning(string headings)
    {
        var measurement = Observe($"time,{headings}\n{Rows(frame => Dated(frame) + ",3.3")}", "--grid x=5,10,20,50,100");
        AssertRead(measurement);
        Assert.That(measurement.Warnings.Single().Code, Is.EqualTo("columns"));
    }

    [Test]
    public void A_sensor_without_a_position_is_left_out_with_a_warning()
    {
        var measurement = Observe($"time,{Heads("{0}")},base\n{Rows(frame => Invariant($"{Dated(frame)},{Reading(4, frame) - 0.1}"))}");
        AssertRead(measurement);
        Assert.That(measurement.Warnings.Single().Message, Does.StartWith("These columns were left out").And.Contain(": base."));
    }

    [Test]
    public void A_column_beside_the_sensors_can_be_an_input()
    {
        var measurement =
            Observe($"time,Power,{Heads("{0}")}\n{Rows(frame => $"{Stamp(frame)},{frame / 8},{Readings(frame)}")}", "--input Power");
        AssertRead(measurement);
        Assert.That(
            measurement.Observations.Fields[1].Values.ToArray(), Is.EqualTo(Enumerable.Range(0, 5 * Frames).Select(i => i % Frames / 8)));
    }

    [Test]
    public void A_zone_takes_the_changes_of_the_clock_out(
        [Values("2024-03-30 23:00", "2024-10-26 23:00")] string start,
            [Values("wide", "by time", "by sensor", "newest first")] string layout)
    {
        // The clocks of Berlin change at 01:00 universal time, on these Sundays.
        var (first, isSpring) = (DateTime.Parse(start, CultureInfo.InvariantCulture), start.Contains("-03-", StringComparison.Ordinal));
        string Local(int frame) => TimeText.Spell(first.AddMinutes(10 * frame).AddHours(frame < 12 == isSpring ? 1 : 2));
        string Point(int sensor, int frame) => Invariant($"{Depths[sensor]},{Local(frame)},{Reading(sensor, frame)}");
        var text = layout switch
        {
            "wide" => $"time,{Heads("{0}")}\n{Rows(frame => $"{Local(frame)},{Readings(frame)}")}",
            "newest first" => $"time,{Heads("{0}")}\n{Rows(row => $"{Local(Frames - 1 - row)},{Readings(Frames - 1 - row)}")}",
            "by time" => "x,time,u\n" + Rows(i => Point(i % 5, i / 5), 0, 5 * Frames),
            _ => "x,time,u\n" + Rows(i => Point(i / Frames, i % Frames), 0, 5 * Frames),
        };
        AssertRead(Observe(text, "--time-zone Europe/Berlin"));
        Assert.That(Observe(text, $"--time-zone Europe/Berlin --crop t={Local(24).Replace(' ', 'T')}:")
            .Observations.Axes[1].Start, Is.EqualTo(14_400));
        Assert.That(
            isSpring ? Observe(text).Warnings.Single().Message : Assert.Throws<InputException>(() => Observe(text))!.Message,
            Does.Contain("--time-zone"));
    }

    [Test]
    public void A_quoted_heading_may_hold_quotation_marks_separators_and_line_breaks()
    {
        var text = "x,t,\"2\"\" probe, \"\"new\"\"\nrun\",other\n0,0,1,9\n1,0,2,8\n0,1,3,7\n1,1,4,5\n";
        using var folder = new ScratchFolder();
        var data = DataFile.Read(folder.Write("table.csv", text), new() { Fields = ["2\" probe, \"new\" run"] }).Trajectory;
        Assert.That(data["u"].Values.ToArray(), Is.EqualTo(new[] { 1, 3, 2, 4 }));
    }
}
