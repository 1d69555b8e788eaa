using MathNet.Numerics.Distributions;
using static GpIdent.Data.Tests.Heat;

namespace GpIdent.Data.Tests;

/// <summary>Gaps, spikes and uneven steps, judged against the exact field.</summary>
public class RepairTests
{
    /// <summary>About 1% of the heat field's standard deviation.</summary>
    private const double Noise = 0.007;

    private static readonly Grid Ring = Samples.Ring(boundary: Boundary.Unknown);

    private static double[] Noisy(double[] values, double noise, int seed = 1)
    {
        var random = new Random(seed);
        return Array.ConvertAll(values, value => value + (noise * Normal.Sample(random, 0, 1)));
    }

    private static double[] Field(double noise) => Noisy(Samples.Heat(Ring)["u"].Values.ToArray(), noise);

    private static Recording Mend(double[] values, Grid? grid = null) =>
        GridRepair.Mend(new Trajectory(grid ?? Ring, new Field("u", values)));

    private static Recording Mend(double[] x, double[] t, double noise) => GridRepair.MendUneven(
        new Trajectory(Samples.Ring(x.Length, t.Length),
            new Field("u", Noisy([.. x.SelectMany(position => t.Select(time => Samples.Heat(position, time)))], noise))),
        new Dictionary<string, double[]> { ["x"] = x, ["t"] = t });

    private static double Rms(IEnumerable<double> errors) => Math.Sqrt(errors.Average(error => error * error));

    private static int[] Gaps(string kind)
    {
        var random = new Random(2);
        return [.. Enumerable.Range(0, Ring.PointCount).Where(point => (kind, X: point / 101, T: point % 101) switch
        {
            ("one", var x, var t) => (x, t) == (40, 50),
            ("scattered", _, _) => random.NextDouble() < 0.05,
            ("dense", _, _) => random.NextDouble() < 0.3,
            ("hole", var x, var t) => x is >= 40 and < 50 && t is >= 30 and < 40,
            ("corner", var x, var t) => x < 5 && t < 5,
            (_, var x, var t) => x == 60 || t is 20 or 21,
        })];
    }

    [Test]
    public void Gaps_are_filled_accurately_and_without_adding_noise(
        [Values("one", "scattered", "dense", "hole", "corner", "crossing lines")] string kind, [Values(0, Noise, 0.7)] double noise)
    {
        var (values, gaps) = (Field(noise), Gaps(kind));
        Array.ForEach(gaps, point => values[point] = point % 2 == 0 ? double.NaN : double.PositiveInfinity);
        var recording = Mend(values);
        var (field, errors) = (recording.Trajectory["u"], Errors(recording.Trajectory));
        Assert.That(field.Filled.ToArray(), Is.EqualTo(gaps));
        Assert.That(Rms(gaps.Select(point => errors[point])), Is.LessThan(1e-6 + noise));
        Assert.That(field.Values.ToArray().Where((value, point) => value != values[point]).Count(), Is.EqualTo(gaps.Length),
            "measured values are kept");
        Assert.That(recording.Warnings.Single().Message, Does.StartWith($"{Wording.Count(gaps.Length)} of 12,928 values"));
    }

