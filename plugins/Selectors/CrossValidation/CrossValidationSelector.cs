using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Selectors;

internal sealed class CrossValidationOptions
{
    [Description("How many blocks of the grid are held out in turn.")]
    [Range(2, 100)]
    public int Folds { get; set; } = 5;

    [Description("The share of the squared response that a sparser model may lose, beyond one standard error, and still be chosen.")]
    [Range(0.0, 1.0)]
    public double Tolerance { get; set; } = 1e-3;
}

[Plugin(typeof(IModelSelector), "cross-validation",
    Description = "The sparsest model that predicts held-out blocks of the grid as well as any.")]
internal sealed class CrossValidationSelector(CrossValidationOptions options) : IModelSelector, ITermCheck
{
    public bool Accepts(Term term, Factor leftSide) => true;

    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        var (whole, candidates) = (problem.System.Unscaled, Contenders.Of(problem));
        if (whole.RowCount < options.Folds)
        {
            throw new InputException($"The system has {whole.RowCount} rows, too few for {options.Folds} folds. Lower selector.folds.");
        }

        // Only the Gram blocks within a candidate are ever read.
        GroupPair[] pairs =
        [
            .. candidates.SelectMany(candidate => candidate.Support.SelectMany(
                group => candidate.Support.Where(other => other <= group), (group, other) => new GroupPair(group, other))).Distinct(),
        ];
        var folds = new FoldSums[options.Folds];
        for (var fold = 0; fold < folds.Length; fold++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            folds[fold] = FoldSums.Of(whole.Fold(fold, folds.Length), pairs);
        }

        var errors = context.Map(folds.Length, fold =>
        {
            // Adding the other folds, unlike subtracting this one, leaves an exact 0 for a column with no rows left.
            var training = FoldSums.Total([.. folds.Where((_, index) => index != fold)]);
            return Array.ConvertAll(
                candidates, candidate => HeldOutShare(problem.System, training, folds[fold], candidate.Support, context));
        });
        ScoredSupport[] scores =
        [
            .. candidates.Select(
                (candidate, index) => new ScoredSupport(candidate.Support, errors.Sum(fold => fold[index]), candidate.Residual)),
        ];

        var best = Array.IndexOf(scores, scores.MinBy(scored => scored.Score));
        var spread = errors.Sum(fold => Math.Pow(fold[best] - (scores[best].Score / folds.Length), 2));
        var limit = scores[best].Score + Math.Sqrt(spread * folds.Length / (folds.Length - 1)) + options.Tolerance;
        var chosen = scores.Where(scored => scored.Score <= limit).MinBy(scored => (scored.Support.Count, scored.Score))!;
        return Contenders.Conclude(problem, chosen, scores, context);
    }

    /// <summary>What a fit to the training rows leaves of the held-out rows, as a share of the whole squared response.</summary>
    private static double HeldOutShare(
        GroupedSystem system, FoldSums training, FoldSums heldOut, IReadOnlyList<int> support, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var error = heldOut.Energy;
        if (support.Count > 0 && training.Energy > 0)
        {
            var scaled = system.Scale(training.On(support));
            var fit = scaled.Fit(Enumerable.Range(0, support.Count));
            var weights = new ReadOnlyMemory<double>[support.Count];
            for (var group = 0; group < support.Count; group++)
            {
                var norms = scaled.ColumnNorms(group).ToArray();
                weights[group] = fit.Weights[group].ToArray()
                    .Select((weight, column) => norms[column] > 0 ? weight * Math.Sqrt(training.Energy) / norms[column] : 0).ToArray();
            }

            error = heldOut.On(support).SquaredResidual(weights);
        }

        // A wild extrapolation may overflow, and must lose rather than spoil the comparison.
        const double Worst = 1e100;
        return system.Unscaled.Energy == 0 ? 0 : error / system.Unscaled.Energy is var share and < Worst ? share : Worst;
    }
}
