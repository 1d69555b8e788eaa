using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Solvers;

internal sealed class GlassoOptions
{
    [Description("How many penalties to try, log-spaced up to the smallest that empties the model.")]
    [Range(2, 10_000)]
    public int Penalties { get; set; } = 50;

    [Description("The lowest penalty, as a share of the highest.")]
    [Range(1e-8, 0.99)]
    public double Lowest { get; set; } = 1e-5;

    [Description("How closely the optimality conditions must hold, as a share of the penalty.")]
    [Range(1e-10, 0.1)]
    public double Tolerance { get; set; } = 1e-3;
}

/// <summary>Yuan and Lin (2006), with the scaling and the path of Rudy, Alla, Brunton and Kutz (2019).</summary>
[Plugin(typeof(ISolver), "glasso", Description = "The group lasso along a path of penalties, then least squares on each support.")]
internal sealed class GlassoSolver(GlassoOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        var regressions = new PathSystem(system.Unscaled, ColumnScaling.Whole, context);
        var response = Response.Of(system.Unscaled, context);
        var lasso = new GroupLasso(regressions, regressions.Moments(response, response.BalancedFactor), context);
        context.Progress?.Report("following the lasso path");
        var (path, unsettled) = (new List<PathStep>(), 0);
        for (var step = 1; step < options.Penalties && lasso.EmptyingPenalty > 0; step++)
        {
            var penalty = lasso.EmptyingPenalty * Math.Pow(options.Lowest, step / (options.Penalties - 1.0));
            var solution = lasso.Solve(penalty, options.Tolerance);
            path.Add(new PathStep(solution.Support, solution.Iterations));
            unsettled += solution.Converged ? 0 : 1;
        }

        if (unsettled > 0)
        {
            context.Warn(
                "not-converged",
                $"The group lasso missed its tolerance at {unsettled} of {options.Penalties} penalties, "
                + "so it may have passed over a model. Raise solver.lowest or solver.tolerance, or use fewer terms.");
        }

        return regressions.Candidates(path, response);
    }
}