    [Test]
    public void A_marker_far_from_all_values_is_a_gap()
    {
        var values = Field(Noise);
        Array.ForEach(Gaps("hole"), point => values[point] = -9999);
        var recording = Mend(values);
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(Gaps("hole")));
        Assert.That(recording.Warnings.Single().Message, Does.Contain("marked -9999"));
    }

    [Test]
    public void Empty_frames_at_the_ends_are_cut_off()
    {
        var recording = Mend([.. Field(0).Select((value, point) => point % 101 is < 3 or 100 ? double.NaN : value)]);
        Assert.That((recording.Trajectory.Grid.Time.Count, recording.Trajectory["u"].Filled.Length), Is.EqualTo((97, 0)));
        Assert.That(WorstError(recording.Trajectory), Is.LessThan(1e-14));
        Assert.That(recording.Warnings.Select(warning => warning.Code), Does.Contain("cropped"));
    }

    [TestCase(10, 90, "at most 50% can be filled")]
    [TestCase(10, 60, "too wide for how fast the field changes")]
    public void Too_wide_a_gap_is_refused_with_its_first_position(int first, int end, string cause)
    {
        var values = Field(Noise).Select((value, point) => point / 101 >= first && point / 101 < end ? double.NaN : value).ToArray();
        Assert.That(() =>
            Mend(values), Throws.TypeOf<InputException>().With.Message.Contain(cause).And.Message.Contain("first at x = 0.490874, t = 0"));
    }

    [Test]
    public void Dropped_frames_are_put_back([Values(0, Noise)] double noise, [Values(0, 0.1)] double jitter)
    {
        var random = new Random(3);
        int[] dropped = [1, 9, 10, 11, 30, 44, 58, 60, 77, 99];
        var times = Enumerable.Range(0, 101).Except(dropped).Select(i => 0.02 * (i + (jitter * ((2 * random.NextDouble()) - 1)))).ToArray();
        var recording = Mend(Ring.Axes[0].Coordinates(), times, noise);
        Assert.That(recording.Trajectory.Grid.Time.Step, Is.EqualTo(0.02).Within(1e-5));
        Assert.That(recording.Trajectory["u"].Filled.ToArray(),
            Is.EqualTo(Enumerable.Range(0, Ring.PointCount).Where(point => dropped.Contains(point % 101))));
        Assert.That(Rms(Errors(recording.Trajectory)), Is.LessThan(1e-8 + (1.02 * noise)));
        Assert.That(recording.Warnings[0].Message, Does.StartWith("10 of 101 frames are missing"));
    }

    [Test]
    public void One_dropped_frame_among_whole_numbers_is_not_taken_for_rounding()
    {
        var time = AxisPlan.For(
            "t", [.. Enumerable.Range(0, 101).Where(i => i != 50).Select(i => (double)i)], Boundary.Open, new RunContext()).Axis;
        Assert.That(time, Is.EqualTo(new Axis("t", 0, 1, 101)));
    }

    [Test]
    public void Jittered_positions_are_resampled_with_the_noise_kept_as_it_was([Values(0, Noise)] double noise, [Range(1, 3)] int seed)
    {
        var (random, step) = (new Random(seed), Ring.Axes[0].Step);
        var recording = Mend([.. Ring.Axes[0].Coordinates().Select(x => x + (0.3 * step * ((2 * random.NextDouble()) - 1)))],
            Ring.Time.Coordinates(), noise);
        Assert.That(recording.Trajectory.Grid.Axes[0].Length, Is.EqualTo(2 * Math.PI).Within(0.05 * step), "the period survives");
        Assert.That(Rms(Errors(recording.Trajectory)), Is.EqualTo(noise).Within(1e-7 + (0.1 * noise)));
        Assert.That(recording.Warnings.Single().Code, Is.EqualTo("uneven-grid"));
    }

    [Test]
    public void A_stretched_axis_is_resampled_between_its_ends()
    {
        var recording = Mend([.. Enumerable.Range(0, 80).Select(i => 3 - (3 * Math.Cos(Math.PI * i / 79)))], Ring.Time.Coordinates(), 0);
        Assert.That((recording.Trajectory.Grid.Axes[0].Start, recording.Trajectory.Grid.Axes[0].End), Is.EqualTo((0.0, 6.0)));
        Assert.That(WorstError(recording.Trajectory), Is.LessThan(1e-6));
    }

    [Test]
    public void Repeated_coordinates_are_refused() => Assert.That(
        () => Mend([0, 1, 2, 2, 3], [0, 1, 2], 0),
        Throws.TypeOf<InputException>().With.Message.Contain("x has repeated coordinates: numbers 3 and 4 are both 2"));

    [Test]
    public void Spikes_are_found_and_nothing_else(
        [Values(0, Noise)] double noise, [Values(0.3, 5, 1e12)] double height, [Values] bool isSameHeight)
    {
        var (values, random) = (Field(noise), new Random(4));
        var spikes = Enumerable.Range(0, values.Length).Where(_ => random.NextDouble() < 0.005)
            .Union([0, 100, 500, 501, 3000, 3101, 7000, 7002]).Order().ToArray();
        Array.ForEach(spikes, point =>
            values[point] += height * ((2 * random.Next(2)) - 1) * (isSameHeight ? 1 : 1 + (3 * random.NextDouble())));
        var recording = Mend(values);
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(spikes));
        Assert.That(WorstError(recording.Trajectory), Is.LessThan(1e-6 + (5 * noise)));
        Assert.That(recording.Warnings.Single().Message, Does.Contain($"{spikes.Length} isolated spikes"));
        Assert.That(GridRepair.Mend(new Trajectory(Ring, new Field("u", values)), keepSpikes: true).Warnings, Is.Empty);
    }

    [Test]
    public void Spikes_are_found_on_two_space_axes_and_beside_gaps()
    {
        var (grid, random) = (new Grid(new Axis("x", 0, 0.1, 40), new Axis("y", 0, 0.1, 30), new Axis("t", 0, 0.05, 25)), new Random(5));
        var values = Noisy(Samples.Evaluate(grid, at => Samples.Heat(at[0] + at[1], at[2])), Noise);
        var bad = Enumerable.Range(0, values.Length).Where(_ => random.NextDouble() < 0.025).ToArray();
        Array.ForEach(bad, point => values[point] = random.Next(5) == 0 ? 8 : double.NaN);
        Assert.That(Mend(values, grid).Trajectory["u"].Filled.ToArray(), Is.EqualTo(bad));
    }

    [Test]
    public void Real_features_are_no_spikes(
        [Values(
            "smooth", "step", "thin ridge", "standing ridge", "point source", "kink", "8 bits", "short waves", "uneven noise")] string kind,
        [Values(0, 0.001, 0.01, 0.1, 1)] double noise)
    {
        var random = new Random(6);
        var values = Samples.Evaluate(Ring, at => (kind, X: at[0], T: at[1]) switch
        {
            ("smooth", var x, var t) => Samples.Heat(x, t),
            ("step", var x, var t) => x < 1 + (3 * t) ? 1 : 0,
            ("thin ridge", var x, var t) => Math.Exp(-Math.Pow((x - 0.5 - (2 * t)) / 0.04, 2)),
            ("standing ridge", var x, var t) => Math.Abs(x - 3) < 0.02 ? 1 + t : 0,
            ("point source", var x, var t) => Math.Exp(-Math.Pow(x - Math.PI, 2) / (0.4 * (t + 0.005))) / Math.Sqrt(t + 0.005),
            ("kink", var x, var t) => Math.Exp(-5 * Math.Abs(x - 2 - t)),
            ("8 bits", var x, var t) => Math.Round(80 * Samples.Heat(x, t)) / 80,
            ("short waves", var x, var t) => Math.Sin(40 * x) * Math.Sin(90 * t) * Math.Exp(-9 * (x - 3) * (x - 3)),
            (_, var x, var t) => Math.Exp(-4 * (x - 3) * (x - 3)) * (1 + (0.1 * Normal.Sample(random, 0, 1))),
        });
        Assert.That(Mend(Noisy(values, noise * Numerics.NoiseEstimate.Spread(values))).Warnings, Is.Empty);
    }

    [Test]
    public void Gaussian_noise_makes_no_spikes_in_published_data(
        [Values("burgers", "burgers-open", "kdv", "ks", "nls", "transport-2d")] string problem, [Values(0.001, 0.03, 1)] double noise)
    {
        var data = DataFile.Read(
            Repository.Shared($"problems/{problem}.npz"), Flags.Parse(problem.EndsWith('d') ? "--axes x,y,t" : "--axes x,t")).Trajectory;
        var values = data.Fields[0].Values.ToArray();
        Assert.That(Mend(Noisy(values, noise * Numerics.NoiseEstimate.Spread(values)), data.Grid).Warnings, Is.Empty);
    }
}
