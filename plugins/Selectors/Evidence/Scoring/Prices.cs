using System.Collections.Concurrent;

namespace GpIdent.Plugins.Selectors;

/// <summary>Every flat price that a model pays beside its deviance and its Occam factor.</summary>
internal sealed class Prices(ModelSpace space, EvidenceOptions options)
{
    private readonly ConcurrentDictionary<int, double> roughShares = new();

    /// <summary>What each of <see cref="ModelSpace.BesideSource"/> pays on top of its own price.</summary>
    public double BesideSource => Tuning.Price.RivalsOfSource * options.VariationPrice;

    public double Variation => options.VariationPrice;

    public double Mode => options.ModePrice;

    /// <summary>What a term pays for its factors and derivatives. It breaks ties, and is no evidence.</summary>
    public double Spelling(int term) =>
        (options.SymbolPrice * (Math.Max(space.Symbols(term), 1) + FunctionSymbols(term))) + ((roughShares.TryGetValue(term, out var share)
            ? share : roughShares[term] = RoughShare(term)) * space.Rows);

    public double OfTerm(int term) => options.TermPrice + Spelling(term);

    /// <summary>A term pays through its mean.</summary>
    public double Of(Effect effect) => effect.Axes == 0 ? OfTerm(effect.Term) : Variation + (Mode * effect.Width);

    public double Of(Model model) => model.Effects.Sum(Of) + (space.BesideSource(model).Count() * BesideSource);

    private int FunctionSymbols(int term) => OutsideTerms.IsFunction(space.Problem.Terms[term]) ? Tuning.Price.FunctionSymbols : 0;

    // Products are smoothed harder than lone factors, so they leave less noise than they are charged for. That is all that
    // u·u_xx gains over u_xx on a field far from zero.
    private double RoughShare(int term)
    {
        if (space.Problem.Terms[term] is not { Degree: > 1, Order: > 1 } product || product.InnerOrder() <= 1)
        {
            return 0;
        }

        var shorter = product is { IsMonomial: true, Factors: [{ Order: 0 }, ..] }
            ? space.Problem.Terms.ToList().IndexOf(new(product.Factors.Skip(1))) : -1;
        return shorter >= 0 && Math.Pow(space.Problem.System.Gram(term, shorter)[0], 2) > Tuning.Doubt.SameColumn
            ? Tuning.Price.RedundantProductShare : Tuning.Price.RoughProductShare;
    }
}
