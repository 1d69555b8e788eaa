namespace GpIdent.Plugins.Joint;

/// <summary>Searches for laws under one fitter: linearise, rank, refit the leaders in full, and repeat from the winner.</summary>
internal sealed class LawSearch(LawFitter fitter, LawPricing pricing, RunContext context)
{
    private const int MostRounds = 4;
    private const int Leaders = 2;
    private const int RefiningRounds = 7;
    private const int SeedSizes = 3;

    /// <summary>A pattern in the residuals counts as this many independent values while the search still hopes to remove it.</summary>
    private const double PatternFreedom = 150;

    /// <summary>A law this far behind on the linearisation may still be a rival once it is fitted.</summary>
    private const double RivalMargin = 25;

    private readonly List<LawFit> fitted = [];
    private (LawFit At, LawSpace Space)? last;

    /// <summary>Every law that was fitted, once.</summary>
    /// <remarks>
    /// A variation must pay its way by fitting better. So a law gets whatever its more varied versions save on their boundary
    /// values, as they do when a diffusivity falls to zero at a quiet end.
    /// </remarks>
    public LawFit[] Fits
    {
        get
        {
            LawFit[] fits =
                [.. fitted.Where(fit => double.IsFinite(fit.Deviance)).OrderBy(fit => fit.Deviance).DistinctBy(fit => fit.Law.Key)];
            double Saving(LawFit fit) => fit.FieldOccam - fits
                .Where(other => other.Law.TermsKey == fit.Law.TermsKey && other.Law.VariationCount > fit.Law.VariationCount
                    && other.Deviance < fit.Deviance)
                .Append(fit).Min(other => other.FieldOccam);
            return [.. fits.Select(fit => fit with { Deviance = fit.Deviance - Saving(fit) }).OrderBy(fit => fit.Deviance)];
        }
    }

    /// <summary>The best law that can be reached from a fit.</summary>
    /// <remarks>
    /// Between the readings a field bends to suit its law's highest derivatives, so a linearisation cannot tell what giving those
    /// up for plain diffusion would gain. That move is tried in full.
    /// </remarks>
    public LawFit Improve(LawFit start)
    {
        var best = Descend(start);
        var kept = best.Law.Terms.Where(term => pricing.Problem.Terms[term.Term].Factors.All(factor => factor.Order <= 2)).ToArray();
        if (kept.Length == best.Law.Terms.Length || last is not var (_, space))
        {
            return best;
        }

        Fit(space, [space.Restricted(WithDiffusion(new(kept)))]);
        return Leader(Temperature(best)) is var leader && leader.Law.Key != best.Law.Key ? Descend(leader) : best;
    }

    /// <summary>Fits the rivals of the law that <see cref="Improve"/> gave, and the best law of each size.</summary>
    public void Surround(LawFit best)
    {
        var (law, space) = (best.Law, last?.At.Law.Key == best.Law.Key ? last.Value.Space : new(fitter, pricing, best, 1));
        Widen(space, law,
            law.Terms.Where(term => term.Axes != 0).Select(term => space.Restricted(law.With(term with { Variations = [] }))));
    }

    /// <summary>Fits laws that were proposed, or found under other error levels.</summary>
    public void Adopt(IEnumerable<LawFit> laws) => Fit([.. laws]);

    /// <summary>
    /// Short constant laws to start from: the best of each of the first few sizes; the high derivatives alone, whose noise in
    /// a smoothed field hides them from a regression; and the shortest law with diffusion.
    /// </summary>
    public LawFit[] Seeds(LawFit at)
    {
        var (space, problem) = (new LawSpace(fitter, pricing.Constant, at, 1), pricing.Problem);
        space.AskSolver();
        var best = Enumerable.Range(problem.LeftSides.Count, SeedSizes * problem.LeftSides.Count).SelectMany(size =>
        {
            IEnumerable<Law> OfSize() => space.Ranking.Select(entry => entry.Law).Where(law => law.Terms.Length == size).Take(1);
            OfSize().ToList().ForEach(space.Open);
            return OfSize().ToArray();
        });
        var (shortest, lone) = (best.ToArray(), pricing.LoneDerivatives);
        var seeds = shortest.Concat(lone).Concat(shortest.Take(1).Select(WithDiffusion))
            .DefaultIfEmpty(pricing.WithRequired(Law.Empty)).DistinctBy(law => law.Key).Select(space.Proposal);
        return [.. seeds, .. lone.Take(1).Select(space.Proposal).Select(fitter.BlindToOffsets).OfType<LawFit>()];
    }

