namespace GpIdent.Plugins.Forms;

/// <summary>The products of test functions that serve as rows: those where the data stand above the noise, and their neighbours.</summary>
internal sealed class RowSet
{
    private const int FewestFunctions = 9;

    // One profile has so few rows above the noise that those without signal are needed too, to tell a law from a description.
    private const int SteadyRows = 25;

    // In clean data, rows with less than this share of the power cost time and add nothing.
    private const double FaintestShare = 2e-8;

    private RowSet(int[][] indices)
    {
        Indices = indices;
        Counts = [.. indices.Select(along => along.Max() + 1)];
    }

    /// <summary>For each axis, the test function of each row. Rows are in row-major order of these.</summary>
    public int[][] Indices { get; }

    /// <summary>How many test functions are in use along each axis.</summary>
    public int[] Counts { get; }

    public int Count => Indices[0].Length;

    public static RowSet Choose(FormInput input, TestFunctions[] tests, Dictionary<string, NoiseModel> noise,
        WeakOptions options, RunContext context)
    {
        var counts = tests.Select((along, axis) => Math.Max(
            along.CountUpTo(input.Derivatives.Bandwidth(axis) ?? double.MaxValue),
                Math.Min(IsProfile(tests) ? SteadyRows : FewestFunctions, along.MostFunctions)))
                .ToArray();
        var integrals = tests.Select((along, axis) => along.Integrals(counts[axis] = Math.Min(counts[axis], options.MaxRows / 2)))
            .ToArray();
        var power = new double[Tensors.Size(counts)];
        foreach (var leftSide in input.LeftSides)
        {
            var amplitudes = Project(input.Trajectory[leftSide.Field].Values, input.Trajectory.Grid.Shape(), integrals, context);
            var variances = new double[power.Length];
            foreach (var part in noise[leftSide.Field].Parts)
            {
                double[] shares = [1];
                for (var axis = 0; axis < tests.Length; axis++)
                {
                    var along = RowVariances.Shares(part, axis, integrals[axis], tests[axis].IsPeriodic);
                    shares = MatrixProduct.Of(new(shares, shares.Length, 1), new(along, 1, along.Length));
                }

                Vectors.AddScaled(shares, part.Variance, variances);
            }

            var ofLines = LineNoise.InRows(noise[leftSide.Field], input.Trajectory[leftSide.Field], integrals[^1]);
            for (var place = 0; place < power.Length; place++)
            {
                power[place] += amplitudes[place] * amplitudes[place] / (variances[place] + ofLines[place % counts[^1]])
                    / input.LeftSides.Count;
            }
        }

        var level = Math.Max(options.RowSignal, options.RowSignal * FaintestShare * (power.Sum() - power[0]));
        for (var axis = 0; axis < counts.Length; axis++)
        {
            power = Neighbourhood(power, counts, axis, 1, mean: true);
        }

        for (var axis = 0; axis < counts.Length; axis++)
        {
            // A sine and a cosine share each wave number of a periodic axis, so a neighbour there is two functions away.
            power = Neighbourhood(power, counts, axis, tests[axis].IsPeriodic ? 2 : 1, mean: false);
        }

        return Strongest(power, counts, IsProfile(tests) ? 0 : level, options.MaxRows);
    }

    /// <summary>Applies a matrix along every axis.</summary>
    public static double[] Project(ReadOnlyMemory<double> values, int[] shape, AxisMatrix[] matrices, RunContext context)
    {
        double[] result = [];
        foreach (var axis in Enumerable.Range(0, shape.Length).OrderBy(axis =>
            (double)matrices[axis].Rows / matrices[axis].Columns).ToArray())
        {
            values = result = matrices[axis].Apply(values, shape, axis, context);
        }

        return result;
    }

    /// <summary>A row's place in an array of all products of the test functions in use.</summary>
    public int Place(int row)
    {
        var place = 0;
        for (var axis = 0; axis < Counts.Length; axis++)
        {
            place = (place * Counts[axis]) + Indices[axis][row];
        }

        return place;
    }

    private static bool IsProfile(TestFunctions[] tests) => tests is [_, { Axis.Count: 1 }];

    private static RowSet Strongest(double[] power, int[] counts, double level, int most)
    {
        int Index(int place, int axis) => place / Tensors.Size(counts.AsSpan((axis + 1)..)) % counts[axis];

        // The slowest functions are always rows, so that data without signal are still put to the test.
        var corner = counts.Length == 2 ? 7 : counts.Length == 3 ? 5 : 3;
        IEnumerable<int> slowest = [0];
        foreach (var count in counts)
        {
            slowest = slowest.SelectMany(place => Enumerable.Range(place * count, Math.Min(corner, count)));
        }

        foreach (var place in slowest)
        {
            power[place] = double.MaxValue;
        }

        int[] places = [.. Enumerable.Range(0, power.Length).Where(place => power[place] >= level)
            .OrderByDescending(place => (float)Math.Log(power[place])).Take(most).Order()];
        return new([.. Enumerable.Range(0, counts.Length).Select(axis => Array.ConvertAll(places, place => Index(place, axis)))]);
    }

    private static double[] Neighbourhood(double[] values, int[] shape, int axis, int reach, bool mean)
    {
        var (length, stride) = (shape[axis], Tensors.Size(shape.AsSpan((axis + 1)..)));
        var result = new double[values.Length];
        for (var place = 0; place < values.Length; place++)
        {
            var index = place / stride % length;
            for (var shift = -reach; shift <= reach; shift++)
            {
                var value = values[place + ((Math.Clamp(index + shift, 0, length - 1) - index) * stride)];
                result[place] = mean ? result[place] + (value / ((2 * reach) + 1)) : Math.Max(result[place], value);
            }
        }

        return result;
    }
}
