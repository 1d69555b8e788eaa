namespace GpIdent.Plugins.Forms;

/// <summary>
/// Gives the values at a stretch of the current slab. They are written to the buffer unless they stand elsewhere already.
/// </summary>
internal delegate ReadOnlySpan<double> Stretch(int start, Span<double> buffer);

/// <summary>One part of the bias that noise gives to a term: a covariance at each point in space, times a second derivative.</summary>
internal sealed record NoisePair(double[] Covariance, Stretch Others);

/// <summary>A term's values in the current slab, and what noise adds to them on average, to second order.</summary>
internal sealed record Feature(Stretch Values, NoisePair[] Pairs)
{
    /// <param name="term">The term.</param>
    /// <param name="slabOf">The array that holds a factor's current slab.</param>
    /// <param name="coordinateOf">The same for a coordinate.</param>
    /// <param name="covarianceOf">The covariance of two factors' noise, if there is any.</param>
    public static Feature Of(
        Term term, Func<Factor, double[]> slabOf, Func<string, double[]> coordinateOf, Func<Factor, Factor, double[]?> covarianceOf)
    {
        var (factors, pairs) = (term.Factors, new List<NoisePair>());
        double[][] slabs = [.. factors.Select(slabOf)];
        Stretch Formula(Term formula)
        {
            var evaluator = new TermEvaluator([formula], []);
            double[][] inputs = [.. evaluator.Factors.Select(slabOf), .. evaluator.Coordinates.Select(coordinateOf)];
            Func<int, double[]> input = at => inputs[at];
            return (start, buffer) =>
            {
                // The measured values lie where the term is defined, but smoothing may overshoot.
                evaluator.Write(0, input, start, buffer);
                TermEvaluator.ClearUndefined(buffer);
                return buffer;
            };
        }

        for (var i = 0; i < factors.Count; i++)
        {
            for (var j = 0; j < (term.IsMonomial ? i : i + 1); j++)
            {
                var bend = term.IsMonomial ? null : term.By(factors[i]).By(factors[j]);
                if (bend?.IsZero() != true && covarianceOf(factors[j], factors[i]) is { } covariance)
                {
                    pairs.Add(new(i == j ? Array.ConvertAll(covariance, variance => variance / 2) : covariance,
                        bend is null ? Product([.. slabs[..j], .. slabs[(j + 1)..i], .. slabs[(i + 1)..]]) : Formula(bend)));
                }
            }
        }

        return new(term.IsMonomial ? Product(slabs) : Formula(term), [.. pairs]);
    }

    private static Stretch Product(double[][] factors) => (start, buffer) =>
    {
        if (factors.Length == 0)
        {
            buffer.Fill(1);
            return buffer;
        }

        ReadOnlySpan<double> product = factors[0].AsSpan(start, buffer.Length);
        foreach (var factor in factors.AsSpan(1))
        {
            Vectors.Multiply(product, factor.AsSpan(start), buffer);
            product = buffer;
        }

        return product;
    };
}
