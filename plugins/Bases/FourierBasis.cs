namespace GpIdent.Plugins.Bases;

[Plugin(typeof(IBasis), "fourier", Description = "1, cos, sin, cos 2, ... on a periodic axis; half-period cosines on an open one.")]
internal sealed class FourierBasis : SeriesBasis
{
    // Odd sizes hold whole cosine and sine pairs, so the fit does not depend on where the period starts.
    protected override int[] UsefulSizes(Axis axis) => axis.IsPeriodic ? [1, 3, 5, 7, 9, 13, 17, 25] : [1, 2, 3, 4, 5, 7, 9, 12, 16, 22];

    protected override double Evaluate(Axis axis, int function, int point, ReadOnlySpan<double> earlier)
    {
        if (!axis.IsPeriodic)
        {
            return double.CosPi((double)function * point / (axis.Count - 1));
        }

        var halfTurns = 2.0 * ((function + 1) / 2) * point / axis.Count;
        return function % 2 == 1 ? double.CosPi(halfTurns) : double.SinPi(halfTurns);
    }
}
