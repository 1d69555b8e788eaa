namespace GpIdent.Plugins.Selectors;

/// <summary>The cheapest verdict so far on each set of terms.</summary>
internal sealed class Ledger
{
    private readonly Dictionary<string, Verdict> verdicts = [];

    public Ledger(Verdict first) => Add([first]);

    /// <summary>All verdicts, cheapest first.</summary>
    public IEnumerable<Verdict> Ranked => verdicts.Values.OrderBy(verdict => verdict.Cost);

    public Verdict Best => Ranked.First();

    public Verdict BestWithTerms => Ranked.FirstOrDefault(verdict => verdict.Model.Terms.Length > 0) ?? Best;

    /// <summary>The least cost so far of a model's set of terms.</summary>
    public double CostOf(Model model) => verdicts.GetValueOrDefault(model.Key)?.Cost ?? double.PositiveInfinity;

    public void Add(IEnumerable<Verdict> found)
    {
        foreach (var verdict in found)
        {
            if (!verdicts.TryGetValue(verdict.Model.Key, out var known) || verdict.Cost < known.Cost)
            {
                verdicts[verdict.Model.Key] = verdict;
            }
        }
    }
}
