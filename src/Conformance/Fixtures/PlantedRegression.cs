using GpIdent.Numerics;

namespace GpIdent.Conformance;

/// <summary>A regression on smooth, nearly independent features, whose response is made of a few of them and a little noise.</summary>
internal sealed class PlantedRegression : Regression
{
    private const double NoiseShare = 1e-3;

    private static readonly string[] Names =
        ["u", "u_x", "u_xx", "u_xxx", "u^2", "u*u_x", "u*u_xx", "u_x^2", "u^3", "u^2*u_x", "u_x*u_xx", "u_xx^2"];

    private readonly double[][] features;
    private readonly double[] response;

    /// <param name="termCount">How many terms the dictionary has.</param>
    /// <param name="planted">The terms that make up the response.</param>
    /// <param name="emptyTerm">A term whose feature is zero everywhere, or -1.</param>
    public PlantedRegression(int termCount, IReadOnlyList<int> planted, int emptyTerm = -1)
    {
        (Terms, Planted) = ([.. Names.Take(termCount).Select(Term.Parse)], planted);
        features = [.. Enumerable.Range(0, termCount).Select(term => term == emptyTerm ? new double[Grid.PointCount] : Feature(term))];
        var random = new Random(termCount);
        response = [.. Enumerable.Range(0, Grid.PointCount).Select(point =>
            planted.Sum(term => CoefficientOf(term) * features[term][point]) + (NoiseShare * (random.NextDouble() - 0.5)))];
    }

    public Grid Grid { get; } = new(new Axis("x", 0, 2 * Math.PI / 48, 48, Boundary.Periodic), Axis.Between("t", 0, 1, 20));

    public IReadOnlyList<Term> Terms { get; }

    public IReadOnlyList<int> Planted { get; }

    public static double CoefficientOf(int plantedTerm) => plantedTerm % 2 == 0 ? 1 : -0.8;

    /// <summary>The first few of 1, cos, cos 2, ... over half a period.</summary>
    public AxisFunctions Cosines(int axis, int size)
    {
        var count = Grid.Axes[axis].Count;
        return new AxisFunctions(
            size, Enumerable.Range(0, size * count).Select(i => Math.Cos(Math.PI * (i / count) * (i % count) / count)).ToArray());
    }

    /// <summary>Slices can only be along time.</summary>
    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights)
    {
        var (points, frames) = (Grid.Axes[0].Count, Grid.Time.Count);
        var isSliced = groups.Any(group => group.Functions[1].IsSliced);
        int[] order = [.. Enumerable.Range(0, Grid.PointCount).Select(row => (row % points * frames) + (row / points))];
        ReadOnlyMemory<double>[] columns = [.. groups.Select(group => (ReadOnlyMemory<double>)Columns(group, order, isSliced))];
        return new RememberedEquations(new DenseNormalEquations(
            columns, Array.ConvertAll(order, point => response[point]), weights, isSliced ? [.. Enumerable.Repeat(points, frames)] : null));
    }

    private double[] Columns(Group group, int[] order, bool isSliced)
    {
        var (feature, frames) = (features[Array.IndexOf(Names, group.Term.ToString())], Grid.Time.Count);
        var (alongX, alongT) = (group.Functions[0], isSliced ? AxisFunctions.Constant(frames) : group.Functions[1]);
        var columns = new double[alongX.Size * alongT.Size * order.Length];
        for (var column = 0; column < alongX.Size * alongT.Size; column++)
        {
            for (var row = 0; row < order.Length; row++)
            {
                var (x, t) = Math.DivRem(order[row], frames);
                columns[(column * order.Length) + row] =
                    feature[order[row]] * alongX[column / alongT.Size][x] * alongT[column % alongT.Size][t];
            }
        }

        return columns;
    }

    // One product of a wave in x and a swell in t, so that the response has low rank, as a recording's has.
    private double[] Feature(int term)
    {
        var feature =
            Waves.Evaluate(Grid, at => Math.Sin((((3 * (term / 2)) + 2) * at[0]) + (1.3 * term)) * (1.5 + Math.Cos((term + 1) * at[1])));
        Vectors.Scale(feature, Math.Sqrt(feature.Length / Vectors.Dot(feature, feature)));
        return feature;
    }
}
