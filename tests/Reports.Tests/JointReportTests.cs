using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static GpIdent.Support.SampleFit;

namespace GpIdent.Reports.Tests;

[SetCulture("de-DE")]
public partial class JointReportTests
{
    private static readonly double[] Depths = [0, 0.03, 0.07, 0.12, 0.2, 0.28, 0.38, 0.5];
    private static readonly Detail Finest = Detail.Levels[0];

    [TestCase("sensors", "u-sensor-1 u-sensor-8 u-sensor-8-residual u-offsets", "u-frame-1 u-sensor-1-close")]
    [TestCase("long record", "u-sensor-30 u-sensor-30-close", "u-frame-1")]
    [TestCase("frames", "u-frame-1 u-frame-6-residual", "u-sensor-1 u-offsets")]
    [TestCase("scattered", "u-measured u-fitted u-simulated u-residual u-residual-x", "u-sensor-1 u-frame-1")]
    [TestCase("masked", "u-sensor-1 u-sensor-100 u-frame-80", "u-sensor-2")]
    [TestCase("masked plane", "u-measured-3 u-fitted-1 u-residual-y", "u-frame-1")]
    [TestCase("scattered plane", "u-measured-3", "u-sensor-1")]
    [TestCase("camera", "u-measured-3 u-sensor-50176", "u-frame-1")]
    [TestCase("sensors on a plane", "u-measured-3 u-sensor-9 u-offsets", "u-frame-1")]
    [TestCase("two points", "u-measured", "u-sensor-1 u-frame-1")]
    [TestCase("three fields", "u-sensor-8 w-sensor-8 w-ladder w-offsets", "w-frame-1")]
    public void Every_sampling_gets_the_plots_that_suit_it(string sampling, string drawn, string absent)
    {
        var fit = Sample(sampling);
        var page = HtmlReport.Render(fit.Result, DataOf(fit) with { Simulated = fit.Fitted });
        string[] plots = [.. SvgFiles.InPage(page).Select(file => Path.GetFileNameWithoutExtension(file.Name))];
        Assert.That(plots, Is.Unique.And.SupersetOf($"{drawn} u-ladder u-parity u-residual-t".Split(' ')));
        Assert.That(plots.Intersect([.. absent.Split(' '), "u-data"]), Is.Empty);
        Assert.That(Encoding.UTF8.GetByteCount(page), Is.LessThan(3_000_000));
        Assert.That(page, Does.Not.Match(@"\bNaN[ "",<%]"));
    }

    [Test]
    public void A_masked_region_is_empty_in_the_maps_of_data_and_filled_in_the_fitted_one()
    {
        var maps = MeasuredMaps.Rows(FieldOf(Sample("masked")), Finest)[0].Cast<MapPlot>().ToDictionary(map => map.Name);
        var (measured, fitted) = (maps["u-measured"], maps["u-fitted"]);
        var points = Lattice(fitted.Across.Coordinates(), fitted.Up.Coordinates()).Index().ToArray();
        int[] hole = [.. points.Where(at => FromHole(at.Item) < 0.8).Select(at => at.Index)];
        var seen = points.Where(at => FromHole(at.Item) > 1.2 && at.Item is [> 0 and < 0.5, > 0 and < 3]).ToArray();

        Assert.That(hole.SelectMany(pixel => new[] { measured.Values[pixel], maps["u-residual"].Values[pixel] }), Is.Not.Empty.And.All.NaN);
        Assert.That(hole.Max(pixel => Math.Abs(fitted.Values[pixel] - Wave(points[pixel].Item))), Is.LessThan(0.01));

        // The wave changes by at most 2π per unit of time, and the nearest frame is under 0.03 away.
        Assert.That(seen.Select(at => measured.Values[at.Index] - Wave(at.Item)), Has.All.InRange(-0.25, 0.25));
        var marked = points.Where(at => fitted.Marks![at.Index] && at.Item is [> 0.01 and < 0.49, > 0.1 and < 2.9]);
        Assert.That(marked.Select(at => FromHole(at.Item)), Is.Not.Empty.And.All.InRange(0.95, 1.2));
    }

