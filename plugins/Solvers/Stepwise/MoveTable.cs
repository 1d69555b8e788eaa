namespace GpIdent.Plugins.Solvers;

/// <summary>For a support, the best group to add and the best swap, each judged by a full refit.</summary>
/// <param name="Addition">The support with the best further group, or null if there is none.</param>
/// <param name="Swap">The support after the best swap, or null if none lowers the residual.</param>
internal sealed record MoveTable(int[]? Addition, int[]? Swap)
{
    private const double Ridge = 1e-9;

    public static MoveTable Of(GroupedSystem system, int[] support, RunContext context)
    {
        system.Prepare(support);
        var slices = system.Unscaled.SliceCount;
        var parts = new IndexRange[support.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = new(i == 0 ? 0 : parts[i - 1].End, system.Width(support[i]) / slices);
        }

        var exchanges = context.Map(slices, slice => Factor(system, support, parts, slice));
        int[] outside = [.. Enumerable.Range(0, system.GroupCount).Except(support)];
        var gains = context.Map(outside.Length, index => Gains(system, support, exchanges, outside[index]));
        var (addition, swap, bestAddition, bestSwap) = ((int[]?)null, (int[]?)null, double.NegativeInfinity, 0.0);
        for (var index = 0; index < outside.Length; index++)
        {
            if (gains[index][^1] > bestAddition)
            {
                (addition, bestAddition) = ([.. support.Append(outside[index]).Order()], gains[index][^1]);
            }

            for (var dropped = 0; dropped < support.Length; dropped++)
            {
                if (gains[index][dropped] > bestSwap)
                {
                    (swap, bestSwap) = ([.. support.Except([support[dropped]]).Append(outside[index]).Order()], gains[index][dropped]);
                }
            }
        }

        return new(addition, swap);
    }

    private static double[] Gains(GroupedSystem system, int[] support, Exchange?[] exchanges, int group)
    {
        var (gains, width) = (new double[support.Length + 1], system.Width(group) / exchanges.Length);
        for (var slice = 0; slice < exchanges.Length; slice++)
        {
            var cross = new List<double>();
            foreach (var member in support)
            {
                cross.AddRange(Slice(system.Gram(member, group), slice, exchanges.Length));
            }

            var remainders = exchanges[slice]?.Remainders(
                [.. cross], Slice(system.Gram(group, group), slice, exchanges.Length), system.Moment(group).Slice(slice * width, width))
                    ?? [];
            for (var dropped = 0; dropped < remainders.Length; dropped++)
            {
                gains[dropped] += remainders[dropped].Gain(Ridge) - (dropped < support.Length ? exchanges[slice]!.Loss(dropped) : 0);
            }
        }

        return gains;
    }

    private static Exchange? Factor(GroupedSystem system, int[] support, IndexRange[] parts, int slice)
    {
        var (size, slices) = (parts.Sum(part => part.Count), system.Unscaled.SliceCount);
        var (gram, moment) = (new double[size * size], new double[size]);
        for (var i = 0; i < support.Length; i++)
        {
            Slice(system.Moment(support[i]), slice, slices).CopyTo(moment.AsSpan(parts[i].Start));
            for (var j = 0; j <= i; j++)
            {
                var block = Slice(system.Gram(support[i], support[j]), slice, slices);
                for (var row = 0; row < parts[i].Count; row++)
                {
                    block.Slice(row * parts[j].Count, parts[j].Count).CopyTo(gram.AsSpan(((parts[i].Start + row) * size) + parts[j].Start));
                }
            }
        }

        for (var i = 0; i < size; i++)
        {
            gram[(i * size) + i] += Ridge;
        }

        return Cholesky.TryFactor(gram, size) ? new Exchange(gram, moment, parts) : null;
    }

    private static ReadOnlySpan<double> Slice(ReadOnlySpan<double> values, int slice, int slices) =>
        values.Slice(slice * (values.Length / slices), values.Length / slices);
}
