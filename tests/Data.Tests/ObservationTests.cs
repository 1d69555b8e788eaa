using static System.FormattableString;

namespace GpIdent.Data.Tests;

/// <summary>Values stay at the points where they were measured, however few and uneven those are.</summary>
public class ObservationTests
{
    private static readonly double[] Depths = [0.05, 0.1, 0.2, 0.35, 0.6, 1], Times = [.. Enumerable.Range(0, 40).Select(i => 0.05 * i)];

    private static double Exact(double[] at) => Samples.Heat(at[..^1].Select((along, axis) => (axis + 1) * along).Sum(), at[^1]);

    private static string LongTable(IEnumerable<double[]> points) => (points.First().Length == 2 ? "x,t,u\n" : "x,y,t,u\n")
        + string.Concat(points.Select(at => string.Join(',', at.Append(Exact(at)).Select(cell => Invariant($"{cell:R}"))) + "\n"));

    private static List<double[]> Lattice(double[] x, double[] t) =>
        [.. x.SelectMany(position => t.Select(time => new[] { position, time }))];

    private static Measurement Observe(string text, string flags = "")
    {
        using var folder = new ScratchFolder();
        return DataFile.Observe([folder.Write("table.csv", text)], Flags.Parse(flags));
    }

    private static void AssertHolds(Observations data, IEnumerable<double[]> points)
    {
        var field = data.Fields.Single();
        var read = Enumerable.Range(0, field.Values.Length).Select(i => field.Coordinates.Select(along => along.Span[i]).ToArray())
            .ToList();
        static string Spell(double[] at) => string.Join(' ', at.Select(along => Invariant($"{along:F9}")));
        Assert.That(read.Select(Spell).Order(), Is.EqualTo(points.Select(Spell).Order()));
        Assert.That(field.Values.ToArray(), Is.EqualTo(read.Select(Exact)).Within(1e-12));
    }

    [Test]
    public void Every_sampling_gives_its_own_points(
        [Values("sensors", "round depths", "log times", "dropouts", "thinned", "anywhere", "plane", "sensors on a plane",
            "refined")] string kind)
    {
        var random = new Random(1);
        double[] even = [.. Enumerable.Range(0, 60).Select(i => 0.1 * i)];
        double[] Anywhere(int axes) => [.. Enumerable.Range(0, axes).Select(_ => 2 * random.NextDouble())];
        List<double[]> points = kind switch
        {
            "sensors" => Lattice(Depths, Times),
            "round depths" => Lattice([0.1, 0.2, 0.4, 0.5, 0.7], Times),
            "log times" => Lattice(even, [.. Enumerable.Range(0, 12).Select(i => 0.01 * Math.Pow(1.6, i))]),
            "dropouts" => Lattice(Depths, Times).FindAll(at => at[1] < 0.1 + (1.5 * at[0] * at[0])),
            "thinned" => Lattice(even, Times).FindAll(_ => random.NextDouble() < 0.1),
            "anywhere" => [.. Enumerable.Range(0, 300).Select(_ => Anywhere(2))],
            "plane" => [.. Enumerable.Range(0, 300).Select(_ => Anywhere(3))],
            "sensors on a plane" =>
                [.. Enumerable.Range(0, 9).Select(_ => Anywhere(2)).SelectMany(at => Times.Select(t => new[] { at[0], at[1], t }))],
            _ => [.. Lattice(even[..20], even[..20]).SelectMany(at => Times[..5].Select(t => new[] { at[0], at[1], t }))
                .Where(at => at[0] + at[1] < 1 + at[2] || Math.Round(10 * at[0]) % 3 + Math.Round(10 * at[1]) % 3 == 0)],
        };
        var measurement = Observe(LongTable(points));
        AssertHolds(measurement.Observations, points);
        Assert.That(measurement.Warnings, Is.Empty);
    }

    [TestCase(2, 100)]
    [TestCase(3, 60)]
    public void Scattered_points_may_meet_once_they_are_rounded(int axes, int levels)
    {
        var random = new Random(3);
        var points = Enumerable.Range(0, 2000).Select(_ => Enumerable.Range(0, axes).Select(_ => random.Next(levels) / 50.0).ToArray());
        var rows = points.Select((at, i) => string.Join(',', at.Append(Exact(at) + (1e-9 * i)).Select(cell => Invariant($"{cell:R}"))));
        var data = Observe((axes == 2 ? "x,t,u\n" : "x,y,t,u\n") + string.Join('\n', rows)).Observations;
        Assert.That((data.Axes.Count, data.Fields.Single().Values.Length), Is.EqualTo((axes, 2000)));
    }

    [Test]
    public void Scattered_points_without_a_header_take_the_axes_of_the_flag()
    {
        var random = new Random(4);
        var points = Enumerable.Range(0, 100).Select(_ => new[] { random.NextDouble(), random.NextDouble() }).ToList();
        AssertHolds(Observe(LongTable(points)["x,t,u\n".Length..], "--axes x,t").Observations, points);
    }

