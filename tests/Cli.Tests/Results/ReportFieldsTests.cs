using GpIdent.Reports;

namespace GpIdent.Cli.Tests;

public class ReportFieldsTests
{
    [TestCase(Samples.Diffusivity, 0, 0.02)]
    [TestCase(2 * Samples.Diffusivity, 0.1, 1)]
    public void A_joint_fit_is_simulated_from_its_reconstruction(double diffusivity, double leastError, double mostError)
    {
        var fit = SampleFit.Of(SampleFit.Lattice(SampleFit.Levels(8, 0.5), SampleFit.Levels(50, 2)));
        var term = SampleResults.Constant(fit.Result.Grid, "u_xx", diffusivity, 0);
        var result = fit.Result with { Equations = [new Equation(Factor.Parse("u_t"), [term])] };
        var data = ReportFields.Gather("probe.csv", fit.Observations, result, _ => throw new InvalidOperationException("denoised"), new());

        Assert.That(data.SimulationProblem, Is.Null);
        Assert.That(MeasuredField.Of(result, data).Single().SimulationError, Is.InRange(leastError, mostError));
    }
}
