using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Solvers;

internal sealed class PursuitOptions
{
    [Description("The most terms in a candidate. There is one candidate for each number of terms up to this.")]
    [Range(1, 200)]
    public int MaxTerms { get; set; } = 15;

    [Description("The most rounds of widening and shrinking for one candidate.")]
    [Range(1, 10_000)]
    public int MaxIterations { get; set; } = SubspacePursuit.DefaultIterations;
}

[Plugin(typeof(ISolver), "gpsp", Description = "Group projected subspace pursuit: judges each term by the span of its columns.")]
internal sealed class GpspSolver(PursuitOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) =>
        SubspacePursuit.Projected.Path(system, options.MaxTerms, options.MaxIterations, context);
}

[Plugin(typeof(ISolver), "bsp", Description = "Block subspace pursuit: judges each term by its columns one by one.")]
internal sealed class BspSolver(PursuitOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) =>
        SubspacePursuit.Block.Path(system, options.MaxTerms, options.MaxIterations, context);
}
