namespace GpIdent.Numerics;

/// <summary>Least squares on the chosen terms, in the data's units and with the weights' covariance.</summary>
internal static class FinalFit
{
    private const int MostRefinements = 4;
    private const double SettledStep = 1e-7;

    /// <summary>Fits some groups on a form's rows. The answer is in the order of the groups.</summary>
    public static FittedGroup[] Solve(Regression regression, IReadOnlyList<Group> groups, RunContext context) =>
        groups.Count == 0 ? [] : Solve(regression.Assemble(groups, null), groups, context);

    /// <summary>Fits all groups of normal equations that were assembled from them.</summary>
    public static FittedGroup[] Solve(NormalEquations equations, IReadOnlyList<Group> groups, RunContext context)
    {
        var system = new ScaledSystem(equations, context);
        var factor = system.Factor([.. Enumerable.Range(0, groups.Count)]);
        var (weights, residual) = Refine(system, factor, context);
        var unknowns = factor.Groups.Sum(group => system.Width(group) - system.ColumnNorms(group).Count(0));
        var variance = residual / Math.Max(equations.IndependentRows * (1 - ((double)unknowns / Math.Max(equations.RowCount, 1))), 1);
        return context.Map(groups.Count, group =>
        {
            var covariance = factor.InverseBlock(group);
            var scales = system.ColumnScales(group);
            var width = scales.Length / equations.SliceCount;
            for (var row = 0; row < scales.Length; row++)
            {
                var line = covariance.AsSpan(row * width, width);
                Vectors.Multiply(line, scales.Slice(row / width * width, width), line);
                Vectors.Scale(line, variance * scales[row]);
            }

            FillUnseen(groups[group], scales, weights[group], covariance);
            return new FittedGroup(groups[group], weights[group]) { Covariance = covariance };
        });
    }

    /// <summary>
    /// The Gram matrix squares the condition number. Solving again for what the data's own residual leaves wins those digits back.
    /// </summary>
    private static (double[][] Weights, double Residual) Refine(ScaledSystem system, SupportFactor factor, RunContext context)
    {
        var equations = system.Unscaled;
        var moments = Array.ConvertAll(factor.Groups, equations.Moment);
        var weights = Array.ConvertAll(moments, moment => new double[moment.Length]);
        var (left, residual, size) = (moments, equations.Energy, 0.0);
        for (var round = 0; ; round++)
        {
            var step = factor.Solve(Array.ConvertAll(factor.Groups, group => Scaled(left[group], system.ColumnScales(group))));
            var length = Math.Sqrt(step.Sum(part => Vectors.Dot(part, part)));
            size = Math.Max(size, length);
            foreach (var group in factor.Groups)
            {
                Vectors.AddScaled(Scaled(step[group], system.ColumnScales(group)), 1, weights[group]);
            }

            if (round == MostRefinements || length <= SettledStep * size)
            {
                return (weights, Math.Max(residual, 1e-16 * equations.Energy));
            }

            context.Cancellation.ThrowIfCancellationRequested();
            left = equations.Correlate(Array.ConvertAll(weights, part => (ReadOnlyMemory<double>)part));
            residual = equations.Energy - factor.Groups.Sum(
                group => Vectors.Dot(weights[group], moments[group]) + Vectors.Dot(weights[group], left[group]));
        }
    }

    private static double[] Scaled(double[] values, ReadOnlySpan<double> scales)
    {
        var product = new double[values.Length];
        Vectors.Multiply(values, scales, product);
        return product;
    }

    /// <summary>
    /// A column that meets no row, such as a slice in the untrusted margin, takes its nearest neighbour's weight, as uncertain as it
    /// is large.
    /// </summary>
    private static void FillUnseen(Group group, ReadOnlySpan<double> scales, double[] weights, double[] covariance)
    {
        if (!scales.Contains(0) || !scales.ContainsAnyExcept(0))
        {
            return;
        }

        var (indices, width) = (ColumnLayout.Indices(group.Functions), covariance.Length / weights.Length);
        for (var column = 0; column < weights.Length; column++)
        {
            var (nearest, least) = (-1, int.MaxValue);
            for (var other = 0; scales[column] == 0 && other < weights.Length; other++)
            {
                var distance = 0;
                for (var axis = 0; axis < group.Functions.Count; axis++)
                {
                    distance += Math.Abs(indices[column][axis] - indices[other][axis]);
                }

                (nearest, least) = scales[other] > 0 && distance < least ? (other, distance) : (nearest, least);
            }

            if (nearest >= 0)
            {
                weights[column] = weights[nearest];
                covariance[(column * width) + (column % width)] =
                    covariance[(nearest * width) + (nearest % width)] + (weights[nearest] * weights[nearest]);
            }
        }
    }
}
