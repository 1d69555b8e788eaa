namespace GpIdent.Data;

/// <summary>Consecutive missing values along one axis.</summary>
/// <param name="Origin">The flat index of the line's first point.</param>
/// <param name="Start">The index along the line of the first missing value.</param>
/// <param name="Length">How many are missing.</param>
internal readonly record struct Gap(int Origin, int Start, int Length);

/// <summary>
/// Bridges the gaps along one axis with local least-squares polynomials. For each length of gap, their width and degree are those
/// that best predict measured values hidden in the same way: high degrees on clean data, wide windows on noisy data.
/// </summary>
internal sealed class GapBridge(double[] values, double[] positions, int stride)
{
    private const int Trials = 256, LeastTrials = 8, Degrees = LocalPolynomials.HighestDegree + 1;

    private static readonly int[] Widths = [2, 4, 6, 8, 12, 18, 28];

    private readonly Dictionary<(int Length, Sides Sides), Rule> rules = [];
    private readonly LocalPolynomials polynomials = new();
    private readonly double[] nodes = new double[LocalPolynomials.MostNodes], known = new double[LocalPolynomials.MostNodes];
    private readonly double[] coefficients = new double[Degrees], basis = new double[Degrees];
    private readonly List<int> before = [], after = [];

    [Flags]
    private enum Sides
    {
        None = 0,
        Before = 1,
        After = 2,
    }

    /// <summary>The gap that starts at a missing point. Null if the point lies further inside one.</summary>
    public Gap? StartingAt(int point)
    {
        var start = point / stride % positions.Length;
        if (start > 0 && double.IsNaN(values[point - stride]))
        {
            return null;
        }

        var length = 1;
        while (start + length < positions.Length && double.IsNaN(values[point + (length * stride)]))
        {
            length++;
        }

        return new Gap(point - (start * stride), start, length);
    }

    /// <summary>The mean square error to expect in a gap, noise included. Infinite if it cannot be bridged.</summary>
    public double ErrorIn(Gap gap) => RuleFor(gap).Error;

    /// <summary>Writes an estimate for each point of a gap.</summary>
    public void Fill(Gap gap, Span<double> estimates)
    {
        var rule = RuleFor(gap);
        Gather(gap, SidesOf(gap), rule.Width);
        Fit(rule.Width);
        for (var i = 0; i < gap.Length; i++)
        {
            polynomials.At(positions[gap.Start + i], basis);
            var (estimate, gain) = (0.0, 0.0);
            for (var degree = 0; degree <= Math.Min(rule.Degree, polynomials.Degree); degree++)
            {
                // Beside an edge or other gaps the nodes are lopsided, and a high degree would amplify the noise far more than it did in
                // the trials.
                gain += basis[degree] * basis[degree];
                estimate += degree < 2 || gain <= rule.MostGain ? coefficients[degree] * basis[degree] : 0;
            }

            estimates[i] = estimate;
        }
    }

    /// <summary>Lengths over 4 share a rule with those within about a third of them.</summary>
    private static int Bucket(int length) => length <= 4 ? length : (int)Math.Round(Math.Pow(1.3, Math.Round(Math.Log(length, 1.3))));

    private Sides SidesOf(Gap gap) => (gap.Start > 0 ? Sides.Before : 0) | (gap.Start + gap.Length < positions.Length ? Sides.After : 0);

    private Rule RuleFor(Gap gap)
    {
        var key = (Length: Bucket(gap.Length), Sides: SidesOf(gap));
        return rules.TryGetValue(key, out var rule) ? rule : rules[key] = CrossValidate(key.Length, key.Sides);
    }

    private Rule CrossValidate(int length, Sides sides)
    {
        var (errors, gains, done) = (new double[Widths.Length * Degrees], new double[Widths.Length * Degrees], 0);
        for (var trial = 0; trial < 8 * Trials && done < Trials && sides != Sides.None && length < positions.Length; trial++)
        {
            // The hidden value is the hardest of its gap: the middle one, or the furthest from the one side.
            var point = RobustScales.Sample(trial, values.Length);
            var index = point / stride % positions.Length;
            var gap = new Gap(
                point - (index * stride), index - (sides == Sides.Before ? length - 1 : sides == Sides.After ? 0 : length / 2), length);
            if (double.IsNaN(values[point]) || gap.Start < 0 || gap.Start + length > positions.Length || !Gather(gap, sides, Widths[^1]))
            {
                continue;
            }

            done++;
            for (var width = 0; width < Widths.Length; width++)
            {
                Fit(Widths[width]);
                polynomials.At(positions[index], basis);
                var (miss, gain) = (-values[point], 0.0);
                for (var degree = 0; degree < Degrees; degree++)
                {
                    (miss, gain) = degree > polynomials.Degree
                        ? (miss, gain)
                        : (miss + (coefficients[degree] * basis[degree]), gain + (basis[degree] * basis[degree]));
                    errors[(width * Degrees) + degree] += miss * miss;
                    gains[(width * Degrees) + degree] += Math.Log(gain);
                }
            }
        }

        var best = Math.Max(0, Array.IndexOf(errors, errors.Min()));
        return done < LeastTrials
            ? new(0, 0, 0, double.PositiveInfinity)
            : new(Widths[best / Degrees], best % Degrees, Math.Max(2, 30 * Math.Exp(gains[best] / done)), errors[best] / done);
    }

    /// <summary>
    /// Lists the measured points nearest to a gap, nearest first. False if a side has none, or a lone side too few for a fair trial.
    /// </summary>
    private bool Gather(Gap gap, Sides sides, int width)
    {
        Walk(before, gap.Start - 1, -1, sides.HasFlag(Sides.Before));
        Walk(after, gap.Start + gap.Length, 1, sides.HasFlag(Sides.After));
        return sides == (Sides.Before | Sides.After)
            ? before.Count > 0 && after.Count > 0
            : before.Count + after.Count >= Math.Clamp((positions.Length - gap.Length) / 3, 1, 8);

        void Walk(List<int> found, int index, int direction, bool isUsed)
        {
            found.Clear();
            var reach = isUsed ? Math.Min(4 * width, direction < 0 ? index + 1 : positions.Length - index) : 0;
            for (; reach > 0 && found.Count < width; reach--, index += direction)
            {
                if (!double.IsNaN(values[gap.Origin + (index * stride)]))
                {
                    found.Add(gap.Origin + (index * stride));
                }
            }
        }
    }

    /// <summary>Fits the gathered points, half from each side as far as there are enough.</summary>
    private void Fit(int width)
    {
        var left = Math.Min(before.Count, Math.Max(width / 2, width - after.Count));
        var count = left + Math.Min(after.Count, width - left);
        for (var i = 0; i < count; i++)
        {
            var point = i < left ? before[left - 1 - i] : after[i - left];
            (nodes[i], known[i]) = (positions[point / stride % positions.Length], values[point]);
        }

        polynomials.Build(nodes.AsSpan(0, count));
        for (var degree = 0; degree <= polynomials.Degree; degree++)
        {
            coefficients[degree] = Numerics.Vectors.Dot(polynomials.AtNodes(degree), known);
        }
    }

    private readonly record struct Rule(int Width, int Degree, double MostGain, double Error);
}
