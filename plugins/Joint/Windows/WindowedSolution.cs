namespace GpIdent.Plugins.Joint;

/// <summary>Owns the loop of a fit on windows: search for the law, weigh the windows by its noise, and search again.</summary>
internal sealed class WindowedSolution : JointSolution
{
    private const int FewestWindows = 30;
    private const int Passes = 2;

    private readonly WindowFitter fitter;
    private readonly LawFit[] fits;

    public WindowedSolution(Vocabulary vocabulary, Mesh mesh, LawPricing pricing, RunContext context)
    {
        context.Progress?.Report("smoothing the measured values");
        fitter = new(vocabulary, mesh, context);
        if (fitter.Count < FewestWindows)
        {
            throw new InputException(
                "The gaps in the data leave too few places at which a law could be tested. Crop them to a part that was measured.");
        }

        var (best, search) = (new LawFit(Law.Empty, []), new LawSearch(fitter, pricing, context));
        for (var pass = 0; pass <= Passes; pass++)
        {
            context.Progress?.Report($"fitting laws, pass {pass + 1} of {Passes + 1}");
            fitter = pass == 0 ? fitter : fitter.WeighedFor(best);
            search = new(fitter, pass == 0 ? pricing.Constant : pricing, context);
            best = search.Improve(pass == 0 ? best : fitter.Refine(best, 1));
        }

        search.Adopt(search.Seeds(best));
        search.Simplify(mayVary: false);
        search.Simplify(mayVary: true);
        fits = search.Fits;
        Laws = Array.ConvertAll(fits, fit => Summary.Describe(fitter, fit));
    }

    public override IReadOnlyList<FittedLaw> Laws { get; }

    /// <summary>The smoothed fields, which at this density need no law, and the periodic axes whose last point repeats the first.</summary>
    public static (Reconstruction Fields, string[] RepeatedEnds) Reconstruct(WindowFitter fitter, RunContext context)
    {
        var record = fitter.Vocabulary.Record;
        var open = ResultGrid.Reconstruct(
            record, fitter.Mesh, fitter.Fields, Array.ConvertAll(record.Fields, series => new double[series.Values.Length]));
        Trajectory With(Func<int, Boundary> boundary) =>
            new(new Grid(open.Trajectory.Grid.Axes.Select((axis, at) => axis.WithBoundary(boundary(at)))), open.Trajectory.Fields);

        // No window crosses a seam, so only a forecast depends on this.
        Seam[] seams = [.. Periodicity.Detect(With(axis => record.Axes[axis].Boundary), context), Seam.Open];
        return (
            open with { Trajectory = With(axis => seams[axis] == Seam.Open ? Boundary.Open : Boundary.Periodic) },
            [.. record.Axes.Where((_, axis) => seams[axis] == Seam.RepeatedEnd).Select(axis => axis.Name)]);
    }

    public override Identification Finish(int law, RunContext context)
    {
        var (reconstruction, repeatedEnds) = Reconstruct(fitter, context);
        var (grid, record) = (reconstruction.Trajectory.Grid, fitter.Vocabulary.Record);
        context.Record(
            "mesh", $"{Summary.Spell(record, fitter.Mesh)}: too many to fit with the law, which was tested on {fitter.Count} windows");
        var fit = fitter.Steadied(fits[law]);
        return new(grid, Summary.Equations(fitter.Vocabulary, fit, Summary.Covariance(fitter, fit), grid))
        {
            Reconstruction = reconstruction,
            RepeatedEnds = repeatedEnds,
            Noise = NoiseSummary.Of(record, reconstruction, fitter.Freedom, reconstruction),
        };
    }
}