    [Test]
    public void A_trace_shows_measured_values_the_law_and_the_offset_and_breaks_where_the_sensor_dropped_out()
    {
        var fit = Sample("sensors");
        var plots = new MeasuredCurves(FieldOf(fit), Finest).Traces().Cast<LinePlot>().ToDictionary(plot => plot.Name);
        var (dots, law) = (plots["u-sensor-3"].Curves[0], plots["u-sensor-3"].Curves[1]);
        var observed = fit.Observations.Fields[0];
        var readings = observed.Sensors()[2].Select(i => (observed.Coordinates[1].Span[i], observed.Values.Span[i]));

        Assert.That(dots.X.Zip(dots.Y), Is.EqualTo(readings));
        Assert.That(law.Y.Count(double.IsNaN), Is.EqualTo(1));
        Assert.That(law.X.Zip(law.Y, (time, value) => value - Wave([Depths[2], time])).Where(double.IsFinite), Has.All.Zero);
        Assert.That(plots["u-sensor-3-residual"].Curves[0].Y.Average(), Is.EqualTo(Offset(Depths[2])).Within(Noise / 4));
        Assert.That(plots["u-sensor-3-residual"].Curves[1].Y.Where(double.IsFinite), Has.All.EqualTo(Offset(Depths[2])));
    }

    [Test]
    public void Thinning_keeps_the_swing_of_a_cycle_that_an_even_stride_would_miss()
    {
        var times = Levels(25_600, 25_599);
        var cycle = Array.ConvertAll(times, time => Math.Sin(2 * Math.PI * time / 100));
        var (dots, line) = (Thinning.Dots("", times, cycle, 256), Thinning.Line("", times, cycle, 256));
        Assert.That((dots.Y.Count, line.Y.Count), Is.EqualTo((256, 256)));
        Assert.That(MeasuredField.RootMeanSquare(dots.Y), Is.EqualTo(Math.Sqrt(0.5)).Within(0.02));
        Assert.That(line.Band!.Value.Upper.Concat(line.Band.Value.Lower.Select(low => -low)), Has.All.EqualTo(1).Within(0.01));
    }

