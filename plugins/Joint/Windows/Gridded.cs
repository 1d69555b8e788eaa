namespace GpIdent.Plugins.Joint;

/// <summary>A field's readings, as linear interpolations of a lattice. Where they lie on the lattice, each is one of its points.</summary>
internal sealed class Gridded
{
    public const int PointsPerCell = 4;

    public Gridded(Readings readings, double[][] levels)
    {
        (Values, Weights, LatticeSize) = (readings.Values, readings.Weights, Tensors.Size(Array.ConvertAll(levels, along => along.Length)));
        var (columns, shares, width) = (new int[readings.Count], Array.ConvertAll(Values, _ => 1.0), 1);
        foreach (var (along, points) in levels.Zip(readings.Points))
        {
            var places = Array.ConvertAll(points, z => PlaceOf(along, z));
            var step = Array.TrueForAll(places, place => Math.Abs(place - Math.Round(place)) < 1e-6) ? 1 : 2;
            var (wider, weighted) = (new int[columns.Length * step], new double[columns.Length * step]);
            for (var entry = 0; entry < wider.Length; entry++)
            {
                var place = places[entry / step / width];
                var level = step == 1 ? (int)Math.Round(place) : Math.Min((int)place, along.Length - 2) + (entry % 2);
                wider[entry] = (columns[entry / step] * along.Length) + level;
                weighted[entry] = shares[entry / step] * (step == 1 ? 1 : 1 - Math.Abs(place - level));
            }

            (columns, shares, width) = (wider, weighted, width * step);
        }

        Rows = new(width, columns, shares);
    }

    public double[] Values { get; }

    public double[] Weights { get; }

    public SparseRows Rows { get; }

    public int LatticeSize { get; }

    /// <summary>The readings per point of the lattice.</summary>
    public double Density => (double)Values.Length / LatticeSize;

    /// <summary>The data's own coordinates along each axis where they are few, and otherwise a few for each cell of a mesh.</summary>
    public static double[][] LevelsFor(Record record, Mesh mesh) => [.. record.Levels.Zip(mesh.Axes, (levels, axis) =>
        levels.Length <= PointsPerCell * axis.Cells ? levels
            : Array.ConvertAll(Lattice.Even((PointsPerCell * axis.Cells) + 1), axis.Spacing.At))];

    private static double PlaceOf(double[] levels, double z)
    {
        var found = Array.BinarySearch(levels, z);
        var below = Math.Clamp(found < 0 ? ~found - 1 : found, 0, levels.Length - 2);
        return below + ((z - levels[below]) / (levels[below + 1] - levels[below]));
    }
}
