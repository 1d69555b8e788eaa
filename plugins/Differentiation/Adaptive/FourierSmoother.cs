namespace GpIdent.Plugins.Differentiation;

/// <summary>A penalised fit of Fourier modes along one axis: flat up to a cut-off and steep after it.</summary>
internal sealed class FourierSmoother
{
    private const int RollOff = 16;
    private const double Reach = 1.7;

    // On an open axis some sums of modes nearly vanish on the data, and only this ridge holds them.
    private const double Ridge = 1e-10;

    private readonly FourierModes modes;
    private readonly double cutoff;
    private readonly double[] penalty;
    private readonly Lazy<double[]> amplitudeCovariance;

    // For the cosines and the sines, the inverse Cholesky factor of the penalised Gram matrix. Empty where that is diagonal.
    private readonly double[][] whiteners = [];

    public FourierSmoother(FourierModes modes, double cutoff)
    {
        (this.modes, this.cutoff) = (modes, cutoff);
        Waves = modes.WavesUpTo(Reach * cutoff);
        penalty = new double[Waves];
        for (var wave = 0; wave < Waves; wave++)
        {
            penalty[wave] = modes.Axis.Count * ((Math.Pow(wave * modes.Fundamental / cutoff, RollOff) / 2) + Ridge);
        }

        if (!modes.IsPeriodic)
        {
            whiteners = [Whitener(1), Whitener(-1)];
        }

        amplitudeCovariance = new(() =>
        {
            var fit = new MatrixView(Solve(modes.Sample(Waves).Values.Span, modes.Axis.Count), 2 * Waves, modes.Axis.Count);
            return MatrixProduct.Of(fit, fit.Transposed);
        });
    }

    public int Waves { get; }

    /// <summary>A noise's power in the band that the fit keeps, over white noise's, weighted as in derivatives of a total order.</summary>
    public double Density(NoisePart part, int axis, int order = 0) => part.Density(axis, cutoff * modes.Axis.Step, order);

    /// <summary>The share of white noise's variance that the fit keeps.</summary>
    public double NoiseShare()
    {
        double freedom = 2 * Waves;
        for (var wave = 0; wave < Waves; wave++)
        {
            for (var kind = 0; kind < 2; kind++)
            {
                var inverse = whiteners.Length == 0 ? 1 / Diagonal(wave, kind) : 0;
                for (var row = wave; whiteners.Length > 0 && row < Waves; row++)
                {
                    inverse += whiteners[kind][(row * Waves) + wave] * whiteners[kind][(row * Waves) + wave];
                }

                freedom -= penalty[wave] * inverse;
            }
        }

        return freedom / modes.Axis.Count;
    }

    /// <summary>How much the fit lowers the sum of squares of some lines, given each mode's product with each line.</summary>
    public double Explained(ReadOnlySpan<double> products, int lines)
    {
        var amplitudes = Solve(products, lines);
        var explained = Vectors.Dot(amplitudes, products);
        for (var wave = 0; wave < Waves; wave++)
        {
            var pair = amplitudes.AsSpan(2 * wave * lines, 2 * lines);
            explained += penalty[wave] * Vectors.Dot(pair, pair);
        }

        return explained;
    }

    /// <summary>Replaces an axis of an array by the amplitudes of the fitted modes, and updates the shape.</summary>
    public double[] Analyse(ReadOnlyMemory<double> values, int[] shape, int axis, RunContext context)
    {
        var (samples, lines) = (modes.Sample(Waves), values.Length / shape[axis]);
        if (lines >= samples.Columns || axis != shape.Length - 1)
        {
            return (samples with { Values = Solve(samples.Values.Span, samples.Columns) }).Apply(values, shape, axis, context);
        }

        // With few, long lines it is cheaper to solve for them than to make the fit's matrix.
        var amplitudes = Solve(MatrixProduct.Of(samples.View, new MatrixView(values.Span, lines, samples.Columns).Transposed), lines);
        shape[axis] = samples.Rows;
        var byLine = new double[amplitudes.Length];
        for (var i = 0; i < byLine.Length; i++)
        {
            byLine[i] = amplitudes[(i % samples.Rows * lines) + (i / samples.Rows)];
        }

        return byLine;
    }

    /// <summary>At each point, the covariance that white noise of variance 1 leaves in two derivatives of the fit.</summary>
    public double[] NoiseCovariance(int order, int otherOrder)
    {
        if (modes.IsPeriodic)
        {
            var sum = Enumerable.Range(0, Waves).Sum(wave =>
                Math.Pow(wave * modes.Fundamental, order + otherOrder)
                * (Diagonal(wave, 0) - penalty[wave]) / Math.Pow(Diagonal(wave, 0), 2));
            return [.. Enumerable.Repeat(sum * double.CosPi((order - otherOrder) / 2.0), modes.Axis.Count)];
        }

        var (samples, first, second) = (modes.Sample(Waves), Modes(order), Modes(otherOrder));
        var (spread, covariance) =
            (MatrixProduct.Of(new(amplitudeCovariance.Value, samples.Rows, samples.Rows), first.View), new double[samples.Columns]);
        Vectors.Multiply(spread, second.Values.Span, spread);
        for (var mode = 0; mode < samples.Rows; mode++)
        {
            Vectors.AddScaled(spread.AsSpan(mode * samples.Columns, samples.Columns), 1, covariance);
        }

        return covariance;
    }

    /// <summary>The fitted modes, or a derivative of them, as rows.</summary>
    public AxisMatrix Modes(int order) => modes.Sample(Waves, order);

    private double[] Solve(ReadOnlySpan<double> products, int lines)
    {
        var amplitudes = new double[2 * Waves * lines];
        for (var kind = 0; kind < whiteners.Length; kind++)
        {
            var whitener = new MatrixView(whiteners[kind], Waves, Waves);
            var half = MatrixProduct.Of(whitener, new(products[(kind * lines)..], Waves, lines, 2 * lines));
            MatrixProduct.Add(whitener.Transposed, new(half, Waves, lines), amplitudes.AsSpan(kind * lines), 2 * lines);
        }

        for (var mode = 0; whiteners.Length == 0 && mode < 2 * Waves; mode++)
        {
            Vectors.AddScaled(products.Slice(mode * lines, lines), 1 / Diagonal(mode / 2, mode % 2), amplitudes.AsSpan(mode * lines));
        }

        return amplitudes;
    }

    private double Diagonal(int wave, int kind) => penalty[wave] + (modes.Axis.Count * (wave > 0 ? 0.5 : 1 - kind));

    private double[] Whitener(int sign)
    {
        var sums = Enumerable.Range(0, 2 * Waves).Select(modes.CosineSum).ToArray();
        var (gram, inverse) = (new double[Waves * Waves], new double[Waves * Waves]);
        for (var row = 0; row < Waves; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                gram[(row * Waves) + column] = (sums[row - column] + (sign * sums[row + column])) / 2;
            }

            gram[(row * Waves) + row] += penalty[row];
            inverse[(row * Waves) + row] = 1;
        }

        if (!Cholesky.TryFactor(gram, Waves))
        {
            throw new ArithmeticException($"The smoother along {modes.Axis.Name} is singular.");
        }

        Cholesky.ForwardColumns(gram, Waves, inverse, Waves);
        return inverse;
    }
}
