namespace GpIdent.Data;

/// <summary>Finds markers for missing values: one exact value, repeated, far from all others or from its neighbours.</summary>
/// <remarks>Every file passes through here, and queries over structs would each be compiled at start-up, so it uses plain loops.</remarks>
internal sealed class MarkerSearch(double[] values, Extremes extremes)
{
    /// <summary>How many ranges of the other values a marker lies from them, if it is repeated and if it is not.</summary>
    private const double FarRepeated = 10, FarAlone = 30;

    /// <summary>A marker differs from its neighbour by this many times as much as neighbours otherwise do.</summary>
    private const double Abrupt = 8;

    /// <summary>A value among the others that covers more than this is a background, such as the rest ahead of a shock.</summary>
    private const double LargestShare = 0.25;

    private const int Samples = 8192, FewestRepeats = 3, MostSuspects = 8;

    /// <summary>Fewer values than this do not show their range well enough to rule out a single one.</summary>
    private const int FewestToJudge = 50;

    /// <summary>The outermost values, if they lie far from the range of all the rest.</summary>
    /// <param name="ranges">How far a repeated one must lie, if not the usual ten ranges.</param>
    public List<Occurrences> Outlying(double ranges = FarRepeated)
    {
        var (lows, highs, best) = (extremes.Lows, extremes.Highs, new List<Occurrences>());
        var alone = values.Length < FewestToJudge ? double.PositiveInfinity : FarAlone;
        for (var below = 0; below < lows.Count; below++)
        {
            for (var above = 0; above < highs.Count; above++)
            {
                var (low, high) = (lows[below].Value, highs[above].Value);
                List<Occurrences> outer = [.. lows[..below], .. highs[..above]];
                if (high > low && outer.Count > best.Count && outer.TrueForAll(extreme =>
                    Math.Max(low - extreme.Value, extreme.Value - high) > (extreme.Points.Count > 1 ? ranges : alone) * (high - low)))
                {
                    best = outer;
                }
            }
        }

        return best;
    }

    /// <summary>The repeated values that the field jumps to and from wherever they occur, even if they lie within its range.</summary>
    public List<Occurrences> Abruptly(Grid grid)
    {
        var sample = new int[Math.Min(Samples, values.Length)];
        var seen = new Dictionary<double, int>();
        var repeated = new List<Occurrences>();
        for (var i = 0; i < sample.Length; i++)
        {
            // A value that was seen once is noted as -1, and afterwards by its place among the repeated ones.
            var value = values[sample[i] = sample.Length < Samples ? i : RobustScales.Sample(i, values.Length)];
            if (double.IsFinite(value) && !seen.TryAdd(value, -1))
            {
                if (seen[value] < 0)
                {
                    seen[value] = repeated.Count;
                    repeated.Add(new(value));
                }

                repeated[seen[value]].Points.Add(sample[i]);
            }
        }

        repeated.Sort((one, other) => other.Points.Count - one.Points.Count);
        var suspects = repeated[..Math.Min(MostSuspects, repeated.Count)].FindAll(suspect => suspect.Points.Count >= FewestRepeats);
        suspects.AddRange([.. extremes.Lows.Concat(extremes.Highs)
            .Where(extreme => extreme.Points.Count >= FewestRepeats && !suspects.Exists(suspect => suspect.Value == extreme.Value))]);
        return suspects.FindAll(suspect =>
            (suspect.Points.Count <= LargestShare * sample.Length || Outlying(ranges: 1).Exists(apart => apart.Value == suspect.Value))
            && IsAbrupt(suspect, sample, grid));
    }

    private bool IsAbrupt(Occurrences suspect, int[] sample, Grid grid)
    {
        var (tried, judged, abrupt) = (Math.Min(suspect.Points.Count, Occurrences.MostPoints), 0, 0);
        var steps = new double[grid.Rank];
        for (var i = 0; i < tried; i++)
        {
            var (point, isJudged, isAbrupt) = (suspect.Points[RobustScales.Sample(i, suspect.Points.Count)], false, false);
            for (var axis = 0; axis < grid.Rank; axis++)
            {
                var jump = Jump(point, grid.Stride(axis), grid.Axes[axis].Count);
                steps[axis] = jump > 0 && steps[axis] == 0 ? UsualStep(suspect.Value, sample, grid, axis) : steps[axis];
                (isJudged, isAbrupt) = (isJudged || jump >= 0, isAbrupt || jump > Abrupt * steps[axis]);
            }

            (judged, abrupt) = (judged + (isJudged ? 1 : 0), abrupt + (isAbrupt ? 1 : 0));
        }

        return 4 * judged > tried && abrupt >= 0.8 * judged;
    }

    /// <summary>
    /// The smaller jump at the ends of the run of equal values through a point; 0 if the field does not jump at both; and NaN if the run
    /// meets nothing but flat ground, as a top hat does.
    /// </summary>
    private double Jump(int point, int stride, int length)
    {
        var (marker, index) = (values[point], point / stride % length);
        var (run, ends, isFlat, least) = (1, 0, true, double.PositiveInfinity);
        double At(int place) => (uint)place < (uint)length ? values[point + ((place - index) * stride)] : double.NaN;
        for (var direction = -1; direction <= 1; direction += 2)
        {
            var place = index + direction;
            for (; At(place) == marker; place += direction)
            {
                run++;
            }

            var (jump, step) = (Math.Abs(marker - At(place)), Math.Abs(At(place) - At(place + direction)));
            if (double.IsFinite(step) && At(place + direction) != marker)
            {
                (ends, isFlat, least) = (ends + 1, isFlat && step == 0, jump > Abrupt * step ? Math.Min(least, jump) : 0);
            }
        }

        // One line at an edge may be a wall or a first frame.
        return isFlat ? double.NaN : ends == 2 || run > 1 ? least : 0;
    }

    /// <summary>The median step between neighbours along an axis, apart from a suspect's and those that are zero.</summary>
    private double UsualStep(double marker, int[] sample, Grid grid, int axis)
    {
        var (stride, length) = (grid.Stride(axis), grid.Axes[axis].Count);
        var found = sample.Where(point => point / stride % length > 0 && values[point] != marker && values[point - stride] != marker)
            .Select(point => Math.Abs(values[point] - values[point - stride])).Where(step => step > 0).Order().ToList();
        return found.Count < Occurrences.MostPoints ? double.PositiveInfinity : found[found.Count / 2];
    }
}
