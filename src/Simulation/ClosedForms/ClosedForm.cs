using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>A constant plus the sum, or the product, of one curve for each axis. A curve is a sum of pieces.</summary>
/// <param name="Samples">What the form describes.</param>
/// <param name="IsProduct">Whether the curves are multiplied.</param>
/// <param name="Pieces">The constant, then the pieces of the curves.</param>
internal sealed record ClosedForm(CoefficientSamples Samples, bool IsProduct, Piece[] Pieces)
{
    private const int MostIterations = 40;

    /// <summary>
    /// The mean square of the deviation in units of the band, as of <see cref="Fit"/>. Up to 1, the form lies within the band.
    /// </summary>
    public double Misfit { get; private init; } = double.PositiveInfinity;

    /// <summary>How many numbers and functions a reader has to take in.</summary>
    public double Complexity => Pieces.Where(piece => !piece.Amplitude.IsZero).Sum(piece => piece.Shape switch
    {
        Shape.Constant or Shape.Linear => 1,
        Shape.Square or Shape.Cube or Shape.Reciprocal => 1.2,
        Shape.Exponential => 2,
        Shape.Sine => piece.Shift.IsZero || piece.Shift.PiOver > 0 ? 2 : 3,
        _ => piece.Shift.IsZero ? 2.3 : 3.3,
    });

    /// <summary>Lower is better. Within the band, a close fit is worth more than a number.</summary>
    public double Score => Complexity + (2 * Misfit);

    public ClosedForm With(int piece, Slot slot, Parameter value)
    {
        Piece[] pieces = [.. Pieces];
        pieces[piece] = pieces[piece].With(slot, value);
        return new(Samples, IsProduct, pieces);
    }

    /// <summary>The values at the samples.</summary>
    public double[] Evaluate()
    {
        double[] values = [IsProduct ? 1 : 0];
        for (var axis = 0; axis < Samples.Axes.Length; axis++)
        {
            var curve = Curve(axis);
            var joined = new double[values.Length * curve.Length];
            var constant = axis == Samples.Axes.Length - 1 ? Pieces[0].Amplitude.Value : 0;
            for (var outer = 0; outer < values.Length; outer++)
            {
                var (scale, offset) = IsProduct ? (values[outer], constant) : (1, values[outer] + constant);
                var line = joined.AsSpan(outer * curve.Length, curve.Length);
                line.Fill(offset);
                Vectors.AddScaled(curve, scale, line);
            }

            values = joined;
        }

        return values;
    }

    public double[] Curve(int axis)
    {
        var curve = new double[Samples.Axes[axis].Positions.Length];
        foreach (var piece in Pieces)
        {
            if (piece.Axis == axis)
            {
                piece.AddTo(curve, Samples.Axes[axis].Positions);
            }
        }

        return curve;
    }

    /// <summary>Adjusts the free parameters by the method of Levenberg and Marquardt.</summary>
    public ClosedForm Fit()
    {
        var free = FreeParameters();
        var (best, residual) = Measured(this);
        var damping = 1e-4;
        for (var iteration = 0; iteration < MostIterations && free.Length > 0; iteration++)
        {
            var (normal, gradient) = best.NormalEquations(free, residual);
            var before = best.Misfit;
            for (; damping < 1e4 && best.Misfit == before; damping *= 10)
            {
                var (trial, trialResidual) = Measured(best.Moved(free, normal, gradient, damping));
                if (trial.Misfit < before)
                {
                    (best, residual, damping) = (trial, trialResidual, Math.Max(1e-12, damping / 100));
                }
            }

            if (!(best.Misfit < (0.99 * before) - 1e-5))
            {
                break;
            }
        }

        return best;
    }

    private static (ClosedForm Form, double[] Residual) Measured(ClosedForm form)
    {
        var residual = form.Evaluate();
        Vectors.AddScaled(form.Samples.Values, -1, residual);
        Vectors.Multiply(residual, form.Samples.Weights, residual);
        var misfit = Vectors.Dot(residual, residual) / residual.Length;
        return (form with { Misfit = double.IsNaN(misfit) ? double.PositiveInfinity : misfit }, residual);
    }

    private (int Piece, Slot Slot)[] FreeParameters()
    {
        List<(int, Slot)> free = [];
        for (var piece = 0; piece < Pieces.Length; piece++)
        {
            for (var slot = Slot.Amplitude; slot <= Slot.Shift && !Pieces[piece].Amplitude.IsZero; slot++)
            {
                if (Pieces[piece][slot].IsFree)
                {
                    free.Add((piece, slot));
                }
            }
        }

        return [.. free];
    }

    private (double[] Normal, double[] Gradient) NormalEquations((int Piece, Slot Slot)[] free, double[] residual)
    {
        var (columns, normal, gradient) = (new double[free.Length][], new double[free.Length * free.Length], new double[free.Length]);
        for (var i = 0; i < free.Length; i++)
        {
            var value = Pieces[free[i].Piece][free[i].Slot].Value;
            var nudge = 1e-7 * (1 + Math.Abs(value));
            columns[i] = Measured(With(free[i].Piece, free[i].Slot, new(value + nudge))).Residual;
            Vectors.AddScaled(residual, -1, columns[i]);
            Vectors.Scale(columns[i], 1 / nudge);
            gradient[i] = Vectors.Dot(columns[i], residual);
            for (var j = 0; j <= i; j++)
            {
                normal[(i * free.Length) + j] = Vectors.Dot(columns[i], columns[j]);
            }
        }

        return (normal, gradient);
    }

    private ClosedForm Moved((int Piece, Slot Slot)[] free, double[] normal, double[] gradient, double damping)
    {
        var (matrix, step, pieces) = (normal.ToArray(), gradient.ToArray(), Pieces.ToArray());
        for (var i = 0; i < free.Length; i++)
        {
            matrix[i * (free.Length + 1)] = (matrix[i * (free.Length + 1)] * (1 + damping)) + 1e-9;
        }

        if (!Cholesky.TryFactor(matrix, free.Length))
        {
            return this;
        }

        Cholesky.Solve(matrix, free.Length, step);
        for (var i = 0; i < free.Length; i++)
        {
            var (piece, slot) = free[i];
            pieces[piece] = pieces[piece].With(slot, new(pieces[piece][slot].Value - step[i]));
        }

        return new(Samples, IsProduct, pieces);
    }
}
