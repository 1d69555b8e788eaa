namespace GpIdent.Plugins.Joint;

/// <summary>Laws scored on the regression that holds near one fit, where a score costs microseconds instead of a factorisation.</summary>
internal sealed class LawSpace
{
    private const int MovesTuned = 5;

    /// <summary>What a mode is charged while moves are screened, in place of its Occam factor.</summary>
    private const double ScreeningPricePerMode = 6;

    /// <summary>A diffusivity keeps its sign, so where the data say nothing it is expected within this share of its mean.</summary>
    private const double DiffusiveSpread = 0.25;

    private readonly LawFitter fitter;
    private readonly LawPricing pricing;
    private readonly LawFit at;
    private readonly Offer offer;
    private readonly ColumnGram gram;
    private readonly double temperature;
    private readonly Dictionary<string, (Law Law, double Loss)> scored = [];
    private readonly HashSet<string> tried = [];
    private readonly HashSet<string> opened = [];

    /// <param name="fitter">The fitter.</param>
    /// <param name="pricing">The problem and its prices.</param>
    /// <param name="at">The fit to linearise at.</param>
    /// <param name="temperature">Divides every deviance, where the misfit is more than noise.</param>
    public LawSpace(LawFitter fitter, LawPricing pricing, LawFit at, double temperature)
    {
        (this.fitter, this.pricing, this.at, this.temperature, offer) = (fitter, pricing, at, temperature, new(fitter, pricing, at));
        gram = fitter.Linearise(at, offer.Columns);
        Consider(at.Law);
    }

    private JointProblem Problem => pricing.Problem;

    /// <summary>The laws scored so far, best first, with their losses.</summary>
    public IEnumerable<(Law Law, double Loss)> Ranking =>
        scored.Values.Where(entry => double.IsFinite(entry.Loss)).OrderBy(entry => entry.Loss);

    /// <summary>A law with the weights that this regression gives it, ready to be refined.</summary>
    public LawFit Proposal(Law law) => at with { Law = law, Weights = Solve(law)?.Weights ?? new double[law.Columns.Length] };

    /// <summary>A law with the terms that the user demands, and only the variations that this regression holds.</summary>
    public Law Restricted(Law law) => offer.Restrict(pricing.WithRequired(law));

    /// <summary>Scores a law with the variations that suit it best.</summary>
    public void Consider(Law law)
    {
        law = Restricted(law);
        if (tried.Add(law.Key))
        {
            var tuned = Tune(law);
            var loss = Solve(tuned) is { } posterior
                ? pricing.Loss(tuned, posterior.Cost + (temperature * posterior.Occam), temperature, fitter.Count)
                : double.PositiveInfinity;
            if (!scored.TryGetValue(tuned.Key, out var known) || loss < known.Loss)
            {
                scored[tuned.Key] = (tuned, loss);
            }

            tried.Add(tuned.Key);
        }
    }

    /// <summary>Scores what the pipeline's solver proposes, for constant coefficients and for ones that vary along each axis.</summary>
    public void AskSolver()
    {
        const int SharedModes = 8;
        for (var equation = 0; equation < Problem.LeftSides.Count; equation++)
        {
            var others = offer.Restrict(new(at.Law.Terms.Where(term => term.Equation != equation)));
            LawTerm[] terms = [.. Enumerable.Range(0, Problem.Terms.Count).Select(term => new LawTerm(equation, term, []))];
            foreach (var axes in Enumerable.Range(0, fitter.Modes.Length).Select(axis => 1 << axis).Prepend(0))
            {
                var groups = Array.ConvertAll(
                    terms, term => offer.PositionsOf([term.Mean]).Concat(offer.PositionsOf(term, axes).Take(SharedModes)).ToArray());
                if ((axes == 0 || groups.Any(group => group.Length > 1))
                    && gram.Given(offer.PositionsOf(others.Columns), others.Precisions, [.. groups.SelectMany(group => group)]) is { } own
                    && own[own.Target, own.Target] > 0)
                {
                    var candidates = Problem.Solve(new GramEquations(own, Array.ConvertAll(groups, group => group.Length), fitter.Count));
                    foreach (var candidate in candidates.Where(candidate => candidate.Support.Count <= pricing.MostTerms))
                    {
                        Consider(new([.. others.Terms, .. candidate.Support.Select(term => terms[term])]));
                    }
                }
            }
        }
    }

    /// <summary>Scores the neighbours of the leading laws, until those lead no further.</summary>
    public void Explore(int leaders)
    {
        while (Ranking.Take(leaders).Select(entry => entry.Law).FirstOrDefault(law => !opened.Contains(law.Key)) is { } law)
        {
            Open(law);
        }
    }

