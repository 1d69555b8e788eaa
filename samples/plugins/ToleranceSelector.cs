using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;

namespace SamplePlugins;

public sealed class ToleranceOptions
{
    [Description("The share of the squared response that a model may leave unexplained.")]
    [Range(0.0, 1.0)]
    public double Tolerance { get; set; } = 0.01;
}

[Plugin(typeof(IModelSelector), "tolerance", Description = "The sparsest candidate whose residual is small enough.")]
public sealed class ToleranceSelector(ToleranceOptions options) : IModelSelector
{
    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        ScoredSupport[] scores = [.. problem.Candidates.Select(candidate => new ScoredSupport(
            candidate.Support, candidate.Support.Count + (candidate.Residual > options.Tolerance ? 1000 : 0), candidate.Residual))];
        var chosen = scores.MinBy(scored => scored.Score);
        if (chosen is null || chosen.Residual > options.Tolerance)
        {
            context.Warn("poor-fit", $"{problem.LeftSide}: no model is within the tolerance. Raise selector.tolerance.");
        }

        return new Selection(chosen?.Support ?? [], scores);
    }
}
