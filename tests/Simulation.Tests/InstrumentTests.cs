using GpIdent.Numerics;

namespace GpIdent.Simulation.Tests;

/// <summary>Each kind of noise has the statistics that define it, and the learner finds them again.</summary>
public class InstrumentTests
{
    private static readonly Trajectory Clean = Samples.Heat(Samples.Ring(160, 160));
    private static readonly double[] Truth = Clean.Fields[0].Values.ToArray();
    private static readonly double Spread = NoiseEstimate.Spread(Truth);

    // A Gaussian blur of width s leaves neighbours a correlation of exp(-1 / 4s²).
    [TestCase(NoiseKind.White, 0, 0)]
    [TestCase(NoiseKind.Lagged, 0, 0.8)]
    [TestCase(NoiseKind.Blurred, 0.895, 0.895)]
    public void Correlated_noise_has_its_size_and_correlations(NoiseKind kind, double alongX, double alongTime)
    {
        var (errors, model) = Record(kind, 5);
        double Measured(int shift) => Vectors.Dot(errors.AsSpan(shift), errors) / Vectors.Dot(errors, errors);
        double Learnt(int axis) => model.Parts.Sum(part => part.Along(axis) is [var next, ..] ? next * part.Variance : 0) / model.Variance;
        Assert.That(new[] { NoiseEstimate.Spread(errors), Math.Sqrt(model.Variance) }, Is.All.EqualTo(0.05 * Spread).Within(10).Percent);
        Assert.That(new[] { Measured(160), Learnt(0) }, Is.All.EqualTo(alongX).Within(0.05));
        Assert.That(new[] { Measured(1), Learnt(1) }, Is.All.EqualTo(alongTime).Within(0.03));
        Assert.That(model is { IsEven: true, Offsets: 0, Gains: 0, Step: 0 });
    }

    [TestCase(NoiseKind.Relative, 10)]
    [TestCase(NoiseKind.Counts, 5)]
    public void Noise_that_grows_with_the_value_has_its_variance_at_each(NoiseKind kind, double percent)
    {
        var (errors, model) = Record(kind, percent);
        var (least, range) = (Truth.Min(), Truth.Max() - Truth.Min());
        double Variance(double value) => Math.Pow(percent / 100, 2) * (kind == NoiseKind.Relative ? value * value : (value - least) * range);
        Assert.That(errors.Sum(error => error * error), Is.EqualTo(Truth.Sum(Variance)).Within(5).Percent);
        foreach (var value in (double[])[-0.5, 0.7])
        {
            Assert.That(model.Variance * model.Size(value, [80, 80]), Is.EqualTo(Variance(value)).Within(30).Percent);
        }
    }

    [Test]
    public void Noise_that_grows_along_an_axis_is_placed()
    {
        var errors = Record(NoiseKind.White, 1).Errors;
        var model = Learn([.. Truth.Select((value, point) => value + (errors[point] * (point % 160 < 80 ? 1 : 4)))]);
        double Deviation(int frame) => Math.Sqrt(model.Variance * model.Size(0, [80, frame])) / Spread;
        Assert.That(new[] { Deviation(30), Deviation(130) }, Is.EqualTo([0.01, 0.04]).Within(20).Percent);
    }

    [Test]
    public void Rounding_has_its_step_and_a_twelfth_of_its_square()
    {
        var (errors, model) = Record(NoiseKind.Quantised, 4);
        var step = 0.04 * (Truth.Max() - Truth.Min());
        Assert.That(model.Step, Is.EqualTo(step).Within(1e-6).Percent);
        Assert.That(new[] { errors.Average(error => error * error), model.Variance }, Is.All.EqualTo(step * step / 12).Within(10).Percent);
    }

    [TestCase(NoiseKind.Offsets, 0.03, 0)]
    [TestCase(NoiseKind.Gains, 0, 0.03)]
    public void Each_points_own_error_is_told_from_the_noise(NoiseKind kind, double offsets, double gains)
    {
        var model = Record(kind, 3).Model;
        Assert.That(new[] { model.Offsets / Spread, model.Gains }, Is.EqualTo([offsets, gains]).Within(0.009));
        Assert.That(model.Parts.Single().Variance, Is.EqualTo(Math.Pow(Spread * (gains > 0 ? 0.015 : 0.01), 2)).Within(15).Percent);
    }

    [Test]
    public void One_value_in_200_is_a_spike() =>
        Assert.That(Record(NoiseKind.Spikes, 2).Errors.Count(error => Math.Abs(error) > 4 * Spread), Is.EqualTo(128).Within(35));

    [Test]
    public void A_clean_field_is_not_taken_for_correlated_noise([Values("burgers-open", "wave")] string name)
    {
        var data = Simulator.Run(Problem.Load(name));
        var spread = NoiseEstimate.Spread(data.Fields[0].Values.Span);
        var model = NoiseLearner.Learn(data.Grid, data.Fields[0], spread);
        Assert.That(model.Variance + model.LineVariance(0, spread), Is.LessThan(1e-10 * spread * spread));
    }

    [TestCase("10", NoiseKind.White, 10)]
    [TestCase("lagged:2.5%", NoiseKind.Lagged, 2.5)]
    public void A_setting_is_read(string text, NoiseKind kind, double percent) =>
        Assert.That(NoiseSetting.Parse(text), Is.EqualTo(new NoiseSetting(kind, percent)));

    [Test]
    public void A_bad_setting_is_refused([Values("pink:5", "lagged", "lagged:-1", "1:5")] string text) =>
        Assert.That(NoiseSetting.Parse(text), Is.Null);

    private static (double[] Errors, NoiseModel Model) Record(NoiseKind kind, double percent)
    {
        var values = Noise.Add(Clean, kind, percent, seed: 3).Fields[0].Values.ToArray();
        return ([.. values.Zip(Truth, (value, truth) => value - truth)], Learn(values));
    }

    private static NoiseModel Learn(double[] values) => NoiseLearner.Learn(Clean.Grid, new("u", values), Spread);
}
