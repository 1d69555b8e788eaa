using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Simulation;

/// <summary>A place where short waves grow, and the faster the shorter they are.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Rate">The growth rate of the grid's shortest wave.</param>
/// <param name="Cause">The term to blame and the place, as a clause.</param>
internal sealed record Instability(double Time, double Rate, string Cause);

/// <summary>
/// Tests equations for ill-posedness by freezing their linearisation at single points and sending plane waves through it.
/// </summary>
internal static class WellPosedness
{
    /// <summary>The worst instability of the linearisation that the discretisation made last, if its rate passes a threshold.</summary>
    public static Instability? Examine(Discretisation discretisation, double time, double threshold)
    {
        var dynamics = discretisation.Dynamics;
        var (worst, worstPoint, worstWave) = (threshold, -1, Array.Empty<double>());
        var waves = ShortestWaves(dynamics.Space);
        foreach (var point in ExtremePoints(discretisation))
        {
            foreach (var wave in waves)
            {
                // Growth that levels off at short waves, as from a reaction, is physics and not ill-posedness.
                var rate = Growth(dynamics, point, wave, 1);
                if (rate > worst && rate > 1.3 * Growth(dynamics, point, wave, 0.5) && Growth(dynamics, point, wave, 4) > 1.3 * rate)
                {
                    (worst, worstPoint, worstWave) = (rate, point, wave);
                }
            }
        }

        if (worstPoint < 0)
        {
            return null;
        }

        var culprit = dynamics.Sensitivities.Where(sensitivity => sensitivity.Partial.Order > 0)
            .MinBy(sensitivity => Growth(dynamics, worstPoint, worstWave, 1, without: sensitivity))!;
        var target = dynamics.Variables[culprit.Target];
        var place = culprit.Values.Min() == culprit.Values.Max() ? "" : $" at {dynamics.Space.Describe(worstPoint)}";
        var subject = $"{culprit.Partial.Factor} in the equation for {new Factor(target.Field, target.Derivative + "t")}";
        return new(time, worst, FormattableString.Invariant(
            $"{subject} has the coefficient {culprit.Values[worstPoint]:G3}{place}, so the shorter a wave is, the faster it grows"));
    }

    private static SortedSet<int> ExtremePoints(Discretisation discretisation)
    {
        SortedSet<int> points = [];
        foreach (var sensitivity in discretisation.Dynamics.Sensitivities.Where(sensitivity => sensitivity.Partial.Order > 0))
        {
            var (values, low, high) = (sensitivity.Values, -1, -1);
            for (var point = 0; point < values.Length; point++)
            {
                if (discretisation.IsFree(point))
                {
                    low = low < 0 || values[point] < values[low] ? point : low;
                    high = high < 0 || values[point] > values[high] ? point : high;
                }
            }

            points.UnionWith([low, high]);
        }

        return points;
    }

    /// <summary>The wave vectors along the axes and diagonals, one of each opposite pair.</summary>
    private static double[][] ShortestWaves(SpaceGrid space)
    {
        double[][] waves = [[]];
        foreach (var axis in space.Axes)
        {
            waves = [.. waves.SelectMany(wave =>
                new double[][] { [.. wave, 0], [.. wave, Math.PI / axis.Step], [.. wave, -Math.PI / axis.Step] })];
        }

        return [.. waves.Where(wave => Array.Find(wave, number => number != 0) > 0)];
    }

    private static double Growth(Dynamics dynamics, int point, double[] wave, double stretch, Sensitivity? without = null)
    {
        var size = dynamics.Variables.Length;
        var (matrix, ofRates) = (new Complex[size, size], new Complex[size, size]);
        foreach (var sensitivity in dynamics.Sensitivities.Where(sensitivity => !ReferenceEquals(sensitivity, without)))
        {
            Complex entry = sensitivity.Values[point];
            for (var axis = 0; axis < wave.Length; axis++)
            {
                for (var order = 0; order < sensitivity.Partial.Orders[axis]; order++)
                {
                    entry *= new Complex(0, stretch * wave[axis]);
                }
            }

            (sensitivity.Partial.OfRate ? ofRates : matrix)[sensitivity.Target, sensitivity.Partial.Variable] += entry;
        }

        if (dynamics.IsImplicit)
        {
            var build = Matrix<Complex>.Build;
            matrix = (build.DenseIdentity(size) - build.DenseOfArray(ofRates)).Solve(build.DenseOfArray(matrix)).ToArray();
        }

        var eigenvalues = Eigenvalues(matrix, size);
        var growth = eigenvalues.Max(value => value.Real);

        // Rounding gives a pure oscillation a trace of growth.
        return growth > 1e-7 * eigenvalues.Max(value => value.Magnitude) ? growth : 0;
    }

    private static Complex[] Eigenvalues(Complex[,] matrix, int size)
    {
        if (size == 1)
        {
            return [matrix[0, 0]];
        }

        if (size == 2)
        {
            var (mean, half) = ((matrix[0, 0] + matrix[1, 1]) / 2, (matrix[0, 0] - matrix[1, 1]) / 2);
            var root = Complex.Sqrt((half * half) + (matrix[0, 1] * matrix[1, 0]));
            return [mean + root, mean - root];
        }

        try
        {
            return matrix.Cast<Complex>().All(Complex.IsFinite) ? [.. Matrix<Complex>.Build.DenseOfArray(matrix).Evd().EigenValues] : [0];
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return [0];
        }
    }
}