    /// <summary>Scores a law with each term dropped, and with the most promising terms added or swapped in.</summary>
    public void Open(Law law)
    {
        if (!opened.Add(law.Key))
        {
            return;
        }

        var moves = new List<(Law Base, LawTerm[] Added, double Loss)>(Additions(law, null));
        foreach (var term in law.Terms.Where(term => !Problem.Required.Contains(term.Term)))
        {
            Consider(law.Without(term));
            moves.AddRange(Additions(law.Without(term), term));
        }

        foreach (var (rest, added, _) in moves.OrderBy(move => move.Loss).Take(MovesTuned))
        {
            Consider(new([.. rest.Terms, .. added]));
        }
    }

    private Posterior? Solve(Law law) => gram.Solve(offer.PositionsOf(law.Columns), law.Precisions);

    private Law Tune(Law law)
    {
        var rank = fitter.Modes.Length;
        int[] kinds = [.. Enumerable.Range(1, (1 << rank) - 1).Where(axes => int.PopCount(axes) <= 2).OrderBy(int.PopCount)];
        for (var (sweep, before) = (0, ""); sweep < 3 && before != law.Key; sweep++)
        {
            before = law.Key;
            for (var position = 0; position < law.Terms.Length; position++)
            {
                foreach (var axes in kinds)
                {
                    law = Tune(law, law.Terms[position], axes);
                }
            }
        }

        return law;
    }

    private Law Tune(Law law, LawTerm term, int axes)
    {
        if (offer.ShapesOf(term, axes) is not { Length: > 0 } shapes)
        {
            return law;
        }

        var (isProduct, plain) = (!int.IsPow2(axes), term.Without(axes));
        var rest = plain.Variations.Length == term.Variations.Length ? law : law.With(plain);
        if ((isProduct && (plain.Axes & axes) != axes)
            || gram.Given(offer.PositionsOf(rest.Columns), rest.Precisions, offer.PositionsOf(term, axes)) is not { } own)
        {
            return rest;
        }

        IEnumerable<double[]> spectra = isProduct ? [[1.0]] : fitter.Modes[int.Log2(axes)].Spectra(shapes.Length);
        var mean = Array.IndexOf(at.Law.Columns, term.Mean);
        var most = mean >= 0 && fitter.Vocabulary.IsDiffusive(term) ? Math.Pow(DiffusiveSpread * at.Weights[mean], 2)
            : double.PositiveInfinity;
        var (variances, gain) = VariationChoice.Best(own, spectra, temperature, most);
        return gain > (isProduct ? Prices.Variation / 2 : Prices.Variation)
            ? rest.With(plain.With(new(axes, shapes[..variances.Length], variances))) : rest;
    }

    /// <summary>A rough loss for a law with each absent term added, as a constant or with its leading modes along one axis.</summary>
    private IEnumerable<(Law, LawTerm[], double)> Additions(Law law, LawTerm? dropped)
    {
        var columns = offer.PositionsOf(law.Columns);
        if (gram.Fitted(columns, law.Precisions) is not { } rest)
        {
            yield break;
        }

        var price = pricing.Loss(law, rest.Left, temperature, fitter.Count) + (ScreeningPricePerMode * (columns.Length - law.Terms.Length));
        for (var equation = 0; equation < Problem.LeftSides.Count; equation++)
        {
            var isOpen = (dropped?.Equation ?? equation) == equation
                && law.Terms.Count(term => term.Equation == equation) < pricing.MostTerms;
            for (var index = 0; isOpen && index < Problem.Terms.Count; index++)
            {
                if (index != dropped?.Term && !law.Has(equation, index))
                {
                    var term = new LawTerm(equation, index, []);
                    var mean = offer.PositionsOf([term.Mean]);
                    var gain = rest.Gains(mean)[0] / temperature;
                    for (var axis = 0; axis < fitter.Modes.Length && offer.ShapesOf(term, 1 << axis).Length > 0; axis++)
                    {
                        var gains = rest.Gains([.. mean, .. offer.PositionsOf(term, 1 << axis)]);
                        for (var modes = 1; modes < gains.Length; modes++)
                        {
                            gain = Math.Max(gain, (gains[modes] / temperature) - (ScreeningPricePerMode * modes) - Prices.Variation);
                        }
                    }

                    yield return (law, [term], price + Prices.Of(Problem.Terms[index]) - gain);

                    // Far from a field's zero, a term is nearly its own relatives, and shows its worth only beside them.
                    if (Array.FindAll(pricing.RelativesOf(index), relative => !law.Has(equation, relative)) is [_, ..] lacking)
                    {
                        LawTerm[] family = [.. lacking.Select(relative => term with { Term = relative }), term];
                        var together = rest.Gains(offer.PositionsOf(Array.ConvertAll(family, member => member.Mean)))[^1] / temperature;
                        yield return (law, family, price + family.Sum(member => Prices.Of(Problem.Terms[member.Term])) - together);
                    }
                }
            }
        }
    }
}
