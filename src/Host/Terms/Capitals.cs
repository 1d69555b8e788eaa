using GpIdent.Numerics;
using static System.FormattableString;

namespace GpIdent.Host;

/// <summary>What the fits of capitals share on both routes: where to start, and how a model changes with each.</summary>
/// <param name="ranges">The values of each recording.</param>
internal sealed class Capitals(IReadOnlyList<TermRange> ranges)
{
    private const int MostTrialsPerSign = 12;
    private const double VagueShare = 0.25;

    public static string[] NamesIn(IEnumerable<Term> terms) =>
        [.. terms.SelectMany(term => term.Constants.Keys).Distinct().Order(StringComparer.Ordinal)];

    public static double ValueIn(IEnumerable<Term> terms, string capital) =>
        terms.First(term => term.Constants.ContainsKey(capital)).Constants[capital];

    public static Term[] Set(IEnumerable<Term> terms, Dictionary<string, double> values) => [.. terms.Select(term => term.With(values))];

    /// <summary>
    /// The derivative of a right side by a capital, as a term. Fitted beside the others, its coefficient is the step that the capital
    /// should take, and its standard error is the capital's.
    /// </summary>
    public static Term Tangent(IEnumerable<(Term Term, Coefficient Coefficient)> model, string capital)
    {
        var parts = model.Where(part => part.Term.Constants.ContainsKey(capital))
            .Select(part => (part.Term, Mean: part.Coefficient.Values.ToArray().Average() is var mean and not 0 ? mean : 1)).ToArray();
        return new($"d({string.Join('+', parts.Select(part => Invariant($"{part.Mean}*{part.Term.Frozen()}")))})/d{capital}",
            parts.Aggregate((Formula)0, (sum, part) => sum + (part.Mean * part.Term.By(capital).Valued)), Term.One.Constants);
    }

    /// <summary>Warns of a capital that the data leave open.</summary>
    public static void Examine(Factor leftSide, IEnumerable<FittedConstant> constants, RunContext context)
    {
        static bool IsSettled(FittedConstant known) => known.StandardError > 0 && known.StandardError < VagueShare * Math.Abs(known.Value);
        foreach (var (name, value, error) in constants.Where(constant => !IsSettled(constant)))
        {
            context.Warn("weak-signal",
                Invariant($"In the equation for {leftSide}, the data barely settle {name} = {value:G3} ± {error:G2}. ")
                + "Record a wider range of values, or write a number in its place.");
        }
    }

    public bool IsDefined(Term term) => ranges.All(range => range.FaultOf(term) is null);

    /// <summary>The terms with values for their capitals at which all are defined.</summary>
    /// <exception cref="InputException">Names a term for which none were found, or which has no capital and is undefined.</exception>
    public Term[] Defined(IReadOnlyList<Term> terms)
    {
        Term[] current = [.. terms];
        for (var at = 0; at < current.Length; at++)
        {
            if (!current[at].IsMonomial && !IsDefined(current[at]))
            {
                var term = current[at];
                current = term.Constants.Keys.SelectMany(capital => Trials(current, capital)).FirstOrDefault()
                    ?? throw TermRange.Undefined(term, ranges.Select(range => range.FaultOf(term)).First(fault => fault is not null)!);
            }
        }

        return current;
    }

    /// <summary>
    /// The terms with each value worth trying for one capital. It may be a pure number, or have the unit of a field or its inverse.
    /// </summary>
    public IEnumerable<Term[]> Trials(IReadOnlyList<Term> terms, string capital)
    {
        bool Holds(Term term) => term.Constants.ContainsKey(capital);
        var octaves = 3 + terms.Where(Holds).SelectMany(term => term.Factors)
            .Select(factor => Math.Abs(Math.Log2(ranges[0].SizeOf(factor.Field)))).DefaultIfEmpty().Max();
        var stride = Math.Ceiling(2 * octaves / MostTrialsPerSign);
        return Enumerable.Range(-(int)(octaves / stride), (2 * (int)(octaves / stride)) + 1).OrderBy(Math.Abs)
            .SelectMany(_ => (int[])[1, -1], (step, sign) => Set(terms, new() { [capital] = sign * Math.Pow(2, step * stride) }))
            .Where(trial => trial.Where(Holds).All(IsDefined));
    }
}
