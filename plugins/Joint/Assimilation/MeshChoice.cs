namespace GpIdent.Plugins.Joint;

/// <summary>Refines a mesh, and closes its axes into rings, where the fit under the current law asks for it.</summary>
internal static class MeshChoice
{
    /// <summary>The most operations that one factorisation may take: about a tenth of a second.</summary>
    public const double MostWork = 3e9;

    private const double Growth = 1.4;

    /// <summary>
    /// The gain that a finer mesh must bring. The degrees of freedom come from a few random probes, and are about this uncertain.
    /// </summary>
    private const double WorthRefining = 20;

    /// <summary>A loss that a stricter equation will not turn into a gain.</summary>
    private const double FarWorse = 200;

    /// <summary>Only up to this many cells may a mesh be finer than the data.</summary>
    private const int FewCells = 160;

    private const int MostRefinements = 3;

    /// <summary>The lead in deviance that calls an axis periodic.</summary>
    private const double ClearlyPeriodic = 20;

    /// <summary>The share of the slope's usual size that must cross the seam. Two sealed ends that look alike are no ring.</summary>
    private const double LeastSlopeAtSeam = 0.1;

    public static Stage Refine(Stage stage)
    {
        int[] axes = [.. Enumerable.Range(0, stage.Mesh.Rank).Except(stage.FineEnough)];
        for (var round = 0; round < MostRefinements && axes.Length > 0; round++)
        {
            Mesh Finer(Mesh mesh, int axis) => mesh.With(axis, mesh.Axes[axis].WithCells((int)Math.Round(Growth * mesh.Axes[axis].Cells)));
            bool IsAffordable(Mesh mesh) => mesh.Work(stage.Fit.Fields.Length) <= MostWork;
            axes = Array.FindAll(axes, axis => IsAffordable(Finer(stage.Mesh, axis))
                && Finer(stage.Mesh, axis).Axes[axis].Cells <= Math.Max(FewCells, stage.Fitter.Vocabulary.Record.Levels[axis].Length));
            var trials = stage.Fitter.Context.Map(axes.Length, at => stage.On(Finer(stage.Mesh, axes[at])));

            // Where the law itself leaves a pattern, a finer mesh must remove a share of it.
            var wanted = Akaike(stage) - WorthRefining - (0.03 * stage.Fit.Excess);
            var hopeless = Akaike(stage) + FarWorse;
            stage = stage with { FineEnough = [.. stage.FineEnough, .. axes.Where((_, at) => Akaike(trials[at]) > hopeless)] };
            axes = [.. axes.Where((_, at) => Akaike(trials[at]) < wanted)];
            var finest = axes.Aggregate(stage.Mesh, Finer);
            stage = axes.Length == 0 ? stage : axes.Length > 1 && IsAffordable(finest) ? stage.On(finest) : trials.MinBy(Akaike)!;
        }

        return stage;
    }

    /// <summary>Makes each axis periodic whose ends clearly meet, and finds the period of those that the user called periodic.</summary>
    public static Stage Close(Stage stage)
    {
        var record = stage.Fitter.Vocabulary.Record;
        for (var axis = 0; axis < record.Rank - 1; axis++)
        {
            var (boundary, along, levels) = (record.Axes[axis].Boundary, stage.Mesh.Axes[axis], record.Levels[axis]);
            if (boundary == Boundary.Open || along.Period is not null || (boundary == Boundary.Unknown && along.Spacing.Growth != 0))
            {
                continue;
            }

            var (gap, isLikely) = Seam(stage, axis);
            var widest = 2 * levels.Zip(levels[1..], (one, next) => next - one).Max();
            if (boundary == Boundary.Periodic || (isLikely && gap > -widest / 4 && gap < widest))
            {
                var ring = BestRing(stage, axis, isLikely ? Math.Clamp(gap, 0, widest) : Resolution.Gap(levels));
                stage = boundary == Boundary.Periodic || ring.Fit.Deviance < stage.Fit.Deviance - ClearlyPeriodic ? ring : stage;
            }
        }

        return stage;
    }

    // Evidence would favour a mesh that is too coarse, since that narrows the deliberately weak prior of the boundary values.
    private static double Akaike(Stage stage) =>
        double.IsFinite(stage.Fit.Deviance) ? stage.Fit.Cost + (2 * stage.Fit.Freedom.Sum()) : double.PositiveInfinity;

    /// <summary>The gap across which the slopes at both ends best carry one into the other, and whether they do so well.</summary>
    private static (double Gap, bool IsLikely) Seam(Stage stage, int axis)
    {
        const int Samples = 24;
        double[][] Places(double[] along) => [.. stage.Mesh.Axes.Select((_, other) => other == axis ? along : Lattice.Even(Samples))];
        int[] slope = [.. stage.Mesh.Axes.Select((_, other) => other == axis ? 1 : 0)];
        double[] At(double[] along, int[]? orders = null) =>
            [.. stage.Fit.Fields.SelectMany(field => stage.Mesh.Sample(field, Places(along), orders))];
        var (steps, slopes, usual) = (At([0]), At([0], slope), At(Lattice.Even(Samples), slope));
        Vectors.AddScaled(At([1]), -1, steps);
        Vectors.AddScaled(At([1], slope), 1, slopes);
        Vectors.Scale(slopes, 0.5);
        var gap = Vectors.Dot(steps, slopes) / Vectors.Dot(slopes, slopes);
        Vectors.AddScaled(slopes, -gap, steps);
        static double Size(double[] values) => Math.Sqrt(Vectors.Dot(values, values) / values.Length);
        return (gap, Size(slopes) > LeastSlopeAtSeam * Size(usual) && Size(steps) < 0.2);
    }

    private static Stage BestRing(Stage stage, int axis, double gap)
    {
        var (along, levels) = (stage.Mesh.Axes[axis], stage.Fitter.Vocabulary.Record.Levels[axis]);
        Stage Ring(Stage from, double width) => from.On(from.Mesh.With(axis, new(default, along.Cells, along.Degree, 1 + width)));
        var step = Resolution.Gap(levels);
        if (levels.Index().All(level => Math.Abs(level.Item - (level.Index * step)) < 1e-3 * step))
        {
            // An even ring closes after one more step, or repeats its first point.
            return stage.Fitter.Context.Map(2, steps => Ring(stage, steps * step)).MinBy(ring => ring.Fit.Deviance)!;
        }

        var best = Ring(stage, gap);
        for (var (round, reach) = (0, 0.004); round < 2; round++, reach /= 2)
        {
            var (centre, from) = (best.Mesh.Axes[axis].Period!.Value - 1, best);
            var sides = stage.Fitter.Context.Map(2, side => Ring(from, centre + (side == 0 ? -reach : reach)));
            var (low, middle, high) = (sides[0].Fit.Deviance, best.Fit.Deviance, sides[1].Fit.Deviance);
            var shift = low + high > 2 * middle ? reach * (low - high) / (2 * (low + high - (2 * middle)))
                : Math.Sign(low - high) * 4 * reach;
            Stage[] vertex = double.IsFinite(shift) ? [Ring(from, centre + Math.Clamp(shift, -4 * reach, 4 * reach))] : [];
            best = sides.Concat(vertex).Append(best).MinBy(ring => ring.Fit.Deviance)!;
            if (Math.Abs(shift) < reach)
            {
                break;
            }
        }

        return best;
    }
}
