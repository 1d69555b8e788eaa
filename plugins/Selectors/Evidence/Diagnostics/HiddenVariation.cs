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
    public bool IsWorrying => Share > Tuning.Doubt.HiddenShare
        || Fitted > Math.Max(Tuning.Doubt.HintErrors * Error, Tuning.Tidy.SlightVariation);

    /// <summary>One for each constant coefficient and each axis along which it was free to vary.</summary>
    public static HiddenVariation[] Of(ModelSpace space, Verdict chosen)
    {
        var workspace = new Workspace(space, chosen.Rows, chosen.Model);
        var model = workspace.Clip(chosen.Model);
        return [.. model.Terms.Where(term => !model.Varies(term))
            .SelectMany(_ => Enumerable.Range(0, space.Rank), (term, axis) => space.Widest(term, 1 << axis, _ => SlowModes))
            .OfType<Effect>().Select(slow => Of(space, workspace, model, chosen.Rows, slow)).OfType<HiddenVariation>()];
    }

    // Null if the data do not determine the slow modes beside the model.
    private static HiddenVariation? Of(ModelSpace space, Workspace workspace, Model model, RowWeights rows, Effect slow)
    {
        var (remainder, posterior) = workspace.Remainder(model, slow, noise: 1);
        var (size, mean) = (remainder.Size, Math.Abs(posterior.Weights[model.ColumnsOf(slow.Term).Start]));
        double[] factor = [.. remainder.Gram];
        if (mean == 0 || !Cholesky.TryFactor(factor, size))
        {
            return null;
        }

        // Each slow mode as large as the mean, less what the model takes over of it.
        var cross = workspace.Cross([slow], model.Effects).Chunk(model.Width).Select(posterior.Solve);
        double[][] directions = [.. cross.Select((taken, mode) => taken.Select(weight => -weight * mean)
            .Concat(Enumerable.Range(0, size).Select(other => other == mode ? mean : 0)).ToArray())];
        Group[] groups = [.. space.GroupsOf(model), space.GroupOf(slow.Term, slow.Bands)];
        double[] weights = [.. posterior.Weights, .. new double[size]];
        var (regression, response) = (space.Problem.Regression, Cholesky.Inverse(factor, size));
        if (Attenuation.NoiseGram(regression, groups, weights, rows, directions) is { } noise)
        {
            var bias = regression.MomentBias(Verdict.Split(groups, weights), rows)!;
            Vectors.AddScaled(Array.ConvertAll(directions, direction => Vectors.Dot(direction, bias)), -1 / mean, remainder.Moment);
            Vectors.Scale(noise, 1 / mean / mean);
            response = Attenuation.Undo(response, noise, size);
        }

        var fitted = MatrixProduct.Of(new(response, size, size), new(remainder.Moment, size, 1));
        var covariance = Attenuation.Sandwich(response, remainder.Gram, size);
        var variance = Enumerable.Range(0, size).Average(mode => covariance[mode * (size + 1)]);
        return new(space.Problem.Terms[slow.Term], space.Problem.Grid.Axes[int.Log2(slow.Axes)].Name,
            Math.Sqrt(Vectors.Dot(fitted, fitted)) / mean, Math.Sqrt(variance) / mean);
    }
}
