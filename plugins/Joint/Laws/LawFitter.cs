namespace GpIdent.Plugins.Joint;

/// <summary>A law with its weights, and how well it accounts for the data.</summary>
internal record LawFit(Law Law, double[] Weights)
{
    /// <summary>Minus twice the logarithm of the evidence. Infinite where the fit failed or was not made yet.</summary>
    public double Deviance { get; init; } = double.PositiveInfinity;

    /// <summary>The part of the deviance that pays for the initial and boundary values.</summary>
    public double FieldOccam { get; init; }

    /// <summary>The χ² of the pattern in the residuals, beyond what chance could give.</summary>
    public double Excess { get; init; }

    /// <summary>The size of the offsets that the sensors must have, as a share of the signal.</summary>
    public double Offsets { get; init; }

    /// <summary>The largest standard error of a coefficient, as a share of its size.</summary>
    public double Uncertainty { get; init; }

    /// <summary>For each equation, the share of the signal that is left.</summary>
    public double[] Unexplained { get; init; } = [];

    /// <summary>For each equation, whether it can be stepped forward in time.</summary>
    public bool[] IsWellPosed { get; init; } = [];

    /// <summary>A diffusive term whose coefficient changes sign, or null.</summary>
    public LawTerm? Dipping { get; init; }

    /// <summary>This fit less the variations that the splines' own error could have made, to be refined. Null if it has none.</summary>
    public LawFit? WithoutSlightVariations()
    {
        const double Slight = 0.02;
        double Energy(IEnumerable<int> columns) => columns.Sum(column => Weights[column] * Weights[column]);
        bool IsSlight(int[] columns) => Energy(columns.Skip(1)) < Slight * Slight * Energy(columns.Take(1));
        var plain = new Law(Law.Terms.Select(term => IsSlight(Law.ColumnsOf(term)) ? term with { Variations = [] } : term));
        return plain.Key == Law.Key ? null
            : this with { Law = plain, Weights = Array.ConvertAll(plain.Columns, column => Weights[Array.IndexOf(Law.Columns, column)]) };
    }
}

/// <summary>Fits laws to one record, under one account of its errors. Deviances of one instance can be compared.</summary>
internal abstract class LawFitter
{
    public abstract Vocabulary Vocabulary { get; }

    /// <summary>How coefficients can vary along each axis.</summary>
    public abstract Modes[] Modes { get; }

    /// <summary>The number of independent values that a fit rests on.</summary>
    public abstract int Count { get; }

    /// <summary>The space axes at whose ends the fit chooses boundary values.</summary>
    public virtual IEnumerable<int> FreeAxes => [];

    /// <summary>The χ² of the whole signal.</summary>
    public abstract double Signal { get; }

    /// <summary>Improves a fit, or a proposal made from one with other terms and weights, and scores it.</summary>
    public abstract LawFit Refine(LawFit start, int rounds);

    /// <summary>A second start for a law of diffusion alone, which sensors' offsets cannot mislead. Null if there are no sensors.</summary>
    public virtual LawFit? BlindToOffsets(LawFit seed) => null;

    /// <summary>A fit whose coefficients are constant unless they vary by more than the splines' own error could make them.</summary>
    public LawFit Steadied(LawFit fit) => fit.WithoutSlightVariations() is { } plain ? Refine(plain, rounds: 6) : fit;

    /// <summary>The same law with a diffusivity's variation shrunk until it keeps its sign, if that fits nearly as well.</summary>
    /// <remarks>Where a diffusivity nears zero the field may follow the noise, which draws the fit further down.
    /// Its Occam factor then means nothing, so only the rest is compared.</remarks>
    public LawFit WithoutDips(LawFit fit)
    {
        const int MostSteps = 3;
        static double Misfit(LawFit fit) => fit.Deviance - fit.FieldOccam;
        var (tamer, worst) = (fit, Misfit(fit) + (Prices.IllPosed * Pattern.Temperature(fit.Excess)));
        for (var step = 0; step < MostSteps && Misfit(tamer) < worst && tamer.Dipping is { } term; step++)
        {
            var (law, varying) = (tamer.Law.With(term.Shrunk(0.15)), tamer.Law.ColumnsOf(term)[1..]);
            double[] weights = [.. tamer.Weights.Select((weight, column) => varying.Contains(column) ? weight / 3 : weight)];
            tamer = Refine(tamer with { Law = law, Weights = weights }, rounds: 6);
        }

        return tamer.Dipping is null && Misfit(tamer) < worst ? tamer : fit;
    }

    /// <summary>The regression on some columns that holds near a fit, in units of χ².</summary>
    public abstract ColumnGram Linearise(LawFit at, Column[] columns);
}
