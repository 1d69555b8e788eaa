using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Pipelines on one user's data, ranked by how well their equations forecast the part that they did not see.</summary>
internal sealed class Comparison
{
    /// <summary>The bounds on <see cref="TiedWith"/>, as shares of the error.</summary>
    private const double NarrowestTie = 0.001;
    private const double WidestTie = 0.02;

    private readonly IReadOnlyList<HeldOutEnd> ends;
    private readonly List<Entry> entries = [];

    /// <param name="title">What to call the data.</param>
    /// <param name="ends">The held-out end of each recording.</param>
    /// <param name="percent">Their share of the measured times.</param>
    public Comparison(string title, IReadOnlyList<HeldOutEnd> ends, double percent)
    {
        (Title, this.ends) = (title, ends);
        var range = ends is [var only] ? $", from t = {Numbers.Short(only.Start, 6)} to {Numbers.Short(only.End, 6)}" : " of each run";
        Scope = $"No pipeline saw the last {Numbers.Short(percent)}% of the measured times{range}.";
        if (ends.All(end => end.IsDenoised))
        {
            (Noise, NoChange) = (new(), new());
            foreach (var end in ends)
            {
                end.ScoreDenoised(Noise, NoChange);
            }
        }
    }

    public string Title { get; }

    public string Scope { get; }

    /// <summary>The error of the denoised data, which no forecast can be expected to beat. Null for sparse data.</summary>
    public ForecastError? Noise { get; }

    /// <summary>The error of forecasting that nothing changes. Null for sparse data.</summary>
    public ForecastError? NoChange { get; }

    /// <summary>Best first. Equations that cannot forecast follow the others, and pipelines that failed come last.</summary>
    public IReadOnlyList<Entry> Ranked
    {
        get
        {
            var (ranked, left) = (new List<Entry>(), entries.FindAll(entry => entry.Error is not null));
            while (left.Count > 0)
            {
                var tied = TiedWith(left.Min(entry => entry.Error!.Total));
                ranked.Add(left.Where(entry => entry.Error!.Total <= tied).MinBy(entry => (entry.TermCount, entry.Error!.Total))!);
                left.Remove(ranked[^1]);
            }

            return [.. ranked, .. entries.Where(entry => entry.Error is null).OrderBy(entry => entry.Result is null)];
        }
    }

    /// <summary>How to read the table, a sentence each.</summary>
    public IEnumerable<string> Legend =>
    [
        "The error is that of forecasting those times: a root mean square, as a share of the data's spread.",
        Noise is null
            ? "The data are sparse, so each equation's initial and boundary values are fitted with it to all the data."
            : $"The noise alone gives about {Numbers.Percent(Noise.Total)}, and forecasting no change {Numbers.Percent(NoChange!.Total)}.",
        "Where errors are too close to tell apart, the equation with fewer terms ranks first.",
    ];

    /// <summary>Why even the best equation should not be trusted, if there is a reason.</summary>
    public Warning? Doubt => Ranked is [{ Error: { } best }, ..]
        ? NoChange is not null && TiedWith(best.Total) >= NoChange.Total
            ? new("no-skill", "No equation forecasts the held-out times better than assuming no change, so the ranks say little. "
                + "Hold out more with --hold-out, or crop the data to where they change.")
            : null
        : new("no-skill", "No pipeline found an equation that can forecast, so none is ranked.");

    /// <summary>Adds a row, and scores its equations if it has any.</summary>
    public void Add(Entry entry)
    {
        try
        {
            entries.Add(entry.Result is { } model ? entry with { Error = Score(model) } : entry);
        }
        catch (Exception failure) when (failure is SimulationException or InputException or PluginException)
        {
            entries.Add(entry with { Problem = entry.TermCount == 0 ? "It found no equation." : failure.Message });
        }
    }

    /// <summary>
    /// The largest error that counts as equal to one. What a good forecast has beyond the noise comes from its noisy start, and a
    /// false term may win that much by luck.
    /// </summary>
    private double TiedWith(double error) => error + Math.Clamp(error - (Noise?.Total ?? 0), NarrowestTie * error, WidestTie * error);

    private ForecastError Score(Identification model)
    {
        var error = new ForecastError();
        foreach (var end in ends)
        {
            end.Score(model, error);
        }

        return double.IsFinite(error.Total) ? error : throw new InputException("No field that varies was measured in the held-out times.");
    }
}
