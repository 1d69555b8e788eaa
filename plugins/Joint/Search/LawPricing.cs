namespace GpIdent.Plugins.Joint;

/// <summary>What the search minimises, and what the user demands of every law.</summary>
internal sealed class LawPricing(JointProblem problem, int mostTerms)
{
    private readonly Dictionary<string, double> known = [];
    private readonly int[]?[] relatives = new int[]?[problem.Terms.Count];

    public JointProblem Problem => problem;

    /// <summary>The most terms in one equation.</summary>
    public int MostTerms => mostTerms;

    /// <summary>Whether coefficients may vary at all.</summary>
    public bool MayVary { get; private init; } = true;

    /// <summary>The same, for laws with constant coefficients.</summary>
    public LawPricing Constant => field ??= new(problem, mostTerms) { MayVary = false };

    /// <summary>For each order from the second up, the law in which each field has just its own derivatives of that order.</summary>
    public Law[] LoneDerivatives => field ??=
    [
        .. from equation in Enumerable.Range(0, problem.LeftSides.Count)
           from term in Enumerable.Range(0, problem.Terms.Count)
           where problem.Terms[term] is { IsMonomial: true, Factors: [{ Order: > 1 } factor] }
               && factor.Field == problem.LeftSides[equation].Field
               && !factor.Derivative.AsSpan().ContainsAnyExcept(factor.Derivative[0])
           group new LawTerm(equation, term, []) by problem.Terms[term].Order into terms
           orderby terms.Key
           select WithRequired(new(terms)),
    ];

    /// <summary>The Occam factor of a law's means, which have no prior: that of the Bayesian information criterion.</summary>
    public static double OccamOfMeans(Law law, int count) => law.Terms.Length * Math.Log(count);

    public double Loss(Law law, double deviance, double temperature, int count) =>
        ((deviance + OccamOfMeans(law, count)) / temperature) + PriceOfTerms(law) + (Prices.Variation * law.VariationCount);

    public double Loss(LawFit fit, double temperature, int count) =>
        Loss(fit.Law, fit.Deviance, temperature, count) + (fit.IsWellPosed.Contains(false) ? Prices.IllPosed : 0);

    public Law WithRequired(Law law) => problem.Required.Count == 0 ? law : new(law.Terms.Concat(
        from equation in Enumerable.Range(0, problem.LeftSides.Count)
        from term in problem.Required
        where !law.Has(equation, term)
        select new LawTerm(equation, term, [])));

    /// <summary>A law with every term that moving a field's zero would bring, as far as the dictionary has them.</summary>
    public Law WithFamily(Law law) => new(law.Terms.Concat(law.Terms
        .SelectMany(term => RelativesOf(term.Term), (term, relative) => (term.Equation, Term: relative))
        .Distinct().Where(relative => !law.Has(relative.Equation, relative.Term))
        .Select(relative => new LawTerm(relative.Equation, relative.Term, []))));

    /// <summary>The other terms of the dictionary that moving a field's zero turns a term into.</summary>
    public int[] RelativesOf(int term) => relatives[term] ??= Prices.Family([problem.Terms[term]]) is { Count: > 1 } family
        ? [.. Enumerable.Range(0, problem.Terms.Count).Where(other => other != term && family.Contains(problem.Terms[other]))]
        : [];

    // Halfway between a law's own price and its family's, so that the search serves selectors of either mind.
    private double PriceOfTerms(Law law)
    {
        if (!known.TryGetValue(law.TermsKey, out var price))
        {
            known[law.TermsKey] = price = law.Terms.GroupBy(term => term.Equation, term => problem.Terms[term.Term])
                .Sum(terms => ((terms.Sum(Prices.Of) + Prices.OfFamily(terms)) / 2) - Prices.Coupling(terms));
        }

        return price;
    }
}
