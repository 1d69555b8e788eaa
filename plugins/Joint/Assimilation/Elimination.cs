using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Joint;

/// <summary>
/// The cost near a fit, with the field eliminated by one banded factorisation. What remains is an ordinary regression on some
/// columns of the law and on the sensors' errors.
/// </summary>
internal sealed class Elimination : IDisposable
{
    private const int ColumnsPerTask = 64;
    private const int Probes = 4;

    // Rounding must not break a matrix whose entries span fifteen decades.
    private const double Jitter = 1e-13;

    private readonly Assimilation fitter;
    private readonly Discretisation space;
    private readonly SparseRows[] jacobians;
    private readonly BandMatrix precision;
    private readonly double[] pulls;
    private readonly int width;

    /// <param name="fitter">The mesh and the error levels.</param>
    /// <param name="at">The fit to linearise at.</param>
    /// <param name="columns">The columns of the law.</param>
    /// <param name="context">The threads for a wide regression.</param>
    public Elimination(Assimilation fitter, FieldFit at, Column[] columns, RunContext context)
    {
        (this.fitter, space) = (fitter, fitter.Space);
        var factors = space.FactorsOf(at.Fields);
        var law = new LawAtPoints(space.Vocabulary, at, factors, space.ValuesOf);
        jacobians = [.. fitter.NodeWeights.Select((weights, equation) => Jacobian(equation, law.Partials(equation), weights))];
        precision = space.Rent(fitter.Levels.Noise);
        var size = columns.Length + fitter.Sensors.Count + 1;
        width = (size + BandMatrix.ColumnMultiple - 1) / BandMatrix.ColumnMultiple * BandMatrix.ColumnMultiple;
        pulls = Rent(precision.PaddedSize * width);
        if (!TryFactorWithBelief(precision))
        {
            return;
        }

        var products = new double[size * size];
        for (var equation = 0; equation < jacobians.Length; equation++)
        {
            AddEquation(equation, columns, factors, products, size, context);
        }

        AddReadings(at, columns.Length, products, size);
        fitter.Prior.AddPullTo(at.Fields, pulls.AsSpan(size - 1), width);
        products[^1] += fitter.Prior.Cost(at.Fields);
        context.For((width + ColumnsPerTask - 1) / ColumnsPerTask, task =>
            precision.ForwardColumns(pulls, width, new(task * ColumnsPerTask, Math.Min(ColumnsPerTask, width - (task * ColumnsPerTask)))));
        AddLowerProducts(pulls, precision.Size, width, products, size, -1, context);
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < row; column++)
            {
                products[(column * size) + row] = products[(row * size) + column];
            }
        }

        Gram = new(products, size);
    }

    /// <summary>The regression on the law's columns and then the sensors'. Null where the factorisation failed.</summary>
    public ColumnGram? Gram { get; }

    /// <summary>The change of the fields that goes with some weights of all columns.</summary>
    public double[][] Step(double[] weights)
    {
        double[] mix = [.. weights, -1];
        var step = new double[precision.Size];
        MatrixVector.Add(new(pulls, step.Length, mix.Length, width), mix, step);
        precision.Backward(step);
        return Split(step);
    }

    /// <summary>The Occam factor of the fields: by how much the readings narrow what the equation and the prior allow.</summary>
    public double Occam()
    {
        var belief = space.Rent();
        var occam = TryFactorWithBelief(belief) ? precision.LogDeterminant() - belief.LogDeterminant() : double.PositiveInfinity;
        space.Return(belief);
        return occam;
    }

    /// <summary>
    /// For each field, a few seeded draws of the fit's own uncertainty at the readings. Their covariance is the hat matrix, which tells
    /// how much of the noise the fit has taken for signal.
    /// </summary>
    public double[][][] Draws()
    {
        var random = new Random(1);
        var draws = Array.ConvertAll(space.Observing, _ => new double[Probes][]);
        for (var probe = 0; probe < Probes; probe++)
        {
            var draw = new double[precision.Size];
            for (var i = 0; i < draw.Length; i++)
            {
                draw[i] = (2 * random.Next(2)) - 1;
            }

            precision.Backward(draw);
            foreach (var (field, values) in Split(draw).Index())
            {
                draws[field][probe] = space.Observing[field].Times(values);
            }
        }

        return draws;
    }

    public void Dispose()
    {
        space.Return(precision);
        LargeArrays.Return(pulls);
    }

    private static double[] Rent(int length)
    {
        var array = LargeArrays.Rent(length);
        array.AsSpan(0, length).Clear();
        return array;
    }

    private static void AddLowerProducts(
        double[] matrix, int rows, int stride, double[] products, int size, double scale, RunContext context)
    {
        const int Strip = 48;
        var strips = (size + Strip - 1) / Strip;
        context.For(strips, task =>
        {
            var first = (strips - 1 - task) * Strip;
            var end = Math.Min(size, first + Strip);
            MatrixProduct.Add(new MatrixView(matrix.AsSpan(first), rows, end - first, stride).Transposed, new(matrix, rows, end, stride),
                products.AsSpan(first * size), size, scale);
        });
    }

    private double[][] Split(double[] unknowns)
    {
        var fields = new double[space.FieldCount][];
        for (var field = 0; field < fields.Length; field++)
        {
            fields[field] = new double[unknowns.Length / fields.Length];
            for (var i = 0; i < fields[field].Length; i++)
            {
                fields[field][i] = unknowns[(i * fields.Length) + field];
            }
        }

        return fields;
    }

    /// <summary>How an equation's weighted residual at each node answers to the unknowns of all fields.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SparseRows Jacobian(int equation, double[]?[] partials, double[] weights)
    {
        var (pattern, fields) = (space.RowsOf(equation), space.FieldCount);
        var (columns, values) =
            (fields == 1 ? pattern.Columns : new int[pattern.Columns.Length * fields], new double[pattern.Columns.Length * fields]);
        for (var entry = 0; fields > 1 && entry < columns.Length; entry++)
        {
            columns[entry] = (pattern.Columns[entry / fields] * fields) + (entry % fields);
        }

        for (var factor = 0; factor < partials.Length; factor++)
        {
            var partial = partials[factor];
            if (partial is null && factor != equation)
            {
                continue;
            }

            var (rows, field) = (space.RowsOf(factor).Values, space.Vocabulary.Fields[factor]);
            for (int node = 0, entry = 0; node < weights.Length; node++)
            {
                var scale = weights[node] * (partial is null ? 1 : -partial[node]);
                for (var end = entry + pattern.Width; entry < end; entry++)
                {
                    values[(entry * fields) + field] += scale * rows[entry];
                }
            }
        }

        return new(pattern.Width * fields, columns, values);
    }

    private bool TryFactorWithBelief(BandMatrix matrix)
    {
        fitter.Prior.AddPrecisionTo(matrix);
        Array.ForEach(jacobians, rows => rows.AddSquareTo(matrix, 0, 1, 1));
        for (var unknown = 0; unknown < matrix.Size; unknown++)
        {
            matrix[unknown, unknown] *= 1 + Jitter;
        }

        return matrix.TryFactor();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEquation(int equation, Column[] columns, Func<int, double[]> factors, double[] products, int size, RunContext context)
    {
        var (weights, jacobian) = (fitter.NodeWeights[equation], jacobians[equation]);
        var (rows, values) = (Rent(weights.Length * width), new double[weights.Length]);
        for (var column = 0; column <= columns.Length; column++)
        {
            var isTarget = column == columns.Length;
            if (isTarget || columns[column].Equation == equation)
            {
                Vectors.Multiply(weights, isTarget ? factors(equation) : space.ValuesOf(columns[column].Shape), values);
                if (!isTarget)
                {
                    space.Vocabulary.Evaluator.Multiply(columns[column].Term, factors, values);
                    foreach (var (slope, carried) in space.Vocabulary.SlopesOf(columns[column]))
                    {
                        var more = new double[values.Length];
                        Vectors.Multiply(weights, space.ValuesOf(slope), more);
                        space.Vocabulary.Evaluator.Multiply(carried, factors, more);
                        Vectors.AddScaled(more, 1, values);
                    }
                }

                for (int node = 0, at = isTarget ? size - 1 : column; node < values.Length; node++, at += width)
                {
                    rows[at] = values[node];
                }
            }
        }

        AddLowerProducts(rows, weights.Length, width, products, size, 1, context);
        jacobian.AddTransposedTimes(rows, width, pulls);
        LargeArrays.Return(rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddReadings(FieldFit at, int firstSensorColumn, double[] products, int size)
    {
        var (sensors, fields) = (fitter.Sensors, space.FieldCount);
        Span<double> waves = stackalloc double[sensors.PerSensor];
        for (var field = 0; field < fields; field++)
        {
            var (readings, rows, precision) = (space.Readings[field], space.Observing[field], Math.Pow(fitter.Levels.Noise[field], -2));
            var misses = rows.Times(at.Fields[field]);
            Vectors.AddScaled(readings.Values, -1, misses);
            products[^1] += fitter.SquaredLength(field, misses);
            Vectors.Multiply(misses, readings.Weights, misses);
            rows.AddTransposedTimes(misses, precision, pulls.AsSpan((field * width) + size - 1), fields * width);
            for (var reading = 0; reading < readings.SensorOf.Length; reading++)
            {
                var (first, weight) =
                    (firstSensorColumn + sensors.ColumnOf(field, readings.SensorOf[reading]), precision * readings.Weights[reading]);
                for (var wave = 0; wave < waves.Length; wave++)
                {
                    waves[wave] = SensorTerms.Wave(wave, readings.Points[^1][reading]);
                    products[((size - 1) * size) + first + wave] -= precision * misses[reading] * waves[wave];
                    for (var other = 0; other <= wave; other++)
                    {
                        products[((first + wave) * size) + first + other] += weight * waves[wave] * waves[other];
                    }

                    for (var entry = reading * rows.Width; entry < (reading + 1) * rows.Width; entry++)
                    {
                        pulls[(((rows.Columns[entry] * fields) + field) * width) + first + wave] -=
                            weight * waves[wave] * rows.Values[entry];
                    }
                }
            }
        }
    }
}
