namespace GpIdent.Plugins.Bases;

[Plugin(typeof(IBasis), "polynomial", Description = "Legendre polynomials between the first and last points; size n reaches degree n - 1.")]
internal sealed class PolynomialBasis : SeriesBasis
{
    protected override int[] UsefulSizes(Axis axis) => [1, 2, 3, 4, 5, 7, 9, 12, 16];

    protected override double Evaluate(Axis axis, int function, int point, ReadOnlySpan<double> earlier)
    {
        var position = (2.0 * point / (axis.Count - 1)) - 1;
        var previous = earlier[((function - 1) * axis.Count) + point];
        var beforeThat = function > 1 ? earlier[((function - 2) * axis.Count) + point] : 0;
        return ((((2 * function) - 1) * position * previous) - ((function - 1) * beforeThat)) / function;
    }
}
