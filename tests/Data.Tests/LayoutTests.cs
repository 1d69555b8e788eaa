using static GpIdent.Data.Tests.Heat;

namespace GpIdent.Data.Tests;

/// <summary>Which arrays are fields, what they are called, and which dimension is which axis.</summary>
public class LayoutTests
{
    private static readonly Grid Oblong = Samples.Ring(16, 11), Square = Samples.Ring(16, 16);

    private static Recording Read(string flags, Grid grid, params (string, int[], double[])[] arrays)
    {
        using var folder = new ScratchFolder();
        return DataFile.Read(folder.Save([.. arrays, .. grid.Axes.Select(axis => Vector(axis.Name, axis))]), Flags.Parse(flags));
    }

    private static string Fault(string flags, Grid grid, params (string, int[], double[])[] arrays) =>
        Assert.Throws<InputException>(() => Read(flags, grid, arrays))!.Message;

    [TestCase("temperature", "", "u")]
    [TestCase("rho v", "", "rho v")]
    [TestCase("c1 c2 c3", "", "u v w")]
    [TestCase("c_1 u", "", "v u")]
    [TestCase("u_x u_y", "", "u v")]
    [TestCase("a b c", "--field c --field a", "c a")]
    [TestCase("a b c", "--field b", "u")]
    public void Fields_are_named_by_the_rule(string variables, string flags, string expected)
    {
        var data = Read(flags, Oblong, [.. variables.Split(' ').Select(name => On(Oblong, name))]).Trajectory;
        Assert.That(data.Fields.Select(field => field.Name), Is.EqualTo(expected.Split(' ')));
    }

    [TestCase("u u_t u_xx", "", "u", "u_t u_xx")]
    [TestCase("usol usol_t u_xx", "", "u", "u_t u_xx")]
    [TestCase("U_xx U", "", "u", "u_xx")]
    [TestCase("a b b_tx", "", "a b", "b_xt")]
    [TestCase("u u_t u_xx", "--field u", "u", "")]
    [TestCase("u u_t u_xx", "--field u --field u_xx", "u", "u_xx")]
    public void Arrays_named_like_derivatives_are_supplied_and_reported(string variables, string flags, string fields, string supplied)
    {
        var recording = Read(flags, Oblong, [.. variables.Split(' ').Select(name => On(Oblong, name, name.Contains('_') ? 2 : 1))]);
        Assert.That(string.Join(' ', recording.Trajectory.Fields.Select(field => field.Name)), Is.EqualTo(fields));
        Assert.That(string.Join(' ', recording.Trajectory.Supplied.Select(derivative => derivative.Factor)), Is.EqualTo(supplied));
        Assert.That(
            recording.Trajectory.Supplied.Select(derivative => derivative.Values.ToArray()), Is.All.EqualTo(On(Oblong, "", 2).Item3));
        Assert.That(recording.Choices.Any(choice => choice.Key == "supplied derivatives"), Is.EqualTo(supplied != ""));
    }

    [Test]
    public void An_input_along_one_axis_is_repeated_along_the_others()
    {
        var data = Read("--input k", Oblong, On(Oblong, "c"), ("k", [16], [.. Oblong.Axes[0].Coordinates().Select(Math.Cos)])).Trajectory;
        Assert.That(data.Fields.Select(field => (field.Name, field.IsInput)), Is.EqualTo(new[] { ("c", false), ("k", true) }));
        Assert.That(data["k"].Values.ToArray(), Is.EqualTo(Samples.Evaluate(Oblong, at => Math.Cos(at[0]))));
    }

    [Test]
    public void Every_order_of_three_dimensions_is_put_right([Values("xyt", "xty", "yxt", "ytx", "txy", "tyx")] string order)
    {
        var grid = new Grid(new Axis("x", 0, 1, 37), new Axis("y", 0, 1, 130), new Axis("t", 0, 1, 41));
        var axes = order.Select(name => grid.Axes[grid.IndexOf($"{name}")]).ToArray();
        double Weight(Axis axis) => grid.Stride(grid.IndexOf(axis.Name));
        var stored = from i in axes[0].Coordinates()
                     from j in axes[1].Coordinates()
                     from k in axes[2].Coordinates()
                     select (i * Weight(axes[0])) + (j * Weight(axes[1])) + (k * Weight(axes[2]));
        var values = Read("", grid, ("u", [.. axes.Select(axis => axis.Count)], [.. stored])).Trajectory["u"].Values;
        Assert.That(values.ToArray().Where((value, point) => value != point), Is.Empty);
    }

