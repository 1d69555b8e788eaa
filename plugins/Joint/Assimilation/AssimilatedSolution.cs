namespace GpIdent.Plugins.Joint;

/// <summary>Owns the loop of the joint fit: search for the law, hold the field to it more strictly, learn the errors, and repeat.</summary>
internal sealed class AssimilatedSolution : JointSolution
{
    private const int CarriedLaws = 4;

    /// <summary>The lead in evidence at which a looser equation, or sensors that drift, are believed.</summary>
    private const double ClearLead = 8;

    private const double FirstDrift = 0.01;

    /// <summary>
    /// The share of its left side by which an equation may fail, tightened in turn. A loose one lets no wrong law bend the field.
    /// </summary>
    private static readonly double[] Tolerances = [1, 0.1, 0.03, 0.01];

    private readonly LawPricing pricing;
    private readonly RunContext context;
    private readonly Stage smooth;
    private readonly Stage last;
    private readonly LawFit[] fits;

    public AssimilatedSolution(Vocabulary vocabulary, Mesh mesh, LawPricing pricing, RunContext context)
    {
        context.Progress?.Report("smoothing the measured values");
        (this.pricing, this.context, smooth) = (pricing, context, SmoothingSpline.Fit(vocabulary, mesh, context));
        (last, var search) = MostEvident();
        context.Progress?.Report("fitting the ladder of laws");
        if (!SimplestLawSelector.ReachesNoise(Summary.Describe(last.Fitter, last.Fit)) || last.Fit.IsWellPosed.Contains(false))
        {
            (last, search) = Plainest(last);
        }
        else
        {
            search.Surround(last.Fit);
        }

        fits = search.Fits;
        Laws = Array.ConvertAll(fits, fit => Summary.Describe(last.Fitter, fit));
    }

    public override IReadOnlyList<FittedLaw> Laws { get; }

    /// <summary>The fields that obey a known law.</summary>
    public static Reconstruction Reconstruct(Vocabulary vocabulary, Mesh mesh, LawFit law, RunContext context)
    {
        var stage = SmoothingSpline.Fit(vocabulary, mesh, context, holdsLaw: true);
        stage = stage with { Fit = stage.Fit with { Law = law.Law, Weights = law.Weights } };
        return MeshChoice.Refine(stage.HeldTo(Tolerances[1]).HeldTo(Tolerances[2])).HeldTo(Tolerances[3]).Reconstruct();
    }

    public override Identification Finish(int law, RunContext context)
    {
        var strict = (last with { Fit = (FieldFit)last.Fitter.WithoutDips(last.Fitter.Steadied(fits[law])) }).Learnt();
        var final = WithDrift(strict);

        // Drift can take up part of what a law gets wrong, which must not narrow its error bars.
        var doubtful = strict.Fit.Excess > 0 ? strict : final;
        var (loose, vocabulary, reconstruction) = (Loosened(final), last.Fitter.Vocabulary, final.Reconstruct());
        var grid = reconstruction.Trajectory.Grid;
        context.Record("mesh", Summary.Spell(vocabulary.Record, final.Mesh));
        context.Record(
            "tolerance", FormattableString.Invariant($"the equation holds to about {100 * loose.Share:0.#}% of its left side at a node"));
        return new(grid, Summary.Equations(vocabulary, final.Fit, Summary.Covariance(doubtful.Fitter, doubtful.Fit), grid))
        {
            Reconstruction = reconstruction,
            Noise = NoiseSummary.Of(
                vocabulary.Record, loose == final ? reconstruction : loose.Reconstruct(), loose.Fit.Freedom, reconstruction),
        };
    }

    private static Stage WithDrift(Stage stage)
    {
        if (stage.Fitter.Sensors.Count == 0)
        {
            return stage;
        }

        var trial = stage.Fitter.With(stage.Levels with { Drift = Array.ConvertAll(stage.Levels.Noise, _ => FirstDrift) });
        var drifting = stage.Under(trial.Learn(stage.Fit) with { Noise = stage.Levels.Noise });

        // Where a pattern remains, drift cannot be told from what the law gets wrong, and would only bias it.
        return drifting.Fit.Deviance < stage.Fit.Deviance - ClearLead && drifting.Fit.Excess == 0 ? drifting.Learnt() : stage;
    }

    /// <summary>The tolerance of most evidence. Only under it does the misfit of an approximate law not pass for noise.</summary>
    private static Stage Loosened(Stage stage)
    {
        while (stage.Fit.Excess > 0 && stage.Share < Tolerances[0]
            && stage.Under(stage.Tolerating(3 * stage.Share)).Learnt(chargesEquations: false) is var looser
            && looser.Fit.Deviance < stage.Fit.Deviance - ClearLead)
        {
            stage = looser with { Share = 3 * stage.Share };
        }

        return stage;
    }

    private (Stage Best, LawSearch Search) MostEvident()
    {
        var stage = smooth.Unlawful(Tolerances[0]);
        var search = new LawSearch(stage.Fitter, pricing, context);
        var (seeds, looser) = (search.Seeds(stage.Fit), (Stage: stage, Search: search));
        foreach (var (step, tolerance) in Tolerances.Index())
        {
            context.Progress?.Report($"fitting fields and laws together, pass {step + 1} of {Tolerances.Length}");
            looser = (stage, search);
            stage = step switch
            {
                0 => stage,
                1 => stage.HeldTo(tolerance).OpenToOffsets(),
                2 => MeshChoice.Close(MeshChoice.Refine(stage.HeldTo(tolerance))),
                _ => MeshChoice.Refine(stage.HeldTo(tolerance)),
            };
            search = new(stage.Fitter, pricing, context);
            search.Adopt(step == 1 ? seeds : []);
            stage = stage with { Fit = (FieldFit)search.Improve(stage.Fit) };
        }

        // The splines themselves may not obey the law as strictly as was last asked.
        double Loss(Stage at) => pricing.Loss(at.Fit, 1, at.Fitter.Count);
        return stage.Fit.Excess == 0 && Loss(looser.Stage) < Loss(stage) - ClearLead ? looser : (stage, search);
    }

    // Evidence has piled up terms, far from the short laws. Those are found afresh, constants first.
    private (Stage Lead, LawSearch Search) Plainest(Stage longest)
    {
        var stage = smooth.On(longest.Fitter.Space).Unlawful(Tolerances[0]);
        var search = new LawSearch(stage.Fitter, pricing, context);
        var carried = search.Seeds(stage.Fit);
        stage = stage.Unlawful(Tolerances[1]);
        foreach (var tolerance in Tolerances[1..])
        {
            stage = tolerance == Tolerances[1] ? stage : (stage with { Fit = (FieldFit)carried[0] }).HeldTo(tolerance);
            search = new(stage.Fitter, pricing, context);
            search.Adopt(carried.Select(fit => fit.Law.Key == stage.Fit.Law.Key ? stage.Fit : fit));
            carried = [.. search.Plainest().Take(CarriedLaws)];
        }

        search.Simplify(mayVary: false);
        search.Adopt([longest.Fit]);
        return (stage with { Fit = (FieldFit)search.Simplify(mayVary: true) }, search);
    }
}
