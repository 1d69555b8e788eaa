using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace GpIdent.Data.Tests;

/// <summary>What does not count as measured: markers, spikes on any sampling, and arrays that only describe a field.</summary>
public class ScreeningTests
{
    private static readonly Grid Ring = Samples.Ring(64, 51, boundary: Boundary.Unknown);

    private static double[] Field(double noise = 0)
    {
        var random = new Random(1);
        return Samples.Evaluate(Ring, at => Samples.Heat(at[0], at[1]) + (noise * Normal.Sample(random, 0, 1)));
    }

    private static int[] Patch(int x, int t, int width = 2, int length = 6) =>
        [.. Enumerable.Range(0, Ring.PointCount).Where(point => (uint)((point / 51) - x) < width && (uint)((point % 51) - t) < length)];

    private static Recording Read(string flags, params (string Name, double[] Values)[] arrays)
    {
        using var folder = new ScratchFolder();
        var path = folder.Save(
            [.. arrays.Select(array => (array.Name, Ring.Shape(), array.Values)), Heat.Vector("x", Ring.Axes[0]),
                Heat.Vector("t", Ring.Time)]);
        return DataFile.Read(path, Flags.Parse(flags));
    }

    [TestCase(-7999)]
    [TestCase(-888.88, 6999)]
    [TestCase(-99.9, -9999, 1e30)]
    [TestCase(-5.0)]
    [TestCase(-1.0, 1234)]
    public void Markers_are_found_by_how_they_behave(params double[] markers)
    {
        // The first patch lies on a crest, where -1 is within the field's range but far from its neighbours.
        var (values, patches) = (Field(0.007), new[] { Patch(0, 10), Patch(20, 30, 1, 3), Patch(40, 0, 1, 51) });
        foreach (var (marker, patch) in markers.Zip(patches))
        {
            Array.ForEach(patch, point => values[point] = marker);
        }

        var recording = Read("", ("u", values));
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(patches[..markers.Length].SelectMany(patch => patch)));
        Assert.That(markers.Select(Wording.Number).Where(marker => !recording.Warnings.Single().Message.Contains(marker)), Is.Empty);
    }

    [Test]
    public void A_stated_marker_is_left_out_wherever_it_lies_and_however_it_was_stored()
    {
        var values = Field();
        var (point, typed) = (1000, Math.Round(values[1000], 2));
        values[point] = (float)typed;
        Assert.That(Read("", ("u", values)).Warnings, Is.Empty);
        Assert.That(Read(Invariant($"--missing {typed}"), ("u", values)).Trajectory["u"].Filled.ToArray(), Is.EqualTo(new[] { point }));
    }

    [Test]
    public void Real_repeated_values_are_no_markers(
        [Values("wall", "clipped", "hot start", "still start", "shock into rest", "top hat", "4 bits")] string kind)
    {
        var values = Samples.Evaluate(Ring, at => (kind, X: at[0], T: at[1]) switch
        {
            ("wall", var x, var t) => x == 0 ? 373 : 293 + (80 * Math.Exp(-x * x / (0.001 + (0.01 * t)))),
            ("clipped", var x, var t) => Math.Min(0.5, Samples.Heat(x, t)),
            ("hot start", var x, var t) => t == 0 ? (Math.Abs(x - 3) < 0.2 ? 100 : 0) : 8 * Math.Exp(-(x - 3) * (x - 3) / t) / Math.Sqrt(t),
            ("still start", var x, var t) => t == 0 ? 20 : 30 + Samples.Heat(x, t),
            ("shock into rest", var x, var t) => x < 3 * Math.Sqrt(1 + t) ? x / (1 + t) : 0,
            ("top hat", var x, var t) => Math.Abs(x - 1 - t) < 0.4 ? 1 : Math.Max(0, 0.3 - Math.Pow(x - 3.5 - t, 2)),
            (_, var x, var t) => Math.Round(5 * Samples.Heat(x, t)),
        });
        Assert.That(Read("", ("u", values)).Warnings, Is.Empty);
    }

    [Test]
    public void Spikes_are_found_on_every_sampling_and_offsets_are_not(
        [Values("sensors", "unsynchronised sensors", "frames", "scattered")] string kind, [Values] bool hasSpikes)
    {
        var random = new Random(2);
        double[] sensors = [0, 0.3, 1.5, 1.8, 3.5, 6], times = [.. Enumerable.Range(0, 200).Select(i => 0.01 * i)];
        List<(double X, double T)> points = kind switch
        {
            "sensors" => [.. sensors.SelectMany(x => times.Select(t => (x, t)))],
            "unsynchronised sensors" => [.. sensors.SelectMany(x => times.Select(t => (x, t + (x / 1000))))],
            "frames" => [.. times.SelectMany(x => new[] { 0, 1, 4, 9 }.Select(t => (3 * x, (double)t)))],
            _ => [.. Enumerable.Range(0, 2000).Select(_ => (6 * random.NextDouble(), 2 * random.NextDouble()))],
        };
        int[] spikes = hasSpikes ? [.. Enumerable.Range(1, 5).Select(i => i * 133)] : [];
        var (height, offset) = (kind == "scattered" ? 4 : 0.5, points[41].X);
        var values = points.Select((at, i) => Samples.Heat(at.X, at.T) + (0.007 * Normal.Sample(random, 0, 1))
            + (kind != "scattered" && at.X == offset ? 2 : 0) + (spikes.Contains(i) ? (i % 2 == 0 ? height : -height) : 0)).ToList();
        using var folder = new ScratchFolder();
        var path =
            folder.Write("table.csv", "x,t,u\n" + string.Concat(points.Select((at, i) => Invariant($"{at.X:R},{at.T:R},{values[i]:R}\n"))));
        var measurement = DataFile.Observe([path]);
        Assert.That(values.Except(measurement.Observations.Fields[0].Values.ToArray()), Is.EqualTo(spikes.Select(i => values[i])));
        Assert.That(measurement.Warnings.Select(warning => warning.Code), Is.EqualTo(hasSpikes ? new[] { "spikes" } : []));
    }

    [Test]
    public void An_array_that_only_describes_the_field_gets_no_equation_unless_it_is_named(
        [Values("u_qc", "landMask", "u_err", "du", "dudt", "d2u_dx2", "uxx", "codes")] string name)
    {
        var other = name == "codes" ? [.. Field().Select(value => (double)Math.Sign(value))] : Field(0.1);
        var recording = Read("", ("u", Field()), (name, other));
        Assert.That(recording.Trajectory.Fields.Single().Values.ToArray(), Is.EqualTo(Field()));
        Assert.That(recording.Choices.Single(choice => choice.Key == "not read").Value, Does.StartWith(name));
        Assert.That(Read($"--field u --field {name}", ("u", Field()), (name, other)).Trajectory.Fields, Has.Count.EqualTo(2));
    }

    [TestCase("u_{0}", "", true)]
    [TestCase("step{0:000}/u", "", true)]
    [TestCase("u_{0}", "--grid t=0:2", false)]
    [TestCase("t={1}/u", "", false)]
    public void An_array_for_each_frame_is_one_field(string format, string flags, bool hasTimes)
    {
        using var folder = new ScratchFolder();
        var frames = Ring.Time.Coordinates().Select((t, i) => (
            string.Format(System.Globalization.CultureInfo.InvariantCulture, format, i, t),
            new[] { 64 },
            Array.ConvertAll(Ring.Axes[0].Coordinates(), x => Samples.Heat(x, t)))).Reverse();
        var path = folder.Save([.. frames, Heat.Vector("x", Ring.Axes[0]), .. hasTimes ? new[] { Heat.Vector("t", Ring.Time) } : []]);
        var data = DataFile.Read(path, Flags.Parse(flags)).Trajectory;
        Assert.That((data.Grid.ToString(), Heat.WorstError(data) < 1e-12), Is.EqualTo(("64×51 (x, t)", true)));
    }
}
