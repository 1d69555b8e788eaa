namespace GpIdent.Plugins.Selectors;

/// <summary>Finds the modes and the prior that give one effect the most evidence, the rest of the model staying as it is.</summary>
internal sealed class EffectChoice
{
    private readonly ModelSpace space;
    private readonly Effect pool;
    private readonly double[] gram;
    private readonly double[] moment;
    private readonly double unit;
    private readonly double mostVariance;
    private readonly bool isFixed;
    private readonly double[] factor;
    private Effect? best;
    private double bestGain = double.NegativeInfinity;

    private EffectChoice(ModelSpace space, Effect pool, Remainder remainder, double noise, double mostVariance)
    {
        (this.space, this.pool, isFixed) = (space, pool, space.IsFixed(pool.Term, pool.Axes));

        // Weights are measured in the standard error of the best determined one, which keeps squares of squares finite.
        unit = Math.Sqrt(noise / Math.Max(Enumerable.Range(0, remainder.Size).Max(i => remainder.Gram[i * (remainder.Size + 1)]), 1e-280));
        (gram, moment, this.mostVariance) = (remainder.Gram, remainder.Moment, Math.Max(mostVariance / unit / unit, 1));
        Vectors.Scale(gram, unit * unit / noise);
        Vectors.Scale(moment, unit / noise);
        factor = new double[gram.Length];
    }

    /// <summary>The best effect within a pool, or null if none is worth its price and a surcharge. The remainder is overwritten.</summary>
    public static Effect? Best(ModelSpace space, Effect pool, Remainder remainder, double noise, double mostVariance, double surcharge)
    {
        var choice = new EffectChoice(space, pool, remainder, noise, mostVariance);
        choice.Search();
        return choice.best is { } best && (choice.bestGain > surcharge || choice.isFixed)
            ? best with { Variance = best.Variance * choice.unit * choice.unit } : null;
    }

    private void Search()
    {
        int[] axes = [.. Enumerable.Range(0, space.Rank).Where(axis => pool.Bands[axis].First > 0)];
        var start = axes.Aggregate(pool,
            (effect, axis) => effect.With(axis, pool.Bands[axis] with { Decay = space.Decays(axis)[space.Decays(axis).Length / 2] }));
        for (var round = 0; round < Math.Min(axes.Length, 2); round++)
        {
            foreach (var axis in axes)
            {
                Vary(best ?? start, axis);
            }

            if (bestGain < -space.Prices.Variation / 2 && !isFixed && axes.Length > (space.IsFinal ? 1 : 0))
            {
                return;
            }
        }

        const double Coarse = Tuning.Search.VarianceStep;
        foreach (var step in (double[])[Coarse, 1 / Coarse, Math.Sqrt(Coarse), 1 / Math.Sqrt(Coarse)])
        {
            for (var before = double.NegativeInfinity; bestGain > before + Tuning.Search.StepGain && best is not null;)
            {
                before = bestGain;
                Scan(best with { Variance = Math.Min(best.Variance * step, mostVariance) }, axes[0]);
            }
        }
    }

    private void Vary(Effect from, int axis)
    {
        var (whole, share) = (pool.Bands[axis], space.Modes(pool.Term, axis).Multiplicity);

        var decays = space.Decays(axis);
        foreach (var decay in decays)
        {
            Scan(Guess(from.With(axis, whole with { Decay = decay })), axis);
        }

        if (isFixed)
        {
            return;
        }

        // The variance suits the leading modes better once the empty ones are cut off.
        var leading = Math.Min(whole.Count, Math.Max(share, best?.Bands[axis].End - 1 ?? 0));
        Scan(Guess(from.With(axis, new(whole.First, leading, decays[0]))), axis);
        for (var first = 1; share > 1 && first + share <= whole.End; first += share)
        {
            Scan(Guess(from.With(axis, new(first, share))), axis);
        }
    }

    // The variance at which the moments are as large as expected, were the columns orthogonal.
    private Effect Guess(Effect effect)
    {
        var (columns, shares) = (effect.ColumnsIn(pool.Bands), space.Variances(effect with { Variance = 1 }));
        double excess = 0, scale = 0;
        for (var i = 0; i < columns.Length; i++)
        {
            var precision = gram[columns[i] * (moment.Length + 1)];
            excess += shares[i] * ((moment[columns[i]] * moment[columns[i]]) - precision);
            scale += shares[i] * shares[i] * precision * precision;
        }

        return effect with { Variance = Math.Clamp(scale > 0 ? excess / scale : 0, 1, mostVariance) };
    }

    // With one axis outermost, a single factorisation gives the evidence of every shorter band along it.
    private void Scan(Effect effect, int axis)
    {
        var (columns, variances, band) = (effect.ColumnsIn(pool.Bands), space.Variances(effect), effect.Bands[axis]);
        var (size, each) = (columns.Length, columns.Length / band.Count);
        var inner = 1;
        for (var later = axis + 1; later < effect.Bands.Length; later++)
        {
            inner *= effect.Bands[later].Count;
        }

        Span<int> order = stackalloc int[size];
        Span<double> half = stackalloc double[size];
        for (var i = 0; i < size; i++)
        {
            order[i] = (i % each / inner * band.Count * inner) + (i / each * inner) + (i % inner);
            var row = columns[order[i]] * moment.Length;
            for (var j = 0; j <= i; j++)
            {
                factor[(i * size) + j] = gram[row + columns[order[j]]];
            }

            factor[i * (size + 1)] += 1 / variances[order[i]];
            half[i] = moment[columns[order[i]]];
        }

        if (!Cholesky.TryFactor(factor, size))
        {
            return;
        }

        Cholesky.Forward(factor, size, half);
        var gain = -space.Prices.Variation - (Tuning.Price.Skip * effect.Bands.Count(along => along.First > 1));
        var step = each * space.Modes(pool.Term, axis).Multiplicity;
        for (var i = 0; i < size; i++)
        {
            var pivot = factor[i * (size + 1)];
            gain += (half[i] * half[i]) - Math.Log(pivot * pivot * variances[order[i]]) - space.Prices.Mode;
            if (gain > bestGain && (i + 1 == size || (!isFixed && (i + 1) % step == 0)))
            {
                (best, bestGain) = (effect.With(axis, band with { Count = (i + 1) / each }), gain);
            }
        }
    }
}
