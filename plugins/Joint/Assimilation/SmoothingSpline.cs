namespace GpIdent.Plugins.Joint;

/// <summary>The start of a joint fit: the smoothing spline of most evidence, which obeys no equation.</summary>
internal static class SmoothingSpline
{
    private const double FirstNoise = 0.02;
    private const double FirstStiffnessInTime = 100;
    private const int MostSteps = 10;

    public static Stage Fit(Vocabulary vocabulary, Mesh mesh, RunContext context, bool holdsLaw = false)
    {
        var (record, binsPerCell) = (vocabulary.Record, mesh.Rank == 2 ? 4 : 2);
        var space = new Discretisation(
            vocabulary, Array.ConvertAll(record.Fields, series => new Readings(series, record.Levels, mesh, binsPerCell)), mesh);
        double[] stiffness = [.. mesh.Axes.Select((along, axis) =>
            (along == mesh.Time ? FirstStiffnessInTime : 1) * mesh.CellCount / Math.Pow(along.Cells, 2 * mesh.RoughnessOrder(axis)))];
        var fitter = new Assimilation(space, new([.. space.Readings.Select(_ => FirstNoise)], stiffness), context) { HoldsLaw = holdsLaw };
        var stage = new Stage(
            fitter, fitter.Refine(new FieldFit(Law.Empty, [], [.. space.Readings.Select(_ => new double[mesh.Size])], []), 1));
        stage = Climb(stage);
        return space.FieldCount > 1 ? Climb(stage.Learnt()).Learnt() : stage.Learnt();
    }

    // The evidence's best common factor on all variances is known in closed form, so only their ratios are searched.
    private static (double Factor, double Deviance) Profile(Stage stage)
    {
        var (cost, count) = (stage.Fit.Cost, stage.Fitter.Count);
        var factor = Math.Max(cost / count, Math.Pow(ErrorLevels.LeastNoise / stage.Levels.Noise.Max(), 2));
        return (factor, stage.Fit.Deviance - cost + (cost / factor) + (count * Math.Log(factor)));
    }

    private static Stage Climb(Stage stage)
    {
        var rank = stage.Mesh.Rank;
        var moves = Enumerable.Range(0, rank).SelectMany(axis => new[] { (Axis: axis, Factor: 10.0), (Axis: axis, Factor: 0.1) }).ToArray();
        ErrorLevels Moved(IEnumerable<(int Axis, double Factor)> made) => stage.Levels with
        {
            Stiffness = [.. stage.Levels.Stiffness.Select(
                (old, axis) => made.Where(move => move.Axis == axis).Aggregate(old, (now, move) => now * move.Factor))],
        };
        for (var step = 0; step < MostSteps; step++)
        {
            var trials = stage.Fitter.Context.Map(moves.Length, move => stage.Under(Moved([moves[move]]), 1));
            int[] gains =
                [.. Enumerable.Range(0, moves.Length).Where(move => Profile(trials[move]).Deviance < Profile(stage).Deviance - 1)];
            if (gains.Length == 0)
            {
                break;
            }

            Stage[] both = gains.Length > 1 ? [stage.Under(Moved(gains.Select(move => moves[move])), 1)] : [];
            stage = trials.Concat(both).MinBy(trial => Profile(trial).Deviance)!;
        }

        var factor = Profile(stage).Factor;
        return stage.Under(
            stage.Levels with
            {
                Noise = Array.ConvertAll(stage.Levels.Noise, noise => noise * Math.Sqrt(factor)),
                Stiffness = Array.ConvertAll(stage.Levels.Stiffness, weight => weight / factor),
            },
            1);
    }
}