    [Test]
    public void A_map_averages_a_model_over_its_pixels_as_it_does_the_values()
    {
        var (x, t) = (Axis.Between("x", 0, 1, 2), Axis.Between("t", 0, 171, 2));
        var raster = new Raster((x, [0]), (t, [0]), [0], 176);
        Assert.That(raster.Up.Step, Is.EqualTo(1));
        Assert.That(raster.Evaluate((_, time) => Math.Cos(2 * Math.PI * time), resolution: 0.1), Has.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void The_residuals_leave_out_the_offsets_and_the_simulation_is_judged_against_the_spread()
    {
        var fit = Sample("sensors");
        var values = fit.Observations.Fields[0].Values.ToArray();
        var spread = Math.Sqrt(values.Average(value => value * value) - Math.Pow(values.Average(), 2));
        var early = new Grid(fit.Fitted.Grid.Axes[0], new Axis("t", 0, fit.Fitted.Grid.Time.Step, 61));
        var page = HtmlReport.Render(fit.Result, DataOf(fit) with { Simulated = Samples.Of(early, at => Wave(at) + (spread / 4)) });
        var residual = double.Parse(ResidualSize().Match(page).Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.That(residual, Is.EqualTo(Noise).Within(5).Percent);
        Assert.That(page, Does.Contain("Up to t = 1.5, the simulation").And.Contain("is 25% off the fitted field. So either it is wrong"));
    }

    [Test]
    public void A_fit_that_found_no_equation_is_not_called_a_law_and_may_have_holes()
    {
        var fit = Sample("frames");
        var readings = fit.Result.Reconstruction!.Readings[0];
        double[] holed = [double.NaN, .. readings.Law.Span[1..]];
        var result = fit.Result with
        {
            Equations = [new Equation(Factor.Parse("u_t"), []) { Ladder = [new Rung([], 1) { IsChosen = true }] }],
            Reconstruction = new(Samples.Of(fit.Fitted.Grid, _ => double.NaN), [readings with { Law = holed }]),
        };
        Assert.That(HtmlReport.Render(result, DataOf(fit)), Does.Contain("against the smooth field").And.Not.Contain("the law"));
    }

    [Test]
    public void A_reconstruction_without_its_observations_is_not_drawn_as_data()
    {
        var fit = Sample("frames");
        Assert.That(Export.Svg(fit.Result, new ReportData(fit.Fitted)).Select(file => file.Name), Is.EqualTo(["u-ladder.svg"]));
        Assert.That(() => HtmlReport.Render(fit.Result, DataOf(Sample("sensors"))), Throws.ArgumentException);
    }

    [Test]
    public void A_caller_who_gives_only_a_trajectory_gets_its_measured_values_drawn()
    {
        var grid = new Grid(Axis.Between("x", 0, 0.5, 9), Axis.Between("t", 0, 1, 11));
        var recorded = new Trajectory(grid, new Field("u", Samples.Evaluate(grid, Wave)) { Filled = new[] { 0 } });
        var fit = Of(Lattice(Levels(9, 0.5), Levels(11, 1)).Skip(1));
        Assert.That(HtmlReport.Render(fit.Result, new ReportData(recorded)), Does.Contain("98 values were measured, at 9 positions"));
    }

    [Test]
    public void A_stored_result_shows_its_ladder_and_offsets_and_no_rung_again_as_a_rival()
    {
        var result = SampleResults.Joint();
        var page = HtmlReport.Render(result);
        Assert.That(page, Does.Contain("<td>6.25%</td>").And.Contain("<td>ill-posed</td>").And.Contain("<td>x = 0.5</td><td>−0.25</td>"));
        Assert.That(page, Does.Contain("swaps").And.Not.Contain("adds"));

        var equation = result.Equations[0];
        result = result with { Equations = [equation with { Rivals = [.. equation.Rivals.SkipLast(1)] }] };
        Assert.That(HtmlReport.Render(result) + TextReport.Render(result), Does.Not.Contain("Rival models"));
    }

    private static double Offset(double x) => 0.05 * Math.Sin(40 * x);

    /// <summary>The distance from the middle of a masked ellipse, in its radii.</summary>
    private static double FromHole(double[] at) => double.Hypot((at[0] - 0.2) / 0.1, (at[1] - 1.5) / 0.7);

    private static ReportData DataOf(SampleFit fit) => new(fit.Fitted) { Observations = fit.Observations };

    private static MeasuredField FieldOf(SampleFit fit) => MeasuredField.Of(fit.Result, DataOf(fit))[0];

    private static SampleFit Sample(string sampling)
    {
        var random = new Random(2);
        IEnumerable<double[]> Scattered(params double[] sizes) =>
            Enumerable.Range(0, 2000).Select(_ => Array.ConvertAll(sizes, size => size * random.NextDouble()));
        return sampling switch
        {
            "sensors" => Of(Lattice(Depths, Levels(240, 3)).Where(at => at is not [0.07, > 1 and < 1.6]), Offset),
            "long record" => Of(Lattice(Levels(30, 0.5), Levels(35_000, 700)), Offset),
            "frames" => Of(Lattice(Levels(128, 0.5), [0, 0.05, 0.1, 0.2, 0.4, 0.8])),
            "scattered" => Of(Scattered(0.5, 3)),
            "masked" => Of(Lattice(Levels(100, 0.5), Levels(80, 3)).Where(at => FromHole(at) > 1)),
            "masked plane" => Of(Lattice(Levels(60, 0.5), Levels(60, 3), Levels(10, 0.7)).Where(at => FromHole(at) > 1)),
            "camera" => Of(Lattice(Levels(224, 0.5), Levels(224, 3), Levels(20, 0.7))),
            "sensors on a plane" => Of(Lattice([0, 0.1, 0.5], [0, 1, 3], Levels(50, 2)), Offset),
            "two points" => Of([[0, 0], [1, 1]]),
            "scattered plane" => Of(Scattered(0.5, 3, 0.7)),
            _ => Of(Lattice(Depths, Levels(100, 3)), Offset, "uvw"),
        };
    }

    [GeneratedRegex("residuals is <strong>([^<]*)<")]
    private static partial Regex ResidualSize();
}
