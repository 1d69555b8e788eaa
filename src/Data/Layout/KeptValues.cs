namespace GpIdent.Data;

/// <summary>Reads a box out of an array, or any other choice of indices along each dimension, without holding the rest.</summary>
internal sealed class KeptValues : ValueReader
{
    private readonly ValueReader source;

    /// <summary>For each dimension in the order of storage, whether each index is kept.</summary>
    private readonly bool[][] kept;
    private readonly double[] line;
    private readonly long lines;
    private long linesRead;
    private int start, end;

    private KeptValues(ValueReader source, bool[][] kept)
    {
        (this.source, this.kept, line) = (source, kept, new double[kept[^1].Length]);
        lines = kept[..^1].Aggregate(1L, (count, dimension) => count * dimension.Length);
    }

    protected override IDisposable? Owned => source;

    public static Variable Of(Variable variable, bool[][] kept) => Array.TrueForAll(kept, along => !along.Contains(false))
        ? variable
        : variable with
        {
            Shape = Array.ConvertAll(kept, along => along.LongCount(isKept => isKept)),
            Open = part => new KeptValues(variable.Open!(part), variable.IsColumnMajor ? [.. Enumerable.Reverse(kept)] : kept),
        };

    public override void Read(Span<double> values)
    {
        while (!values.IsEmpty)
        {
            while (start == end)
            {
                NextLine();
            }

            var count = Math.Min(values.Length, end - start);
            line.AsSpan(start, count).CopyTo(values);
            start += count;
            values = values[count..];
        }
    }

    public override void Finish()
    {
        // A checksum covers the whole array.
        while (linesRead < lines)
        {
            NextLine();
        }

        source.Finish();
    }

    private void NextLine()
    {
        source.Read(line);
        var (isKept, number) = (true, linesRead++);
        for (var dimension = kept.Length - 2; dimension >= 0; number /= kept[dimension--].Length)
        {
            isKept &= kept[dimension][number % kept[dimension].Length];
        }

        (start, end) = (0, 0);
        for (var i = 0; isKept && i < line.Length; i++)
        {
            line[end] = line[i];
            end += kept[^1][i] ? 1 : 0;
        }
    }
}
