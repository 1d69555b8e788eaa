using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Solvers;

internal sealed class RsgtrOptions : SgtrOptions
{
    [Description("The price of sparse noise against rank in robust PCA. Small grids get at least 1.6 over the root of their longer side.")]
    [Range(1e-6, 1e6)]
    public double SparseWeight { get; set; } = 0.1;
}

/// <summary>Li, Sun, Zhao and Lehman (2020).</summary>
[Plugin(typeof(ISolver), "rsgtr", Description = "sgtr, after robust PCA has taken sparse noise out of the time derivative.")]
internal sealed class RsgtrSolver(RsgtrOptions options) : ISolver
{
    private const int ValuesPerRead = 1 << 20;

    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        var equations = system.Unscaled;
        var (regressions, recorded) = (new PathSystem(equations, options.Scaling, context), Response.Of(equations, context));
        var cleaned = Clean(equations, recorded, context);

        // Noise is what the dictionary cannot explain. Where the signal itself is sparse, as in a spectrum or at a sharp
        // front, robust PCA takes signal instead, and the fit gets worse.
        int[] everything = [.. Enumerable.Range(0, equations.GroupCount)];
        double Unexplained(Response response) =>
            regressions.Residual(everything, regressions.Moments(response, response.UnitFactor), options.Ridge);
        var response = cleaned.Energy > 0 && Unexplained(cleaned) < Unexplained(recorded) ? cleaned : recorded;
        return new SgtrSolver(options).Solve(regressions, response, context);
    }

    private Response Clean(NormalEquations equations, Response recorded, RunContext context)
    {
        var values = new double[equations.RowCount];
        equations.ReadRows(0, [], [], values);
        var starts = Response.SliceStarts(equations);
        var noise = RowMatrix.Arrange(values, starts).SparseNoise(options.SparseWeight, context);
        Vectors.AddScaled(noise, -1, values);

        int[] groups = [.. Enumerable.Range(0, equations.GroupCount)];
        double[][] moments = [.. recorded.Moments.Select(moment => moment.ToArray())];
        var width = groups.Sum(equations.Width) / equations.SliceCount;
        var batch = Math.Max(1, Math.Min(ValuesPerRead / Math.Max(1, width), values.Length));
        var (features, unused) = (new double[batch * width], new double[batch]);
        var energies = new double[equations.SliceCount];
        for (int first = 0, slice = 0; first < values.Length; first += batch)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(batch, values.Length - first);
            equations.ReadRows(first, groups, features.AsSpan(0, count * width), unused.AsSpan(0, count));
            for (var row = first; row < first + count; row++)
            {
                while (row >= starts[slice + 1])
                {
                    slice++;
                }

                energies[slice] += values[row] * values[row];
                for (int group = 0, at = (row - first) * width; group < groups.Length && noise[row] != 0; group++)
                {
                    var columns = moments[group].Length / equations.SliceCount;
                    Vectors.AddScaled(features.AsSpan(at, columns), -noise[row], moments[group].AsSpan(slice * columns));
                    at += columns;
                }
            }
        }

        return new Response(moments, energies);
    }
}
