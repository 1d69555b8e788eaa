namespace GpIdent.Plugins.Joint;

/// <summary>Learns the prior of one variation: its bandwidth and its size.</summary>
internal static class VariationChoice
{
    private const double SizeStep = 4;
    private const int MostSteps = 12;

    /// <summary>The variances with the most evidence, and how much they lower the deviance.</summary>
    /// <param name="gram">The regression on the variation's shapes, given the rest of the law.</param>
    /// <param name="spectra">The relative variances to try.</param>
    /// <param name="temperature">How many times the noise's variance the misfit is taken to have.</param>
    /// <param name="most">The largest sum of the variances.</param>
    public static (double[] Variances, double Gain) Best(ColumnGram gram, IEnumerable<double[]> spectra, double temperature, double most)
    {
        (double[] Variances, double Gain) best = ([], 0);
        var size = Enumerable.Range(0, gram.Target).Sum(i => Math.Pow(gram[i, gram.Target], 2))
            / Enumerable.Range(0, gram.Target).Sum(i => Math.Pow(gram[i, i], 2));
        foreach (var spectrum in double.IsFinite(size) && size > 0 ? spectra : [])
        {
            var (columns, precisions) = (ColumnGram.Range(0, spectrum.Length), new double[spectrum.Length]);
            double Gain(double variance)
            {
                for (var i = 0; i < spectrum.Length; i++)
                {
                    precisions[i] = temperature / (variance * spectrum[i]);
                }

                return gram.Solve(columns, precisions) is { } posterior
                    ? ((gram[gram.Target, gram.Target] - posterior.Cost) / temperature) - posterior.Occam
                    : double.NegativeInfinity;
            }

            var largest = most * temperature / spectrum.Sum();
            size = Math.Min(size, largest);
            var (gain, larger) = (Gain(size), Gain(Math.Min(size * SizeStep, largest)));
            var step = larger > gain ? SizeStep : 1 / SizeStep;
            for (var steps = 0; steps < MostSteps && Gain(Math.Min(size * step, largest)) is var next && next > gain + 0.05; steps++)
            {
                (size, gain) = (Math.Min(size * step, largest), next);
            }

            best = gain > best.Gain ? (Array.ConvertAll(spectrum, share => share * size / temperature), gain) : best;
        }

        return best;
    }
}