    [Test]
    public void A_dimension_can_run_over_fields()
    {
        var (first, second) = (On(Oblong, "").Item3, On(Oblong, "", 3).Item3);
        var data = Read("--axes x,t,field", Oblong,
            ("state", [16, 11, 2], [.. first.Zip(second).SelectMany(pair => new[] { pair.First, pair.Second })]));
        Assert.That(data.Trajectory["u"].Values.ToArray(), Is.EqualTo(first));
        Assert.That(data.Trajectory["v"].Values.ToArray(), Is.EqualTo(second));
    }

    [Test]
    public void A_square_array_needs_its_axes_named()
    {
        Assert.That(Fault("", Square, On(Square, "u")), Does.Contain("square").And.Contain("--axes x,t"));
        Assert.That(WorstError(Read("--axes x,t", Square, On(Square, "u")).Trajectory), Is.LessThan(1e-14));
    }

    [Test]
    public void Meshgrids_settle_a_square_array()
    {
        using var folder = new ScratchFolder();
        double[] TimeFirst(Func<double, double, double> of) =>
            [.. Square.Time.Coordinates().SelectMany(t => Square.Axes[0].Coordinates().Select(x => of(x, t)))];
        var path = folder.Save(
            ("u", [16, 16], TimeFirst(Samples.Heat)), ("X", [16, 16], TimeFirst((x, _) => x)), ("T", [16, 16], TimeFirst((_, t) => t)));
        Assert.That(WorstError(DataFile.Read(path).Trajectory), Is.LessThan(1e-13));
        Assert.That(
            () => DataFile.Read(path, Flags.Parse("--axes x,t")), Throws.TypeOf<InputException>().With.Message.Contain("Use --axes t,x"));
    }

    [Test]
    public void Our_own_square_files_need_no_flags_and_have_the_same_bytes_each_time()
    {
        using var folder = new ScratchFolder();
        TrajectoryFile.Write(folder["a.npz"], Samples.Heat(Square));
        TrajectoryFile.Write(folder["b.npz"], Samples.Heat(Square));
        Assert.That(WorstError(DataFile.Read(folder["a.npz"]).Trajectory), Is.LessThan(1e-14));
        Assert.That(File.ReadAllBytes(folder["a.npz"]), Is.EqualTo(File.ReadAllBytes(folder["b.npz"])));
        Assert.That(() =>
            DataFile.Read(folder["a.npz"], Flags.Parse("--axes t,x")), Throws.TypeOf<InputException>().With.Message.Contain("contradicts"));
        using var npz = new NpzReader(folder["a.npz"]);
        Assert.That(npz.Names, Is.EqualTo(new[] { "u", "x", "t" }));
    }

    [Test]
    public void Boundaries_are_unknown_unless_stated()
    {
        Boundary Along(string flags) => Read(flags, Oblong, On(Oblong, "u")).Trajectory.Grid.Axes[0].Boundary;
        Assert.That(new[] { Along(""), Along("--periodic x"), Along("--open x") },
            Is.EqualTo(new[] { Boundary.Unknown, Boundary.Periodic, Boundary.Open }));
    }

    [Test]
    public void A_range_overrides_the_file_s_coordinates_but_not_their_order()
    {
        var grid = Read("--grid x=1:4 --grid t=0:5", Oblong, On(Oblong, "u")).Trajectory.Grid;
        Assert.That(grid.Axes.Select(axis => axis.Step), Is.EqualTo(new[] { 0.2, 0.5 }).Within(1e-15));
    }

    [TestCase("--axes t,x", "call for a 11×16 array, but u is 16×11. Use --axes x,t")]
    [TestCase("--axes x,y,t", "names 3 dimensions, but u (16×11) has 2")]
    [TestCase("--axes x,x", "name each dimension once")]
    [TestCase("--field w", "Choose from u (16×11), x (16), t (11)")]
    [TestCase("--field x", "has 1 dimension")]
    [TestCase("--input w", "--input w: nothing has that name")]
    [TestCase("--input u", "none is left")]
    [TestCase("--grid x=nowhere.npy", "is not a range like 0:1")]
    [TestCase("--grid x=1:1", "must be finite and differ")]
    [TestCase("--grid x=u", "not one vector or meshgrid")]
    [TestCase("--grid q=0:1", "no axis is called \"q\"")]
    [TestCase("--periodic y", "has the axes x, t")]
    [TestCase("--periodic t", "only the space axes")]
    [TestCase("--periodic x --open x", "both --periodic and --open")]
    public void A_wrong_flag_is_named_with_what_to_do(string flags, string expected) =>
        Assert.That(Fault(flags, Oblong, On(Oblong, "u")), Does.Contain(expected));

    [Test]
    public void Missing_coordinates_are_asked_for_and_never_invented()
    {
        using var folder = new ScratchFolder();
        var path = folder.Save(On(Oblong, "u"), Vector("x", Oblong.Axes[0]));
        Assert.That(() => DataFile.Read(path), Throws.TypeOf<InputException>().With.Message.Contain("Give --grid t=FIRST:LAST"));
    }
}
