using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Limited-memory BFGS for a function whose evaluations are dear and slightly inexact. It asks for a gradient only at accepted points,
/// and gives up quietly where a library's strict line search would throw.
/// </summary>
internal static class QuasiNewton
{
    private const int MostShortenings = 4;

    /// <summary>Ever better points with their values, beginning with the given one. The caller stops when it has had enough.</summary>
    /// <param name="point">Where to begin.</param>
    /// <param name="function">The function.</param>
    /// <param name="lastGradient">Its gradient at the point that it was last given, with respect to the mean as inner product.</param>
    public static IEnumerable<(double[] Point, double Value)> Descend(
        double[] point, Func<double[], double> function, Func<double[]> lastGradient)
    {
        List<(double[] Step, double[] Change)> history = [];
        var value = function(point);
        yield return (point, value);
        for (var gradient = lastGradient(); ;)
        {
            var direction = Direction(gradient, history);
            var slope = Vectors.Dot(gradient, direction) / gradient.Length;

            // The function is a sum of squares, so its parabola cannot dip below zero.
            var length = Math.Min(1, 2 * value / slope);
            double[] trial;
            for (var shortenings = 0; ; shortenings++)
            {
                if (!(slope > 0) || shortenings == MostShortenings)
                {
                    yield break;
                }

                var reached = function(trial = Sum(point, -length, direction));
                if (reached < value)
                {
                    value = reached;
                    break;
                }

                length *= Math.Clamp(slope * length / (2 * (reached - value + (slope * length))), 0.02, 0.5);
            }

            yield return (trial, value);
            var next = lastGradient();
            var (step, change) = (Sum(trial, -1, point), Sum(next, -1, gradient));
            history.AddRange(Vectors.Dot(step, change) > 0 ? [(step, change)] : []);
            (point, gradient) = (trial, next);
        }
    }

    private static double[] Sum(double[] one, double scale, double[] other)
    {
        double[] sum = [.. one];
        Vectors.AddScaled(other, scale, sum);
        return sum;
    }

    /// <summary>The gradient times the inverse Hessian that the history implies.</summary>
    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change)> history)
    {
        var (direction, weights) = (gradient.ToArray(), new double[history.Count]);
        for (var i = history.Count - 1; i >= 0; i--)
        {
            weights[i] = Vectors.Dot(history[i].Step, direction) / Vectors.Dot(history[i].Step, history[i].Change);
            Vectors.AddScaled(history[i].Change, -weights[i], direction);
        }

        if (history is [.., var (lastStep, lastChange)])
        {
            Vectors.Scale(direction, Vectors.Dot(lastStep, lastChange) / Vectors.Dot(lastChange, lastChange));
        }

        foreach (var (i, (step, change)) in history.Index())
        {
            Vectors.AddScaled(step, weights[i] - (Vectors.Dot(change, direction) / Vectors.Dot(step, change)), direction);
        }

        return direction;
    }
}
