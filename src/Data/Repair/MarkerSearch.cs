namespace GpIdent.Data;

/// <summary>Finds markers for missing values by how they behave: one exact value, repeated, far from all others or from its neighbours.</summary>
internal sealed class MarkerSearch(double[] values, Extremes extremes)
{
    /// <summary>How many ranges of the other values a marker lies from them, if it is repeated and if it is not.</summary>
    private const double FarRepeated = 10, FarAlone = 30;

    /// <summary>A marker differs from its neighbour by this many times as much as neighbours otherwise do.</summary>
    private const double Abrupt = 8;

    /// <summary>A value among the others that covers more than this is a background, such as the rest ahead of a shock.</summary>
    private const double LargestShare = 0.25;

    private const int Samples = 8192, MostSuspects = 8;

    /// <summary>Fewer values than this do not show their range well enough to rule out a single one.</summary>
    private const int FewestToJudge = 50;

    /// <summary>The outermost values, if they lie far from the range of all the rest.</summary>
    /// <param name="ranges">How far a repeated one must lie, if not the usual ten ranges.</param>
    public List<double> Outlying(double ranges = FarRepeated)
    {
        var (lows, highs, best) = (extremes.Lows, extremes.Highs, new List<double>());
        var alone = values.Length < FewestToJudge ? double.PositiveInfinity : FarAlone;
        for (var below = 0; below < lows.Count; below++)
        {
            for (var above = 0; above < highs.Count; above++)
            {
                var (low, high) = (lows[below].Value, highs[above].Value);
                var outer = lows.Take(below).Concat(highs.Take(above)).ToList();
                if (high > low && outer.Count > best.Count && outer.TrueForAll(extreme =>
                    Math.Max(low - extreme.Value, extreme.Value - high) > (extreme.Points.Count > 1 ? ranges : alone) * (high - low)))
                {
                    best = outer.ConvertAll(extreme => extreme.Value);
                }
            }
        }

        return best;
    }

    /// <summary>The repeated values that the field jumps to and from wherever they occur, even if they lie within its range.</summary>
    public List<double> Abruptly(Grid grid)
    {
        var count = Math.Min(Samples, values.Length);
        var sample = new int[count];
        var hits = new Dictionary<double, int>();
        for (var i = 0; i < count; i++)
        {
            sample[i] = count < Samples ? i : RobustScales.Sample(i, values.Length);
            hits[values[sample[i]]] = hits.GetValueOrDefault(values[sample[i]]) + 1;
        }

        var suspects = hits.Where(hit => hit.Value > 2 && double.IsFinite(hit.Key)).OrderByDescending(hit => hit.Value).Take(MostSuspects)
            .Select(hit => (Value: hit.Key, Points: sample.Where(point => values[point] == hit.Key).ToList()))
            .Concat(extremes.Lows.Concat(extremes.Highs).Where(extreme => extreme.Points.Count > 2)).DistinctBy(suspect => suspect.Value);
        return [.. suspects.Where(suspect => hits.GetValueOrDefault(suspect.Value) <= LargestShare * count || IsApart(suspect.Value))
            .Where(suspect => IsAbrupt(suspect.Value, suspect.Points, sample, grid)).Select(suspect => suspect.Value)];
    }

    /// <summary>Whether a value lies further from the others than they range.</summary>
    private bool IsApart(double value) => Outlying(ranges: 1).Contains(value);

    private bool IsAbrupt(double marker, List<int> points, int[] sample, Grid grid)
    {
        var (tried, steps) = (Math.Min(points.Count, Extremes.MostPlaces), new double?[grid.Rank]);
        var verdicts = Enumerable.Range(0, tried).Select(i => points[RobustScales.Sample(i, points.Count)])
            .Select(point => Enumerable.Range(0, grid.Rank).Select(axis => Jumps(point, axis)).Max()).OfType<bool>().ToList();
        return 4 * verdicts.Count > tried && verdicts.Count(jumps => jumps) >= 0.8 * verdicts.Count;

        // Null if the run of markers through a point meets nothing along the axis but flat ground, as a top hat does.
        bool? Jumps(int point, int axis)
        {
            var (stride, length) = (grid.Stride(axis), grid.Axes[axis].Count);
            var (index, run, ends) = (point / stride % length, 1, new List<(double Next, double Beyond)>());
            double At(int place) => (uint)place < (uint)length ? values[point + ((place - index) * stride)] : double.NaN;
            foreach (var direction in (int[])[-1, 1])
            {
                var place = index + direction;
                for (; At(place) == marker; place += direction)
                {
                    run++;
                }

                ends.Add((At(place), At(place + direction)));
            }

            // One line at an edge may be a wall or a first frame.
            ends.RemoveAll(end => !double.IsFinite(end.Next - end.Beyond) || end.Beyond == marker);
            return ends.TrueForAll(end => end.Next == end.Beyond) ? null : (ends.Count == 2 || run > 1)
                && ends.TrueForAll(end => Math.Abs(marker - end.Next) > Abrupt * Math.Abs(end.Next - end.Beyond))
                && ends.TrueForAll(end => Math.Abs(marker - end.Next) > Abrupt * (steps[axis] ??= UsualStep(axis)));
        }

        double UsualStep(int axis)
        {
            var (stride, length) = (grid.Stride(axis), grid.Axes[axis].Count);
            var found = sample.Where(point => point / stride % length > 0 && values[point] != marker && values[point - stride] != marker)
                .Select(point => Math.Abs(values[point] - values[point - stride])).Where(step => step > 0).Order().ToList();
            return found.Count < Extremes.MostPlaces ? double.PositiveInfinity : found[found.Count / 2];
        }
    }
}