    /// <summary>Follows the simplest law that does nearly as well as the rest, until its neighbours hold no better one.</summary>
    /// <param name="mayVary">Whether coefficients may vary.</param>
    public LawFit Simplify(bool mayVary)
    {
        for (var seen = new HashSet<string>(); seen.Count < MostRounds && seen.Add(Plainest().First().Law.Key);)
        {
            var lead = Plainest().First();
            var space = new LawSpace(fitter, mayVary ? pricing : pricing.Constant, lead, Pattern.Temperature(lead.Excess));
            space.AskSolver();
            space.Explore(Leaders + 1);
            Widen(space, lead.Law);
        }

        return Plainest().First();
    }

    /// <summary>The fitted laws, ranked as they are where none reaches the noise.</summary>
    public IEnumerable<LawFit> Plainest() =>
        Fits.Zip(SimplestLawSelector.Rank([.. Fits.Select(fit => Summary.Describe(fitter, fit))], isApproximate: true))
            .OrderBy(pair => pair.Second).Select(pair => pair.First);

    private double Temperature(LawFit fit) => Math.Max(1, Math.Max(fit.Excess, Pattern.OwnExcess(fitter.Signal)) / PatternFreedom);

    private LawFit Leader(double temperature) => fitted.MinBy(fit => pricing.Loss(fit, temperature, fitter.Count))!;

    private Law WithDiffusion(Law law) => new(law.Terms.Concat(pricing.LoneDerivatives.Take(1).SelectMany(diffusion => diffusion.Terms)
        .Where(term => !law.Has(term.Equation, term.Term) && law.Terms.Count(own => own.Equation == term.Equation) < pricing.MostTerms)));

    private LawFit Descend(LawFit best)
    {
        fitted.Add(best);
        best = Leader(1);
        for (var round = 0; round < MostRounds; round++)
        {
            var temperature = Temperature(best);
            var space = new LawSpace(fitter, pricing, best, temperature);
            if (round == 0)
            {
                space.AskSolver();
            }

            space.Explore(Leaders + 1);
            last = (best, space);
            var before = best;
            var own = space.Ranking.Where(entry => entry.Law.Key == best.Law.Key).Select(entry => entry.Loss)
                .FirstOrDefault(double.MaxValue);
            Fit(space, space.Ranking.Take(Leaders).Where(entry => entry.Loss <= own).Select(entry => entry.Law), again: best.Law.Key);
            best = Leader(temperature);
            if (best.Law.Key == before.Law.Key)
            {
                break;
            }
        }

        return best;
    }

    private void Widen(LawSpace space, Law law, params IEnumerable<Law> others)
    {
        var family = pricing.WithFamily(law);
        space.Consider(family);
        List<Law> wanted = [.. others];
        for (var equation = 0; equation < pricing.Problem.LeftSides.Count; equation++)
        {
            string Rest(Law whole) => string.Join(' ', whole.Terms.Where(term => term.Equation != equation).Select(term => term.Term));
            var rest = Rest(law);
            Law? BestOf(int size) => space.Ranking.Select(entry => entry.Law)
                .FirstOrDefault(other => other.Terms.Count(term => term.Equation == equation) == size && Rest(other) == rest);
            for (var size = law.Terms.Count(term => term.Equation == equation) + 1; size > 0; size--)
            {
                if (BestOf(size) is { } rung)
                {
                    space.Open(rung);
                    wanted.Add(BestOf(size)!);
                }
            }
        }

        var ranking = space.Ranking.ToArray();
        Fit(space,
        [
            .. wanted,
            .. ranking.Take(2 * Leaders).Where(entry => entry.Loss < ranking[0].Loss + RivalMargin).Select(entry => entry.Law),
            .. ranking.Select(entry => entry.Law)
                .Where(other => other.TermsKey == family.TermsKey && family.Terms.Length > law.Terms.Length).Take(1),
        ]);
    }

    private void Fit(LawSpace space, IEnumerable<Law> laws, string? again = null) =>
        Fit([.. laws.DistinctBy(law => law.Key).Where(law => law.Key == again || !fitted.Exists(fit => fit.Law.Key == law.Key))
            .Select(space.Proposal)]);

    private void Fit(LawFit[] fresh)
    {
        var fits = context.Map(fresh.Length, at => fitter.WithoutDips(fitter.Refine(fresh[at], RefiningRounds)));
        fitted.AddRange(fits);
    }
}
