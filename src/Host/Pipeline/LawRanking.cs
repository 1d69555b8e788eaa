namespace GpIdent.Host;

/// <summary>A joint fit's laws in the order of their scores.</summary>
internal sealed class LawRanking(IReadOnlyList<FittedLaw> laws, IReadOnlyList<double> scores)
{
    private const int MostRivals = 8;

    private readonly int[] order = [.. Enumerable.Range(0, laws.Count).OrderBy(law => scores[law])];

    /// <summary>The position of the best law.</summary>
    public int Lead => order[0];

    public FittedLaw Leader => laws[Lead];

    /// <summary>By how much the leader's deviance lies above the least.</summary>
    public double Shortfall => Leader.Deviance - laws.Min(law => law.Deviance);

    /// <summary>One equation of the most evident law of each size. The leader stands for its size, with its final coefficients.</summary>
    public Rung[] Ladder(int equation, Equation finished) =>
    [
        .. order.OrderBy(law => law == Lead ? double.NegativeInfinity : laws[law].Deviance)
            .Select(law => law == Lead ? Chosen(laws[law].Equations[equation], finished) : laws[law].Equations[equation])
            .DistinctBy(rung => rung.Terms.Count)
            .Where(rung => rung.IsChosen || rung.Terms.Count > 0)
            .OrderBy(rung => rung.Terms.Count),
    ];

    /// <summary>The best few sets of terms for one equation, with their scores above the leader's.</summary>
    public Rival[] Rivals(int equation) =>
    [
        .. order.Select(law => (Rung: laws[law].Equations[equation], Law: law))
            .DistinctBy(entry => string.Join(' ', entry.Rung.Terms.Select(term => term.Term)))
            .Take(MostRivals)
            .Select(entry => new Rival(
                [.. entry.Rung.Terms.Select(term => term.Term)],
                scores[entry.Law] - scores[Lead],
                entry.Rung.Unexplained * entry.Rung.Unexplained,
                entry.Law == Lead)),
    ];

    /// <summary>
    /// The leader's terms that are constant in another law with the same terms, or the reverse, with that law's score above it.
    /// </summary>
    public IEnumerable<(RungTerm Term, double Score)> Alternatives(int equation)
    {
        var own = Leader.Equations[equation].Terms;
        return from law in order
               let terms = laws[law].Equations[equation].Terms
               where terms.Select(term => term.Term).SequenceEqual(own.Select(term => term.Term))
               from pair in own.Zip(terms)
               where pair.First.Varies != pair.Second.Varies
               select (pair.First, scores[law] - scores[Lead]);
    }

    /// <summary>A term with the median of its coefficient.</summary>
    public static RungTerm Typical(EquationTerm term) =>
        new(term.Term, Median(term.Coefficient.ValuesAt(SamplePoints(term.Coefficient))), !term.Coefficient.IsConstant);

    private static Rung Chosen(Rung rung, Equation finished) => rung with { IsChosen = true, Terms = [.. finished.Terms.Select(Typical)] };

    /// <summary>A coefficient and its standard error at a few even points along each axis.</summary>
    public static (double[] Values, double[] Errors) Sample(Coefficient coefficient) =>
        (coefficient.ValuesAt(SamplePoints(coefficient)), coefficient.StandardErrorsAt(SamplePoints(coefficient)));

    private static int[][] SamplePoints(Coefficient coefficient)
    {
        const int Points = 33;
        return [.. coefficient.Shape.Select(length =>
            Enumerable.Range(0, Math.Min(length, Points)).Select(i => length <= Points ? i : i * (length - 1) / (Points - 1)).ToArray())];
    }

    private static double Median(double[] values) => values.Order().ElementAt(values.Length / 2);
}