    [Test]
    public void Repairs_wait_for_a_grid_and_leave_the_measured_values_alone()
    {
        var points = Lattice([.. Enumerable.Range(0, 30).Select(i => 0.1 * i * (1 + (0.01 * i)))], Times);
        points.RemoveAt(333);
        var data = Observe(LongTable(points)).Observations;
        var (first, second) = (new RunContext(), new RunContext());
        Assert.That(data.OnGrid(first), Is.SameAs(data.OnGrid(second)));
        Assert.That(second.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { "uneven-grid", "missing-values" }));
        AssertHolds(data, points);
    }

    [Test]
    public void A_mask_too_large_to_fill_is_refused_only_by_the_grid()
    {
        var grid = Samples.Ring(40, 21);
        using var folder = new ScratchFolder();
        var values = Samples.Evaluate(grid, at => at[0] is > 1 and < 5 ? double.NaN : Exact([at[0], at[1]]));
        var path = folder.Save(("u", grid.Shape(), values), Heat.Vector("x", grid.Axes[0]), Heat.Vector("t", grid.Time));
        var data = DataFile.Observe([path]).Observations;
        AssertHolds(data, Lattice(grid.Axes[0].Coordinates(), grid.Time.Coordinates()).Where(at => at[0] is not (> 1 and < 5)));
        Assert.That(() => data.OnGrid(new()), Throws.TypeOf<InputException>().With.Message.StartWith(path).And.Message.Contain("50%"));
    }

    [Test]
    public void A_crop_keeps_its_ends([Values] bool isScattered)
    {
        var random = new Random(2);
        var points = Lattice([.. Enumerable.Range(0, 60).Select(i => 0.1 * i)], Times)
            .FindAll(_ => !isScattered || random.NextDouble() < 0.2);
        AssertHolds(
            Observe(LongTable(points), "--crop x=0.3:0.7 --crop t=:1.15").Observations,
            points.Where(at => at[0] is > 0.25 and < 0.75 && at[1] < 1.17));
    }

    [TestCase("2024-06-13T23:30:2024-06-14T00:30", 1800, 5400)]
    [TestCase("2024-06-14:", 3600, 7200)]
    [TestCase(":2024-06-13", 0, 1800)]
    [TestCase("2024-06-14:9999-12-31", 3600, 7200)]
    [TestCase("202406132330:202406140000", 1800, 3600)]
    public void A_crop_can_be_in_dates(string range, double start, double end)
    {
        string[] stamps = ["202406132300", "202406132330", "202406140000", "202406140030", "202406140100"];
        var text = "stamp,a,volts,b\n" + string.Concat(stamps.Select((stamp, i) => $"{stamp},{i},12,{i * i}\n"));
        var time = Observe(text, $"--columns a,b --grid x=0,1 --crop t={range}").Observations.Axes[^1];
        Assert.That((time.Start, time.End), Is.EqualTo((start, end)));
    }

    [TestCase("--crop x=2:3", "--crop x=2:3 keeps nothing: x runs from 0.05 to 1")]
    [TestCase("--crop x=0.6:0.1", "Give the low end first")]
    [TestCase("--crop x=0.15:0.25", "keeps only one point")]
    [TestCase("--crop y=0:1", "names the axis y")]
    [TestCase("--crop x=1", "write it like x=0.1:0.6")]
    [TestCase("--crop t=2024-01-01:", "the file has no dates along t")]
    [TestCase("--grid x=1,2,3", "has 3 coordinates")]
    [TestCase("--files each", "give x if each file is one sensor")]
    public void A_wrong_flag_is_named(string flags, string expected) => Assert.That(
        () => Observe(LongTable(Lattice(Depths, Times)), flags), Throws.TypeOf<InputException>().With.Message.Contain(expected));

    [Test]
    public void A_file_for_each_sensor_is_placed_by_the_number_in_its_name()
    {
        using var folder = new ScratchFolder();
        double[] nodes = [10, 2, 9];
        var points = Lattice(nodes, Times).FindAll(at => at[0] != 9 || at[1] < 1);
        string[] files =
        [
            .. nodes.Select(x => folder.Write(Invariant($"run3_V{x}.csv"),
                "#size=40\n" + string.Concat(points.Where(at => at[0] == x).Select(at => Invariant($"{at[1]:R},{Exact(at):R}\n"))))),
        ];
        AssertHolds(DataFile.Observe(files, Flags.Parse("--files x")).Observations, points);
        AssertHolds(DataFile.Observe([folder.Root], Flags.Parse("--files x")).Observations, points);
        Assert.That(() => DataFile.Observe(files), Throws.TypeOf<InputException>().With.Message.Contain("Give --files x if"));
    }

    [Test]
    public void Files_that_hold_their_own_time_are_placed_by_it([Values] bool isTable)
    {
        using var folder = new ScratchFolder();
        var frames = Directory.CreateDirectory(folder["frames"]).FullName;
        foreach (var (frame, t) in Times[..9].Index())
        {
            File.Move(
                isTable
                    ? folder.Write("frame", LongTable(Lattice(Depths, [t])))
                    : folder.Save(("u", [1, 6], [.. Depths.Select(x => Exact([x, t]))]), ("x", [6], Depths), ("time", [1], [t])),
                Path.Combine(frames, $"step{frame}"));
        }

        AssertHolds(DataFile.Observe([frames], Flags.Parse("--files t")).Observations, Lattice(Depths, Times[..9]));
    }

    [Test]
    public void A_file_for_each_frame_takes_the_times_of_the_flag_in_the_order_of_its_number([Values] bool isArray)
    {
        using var folder = new ScratchFolder();
        foreach (var (frame, t) in Times[..12].Index())
        {
            var rows = Depths.Select(x => isArray ? Invariant($"{Exact([x, t]):R}\n") : Invariant($"{x},{Exact([x, t]):R}\n"));
            folder.Write($"u_{frame}.csv", (isArray ? "" : "x,u\n") + string.Concat(rows));
        }

        folder.Write("notes.txt", "Run 7");
        var flags = "--files t --grid t=0:0.55" + (isArray ? " --grid x=0.05,0.1,0.2,0.35,0.6,1" : "");
        AssertHolds(DataFile.Observe([folder.Root], Flags.Parse(flags)).Observations, Lattice(Depths, Times[..12]));
    }
}
