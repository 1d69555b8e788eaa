using GpIdent.Numerics;
using GpIdent.Plugins.Bases;

namespace GpIdent.Plugins.Tests.Rivals;

internal sealed class RivalBasisTests
{
    private static readonly Axis Ring = new("x", -1, 0.125, 16, Boundary.Periodic);
    private static readonly Axis Time = Axis.Between("t", 2, 6, 9);

    [Test]
    public void Fourier_functions_are_orthogonal_waves_on_a_periodic_axis()
    {
        var functions = new FourierBasis().Sample(Ring, 7);

        Assert.That(functions[4].ToArray(), Is.EqualTo(Ring.Coordinates().Select(x => Math.Sin(2 * Math.PI * (x + 1)))).Within(1e-14));
        for (var pair = 0; pair < 49; pair++)
        {
            var (one, other) = Math.DivRem(pair, 7);
            Assert.That(Vectors.Dot(functions[one], functions[other]), Is.EqualTo(pair == 0 ? 16 : one == other ? 8 : 0).Within(1e-13));
        }
    }

    [Test]
    public void Fourier_functions_do_not_tie_the_ends_of_an_open_axis() => Assert.That(
        new FourierBasis().Sample(Time, 2)[1].ToArray(), Is.EqualTo(Time.Coordinates().Select(t => Math.Cos(Math.PI * (t - 2) / 4)))
            .Within(1e-14));

    [Test]
    public void Polynomials_are_those_of_Legendre() => Assert.That(
        new PolynomialBasis().Sample(Time, 5)[4].ToArray(),
        Is.EqualTo(Time.Coordinates().Select(t => Math.Pow((t - 4) / 2, 2)).Select(s => ((35 * s * s) - (30 * s) + 3) / 8)).Within(1e-14));

    [Test]
    public void Slices_vary_along_their_axis_alone()
    {
        var basis = new SlicesBasis(new() { Along = "x" });

        Assert.That((basis.Sizes(Ring).Single(), basis.Sizes(Time).Single()), Is.EqualTo((16, 1)));
        Assert.That(basis.Sample(Ring, 16).IsSliced, Is.True);
        Assert.That(basis.Sample(Time, 1)[0].ToArray(), Is.All.EqualTo(1));
    }

    [Test]
    public void Impossible_sizes_and_axes_are_refused_with_advice()
    {
        Assert.That(() => new PolynomialBasis().Sample(Time, 10), Throws.TypeOf<InputException>().With.Message.Contains("basis.sizes.t"));
        Assert.That(() => new SlicesBasis(new()).Sample(Ring, 4), Throws.TypeOf<InputException>().With.Message.Contains("basis.sizes"));
        Assert.That(() => new SlicesBasis(new() { Along = "time" }), Throws.TypeOf<InputException>().With.Message.Contains("x, y, z or t"));
    }
}
