namespace GpIdent.Plugins.Joint;

/// <summary>
/// The smoothing spline of one field, on a mesh too large to factor. It is solved by conjugate gradients, in the modes that would
/// make the problem diagonal if every point of a lattice had been measured.
/// </summary>
internal sealed class SmoothField
{
    private const int LearningRounds = 5;
    private const int StepsPerRound = 12;
    private const double Converged = 1e-7;

    private readonly Gridded data;
    private readonly SplineModes[] axes;
    private readonly RunContext context;
    private readonly double[][] roughness;
    private readonly int[] shape;
    private double[] penalty;

    public SmoothField(Gridded data, SplineModes[] axes, RunContext context)
    {
        (this.data, this.axes, this.context, shape) = (data, axes, context, Array.ConvertAll(axes, axis => axis.Size));
        roughness = Lattice.Points(Array.ConvertAll(axes, axis => axis.Roughness));
        var stiffness = Array.ConvertAll(axes, axis => data.Density / axis.Roughness[axis.Size * 2 / 3]);
        (Weights, penalty) = (new double[roughness[0].Length], Penalty(stiffness));
        var right = FromReadings(data.Values);
        for (var round = 0; round < LearningRounds; round++)
        {
            Solve(right, Weights, StepsPerRound);
            Learn(stiffness);
            penalty = Penalty(stiffness);
        }

        Solve(right, Weights, 3 * StepsPerRound);
    }

    /// <summary>The weight of each product of modes.</summary>
    public double[] Weights { get; }

    /// <summary>The standard deviation of an average reading.</summary>
    public double Noise { get; private set; }

    /// <summary>How many readings the spline uses up.</summary>
    public double Freedom => penalty.Sum(own => data.Density / (data.Density + own));

    /// <summary>A seeded draw of what the field may be off by: the noise that it keeps, and the detail that it lacks.</summary>
    public double[] DrawError(int seed)
    {
        var (random, draw) = (new Random(seed), new double[Weights.Length]);
        double Draw(double variance) => Noise * Math.Sqrt(variance) * ((2 * random.Next(2)) - 1);
        var right = FromReadings(Array.ConvertAll(data.Weights, weight => Draw(1 / weight)));
        Vectors.AddScaled(Array.ConvertAll(penalty, Draw), 1, right);
        Solve(right, draw, 2 * StepsPerRound);
        return draw;
    }

    /// <summary>Applies a matrix along each axis.</summary>
    public static double[] Along(double[] values, AxisMatrix[] matrices, RunContext context, bool transposed = false)
    {
        var lengths = Array.ConvertAll(matrices, matrix => transposed ? matrix.Rows : matrix.Columns);
        for (var axis = 0; axis < matrices.Length; axis++)
        {
            values = matrices[axis].Apply(values, lengths, axis, context, transposed);
        }

        return values;
    }

    private double[] AtReadings(double[] weights) =>
        data.Rows.Times(Along(weights, Array.ConvertAll(axes, axis => axis.AtLevels), context));

    private double[] FromReadings(double[] values)
    {
        var (weighted, lattice) = (new double[values.Length], new double[data.LatticeSize]);
        Vectors.Multiply(values, data.Weights, weighted);
        data.Rows.AddTransposedTimes(weighted, 1, lattice, 1);
        return Along(lattice, Array.ConvertAll(axes, axis => axis.AtLevels), context, transposed: true);
    }

    private double[] Penalty(double[] stiffness)
    {
        var sum = Array.ConvertAll(roughness[0], _ => 1e-8 * data.Density);
        for (var axis = 0; axis < shape.Length; axis++)
        {
            Vectors.AddScaled(roughness[axis], stiffness[axis], sum);
        }

        return sum;
    }

    // Fellner and Schall's update, with the traces that the diagonal problem would have.
    private void Learn(double[] stiffness)
    {
        var residuals = AtReadings(Weights);
        var misfit = residuals.Select((value, at) => data.Weights[at] * Math.Pow(value - data.Values[at], 2)).Sum();
        Noise = Math.Max(ErrorLevels.LeastNoise, Math.Sqrt(misfit / Math.Max(residuals.Length - Freedom, 0.1 * residuals.Length)));
        for (var axis = 0; axis < shape.Length; axis++)
        {
            double expected = 0, found = 0;
            for (var mode = 0; mode < Weights.Length; mode++)
            {
                expected += roughness[axis][mode] * ((1 / penalty[mode]) - (1 / (data.Density + penalty[mode])));
                found += roughness[axis][mode] * Weights[mode] * Weights[mode];
            }

            stiffness[axis] *= Math.Clamp(Noise * Noise * expected / (found + double.Epsilon), 0.01, 100);
        }
    }

    private void Solve(double[] right, double[] solution, int steps)
    {
        double[] Apply(double[] weights)
        {
            var (product, own) = (FromReadings(AtReadings(weights)), new double[weights.Length]);
            Vectors.Multiply(weights, penalty, own);
            Vectors.AddScaled(own, 1, product);
            return product;
        }

        var inverse = Array.ConvertAll(penalty, own => 1 / (data.Density + own));
        double[] residual = [.. right], direction = new double[right.Length], scaled = new double[right.Length];
        Vectors.AddScaled(Apply(solution), -1, residual);
        for (var (step, before) = (0, 1.0); step < steps; step++)
        {
            Vectors.Multiply(residual, inverse, scaled);
            var size = Vectors.Dot(residual, scaled);
            if (!(size > Converged * Converged * data.Values.Length))
            {
                return;
            }

            Vectors.Scale(direction, size / before);
            Vectors.AddScaled(scaled, 1, direction);
            var response = Apply(direction);
            var length = size / Vectors.Dot(direction, response);
            Vectors.AddScaled(direction, length, solution);
            Vectors.AddScaled(response, -length, residual);
            before = size;
        }
    }
}
