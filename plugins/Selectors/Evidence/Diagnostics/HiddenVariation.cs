namespace GpIdent.Plugins.Selectors;

/// <summary>How much a coefficient that was found constant could vary, slowly, for all that the data show.</summary>
/// <param name="Term">The coefficient's term.</param>
/// <param name="Axis">The axis.</param>
/// <param name="Fitted">The root mean square of the slowest variation that fits best, over the coefficient.</param>
/// <param name="Error">The standard error of each of its modes, likewise.</param>
internal sealed record HiddenVariation(Term Term, string Axis, double Fitted, double Error)
{
    // One wave on a periodic axis; a slope and a bend on an open one.
    private const int SlowModes = 2;

    /// <summary>The largest variation that the data allow.</summary>
    public double Share => Fitted + (2 * Error);

    /// <summary>Whether it could be large, or the data hint at one that matters.</summary>
    public bool IsWorrying => Share > Tuning.Doubt.HiddenShare || Fitted > Math.Max(Tuning.Doubt.HintErrors * Error, Tuning.Tidy.SlightVariation);

    /// <summary>One for each constant coefficient and each axis along which it was free to vary.</summary>
    public static HiddenVariation[] Of(ModelSpace space, Verdict chosen)
    {
        var workspace = new Workspace(space, chosen.Rows, chosen.Model);
        var model = workspace.Clip(chosen.Model);
        HiddenVariation? Along(int term, int axis)
        {
            if (space.Widest(term, 1 << axis, _ => SlowModes) is not { } slow)
            {
                return null;
            }

            var (remainder, posterior) = workspace.Remainder(model, slow, noise: 1);
            return Of(space.Problem.Terms[term], space.Problem.Grid.Axes[axis].Name, remainder, posterior.Weights[model.ColumnsOf(term).Start]);
        }

        return [.. model.Terms.Where(term => !model.Varies(term)).SelectMany(_ => Enumerable.Range(0, space.Rank), Along).OfType<HiddenVariation>()];
    }

    /// <summary>From the normal equations of the slow modes beside the model, or null if they do not determine them.</summary>
    public static HiddenVariation? Of(Term term, string axis, Remainder slow, double mean)
    {
        double[] factor = [.. slow.Gram], weights = [.. slow.Moment];
        if (mean == 0 || !Cholesky.TryFactor(factor, slow.Size))
        {
            return null;
        }

        Cholesky.Solve(factor, slow.Size, weights);
        var covariance = Cholesky.Inverse(factor, slow.Size);
        var variance = Enumerable.Range(0, slow.Size).Average(mode => covariance[mode * (slow.Size + 1)]);
        return new(term, axis, Math.Sqrt(Vectors.Dot(weights, weights)) / Math.Abs(mean), Math.Sqrt(variance) / Math.Abs(mean));
    }
}
