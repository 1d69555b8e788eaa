namespace GpIdent.Host;

/// <summary>
/// Fits capitals on the joint route. It owns the loop round the joint fit: a search under the present values, then Gauss-Newton steps,
/// each of which is a fit of just the chosen terms and their tangents.
/// </summary>
/// <param name="capitals">Knows where terms are defined.</param>
/// <param name="solve">Runs the joint fit on a dictionary.</param>
/// <param name="context">Receives what the last search says.</param>
internal sealed class JointCapitals(Capitals capitals, Func<TermDictionary, RunContext, Identification> solve, RunContext context)
{
    private const int MostSearches = 3, MostSteps = 8, MostHalvings = 8;

    // Each fit has a mesh and error levels of its own, so steps do not shrink much below the standard error.
    private const double Settled = 0.5;

    public Identification Fit(TermDictionary dictionary)
    {
        Linearised? last = null;
        for (var search = 1; ; search++)
        {
            var trial = context.Trial();
            var result = solve(dictionary, trial);
            var terms = TermsOf(result);
            if (Capitals.NamesIn(terms).Length == 0 || last?.Terms.SequenceEqual(terms) == true || search == MostSearches)
            {
                context.Adopt(trial);
                return last is null
                    ? result : result with { Equations = [.. result.Equations.Select((own, at) => WithErrors(own, last, at))] };
            }

            last = Descend(dictionary, result);
            var values = last.Constants.ToDictionary(each => each.Name, each => each.Value);
            dictionary = dictionary with { Terms = Capitals.Set(dictionary.Terms, values) };
        }
    }

    private static Term[] TermsOf(Identification result) =>
        [.. result.Equations.SelectMany(equation => equation.Terms, (_, term) => term.Term).Distinct()];

    private Linearised Descend(TermDictionary dictionary, Identification result)
    {
        var (terms, names) = (TermsOf(result), Capitals.NamesIn(TermsOf(result)));
        Term[] constant = [.. terms.Except(result.Equations.SelectMany(equation => equation.Terms)
            .Where(term => !term.Coefficient.IsConstant).Select(term => term.Term))];
        var holders = Array.ConvertAll(names, name =>
            result.Equations.TakeWhile(equation => !equation.Terms.Any(term => term.Term.Constants.ContainsKey(name))).Count());
        var fit = result;
        for (var step = 1; ; step++)
        {
            context.Progress?.Report($"fitting {string.Join(", ", names)}");
            (Term, Coefficient) Latest(int equation, EquationTerm first) => (
                Array.Find(terms, first.Term.Equals)!,
                (fit.Equations[equation].Terms.FirstOrDefault(own => own.Term.Equals(first.Term)) ?? first).Coefficient);
            Term[] tangents =
                [.. names.Zip(holders, (name, at) => Capitals.Tangent(result.Equations[at].Terms.Select(term => Latest(at, term)), name))];

            // What is required is so in every equation, and so a system must choose its terms again.
            IEnumerable<Term> required = result.Equations.Count == 1 ? terms : terms.Intersect(dictionary.Options.Include);
            var options = dictionary.Options with { Include = [.. required, .. tangents], Constant = [.. constant, .. tangents] };
            fit = solve(new(options, dictionary.LeftSides, [.. terms, .. tangents], dictionary.Space), context.Trial());
            var changes = tangents.Zip(holders, (tangent, at) =>
                fit.Equations[at].Terms.First(term => term.Term.Equals(tangent)).Coefficient).ToArray();
            var values = Enumerable.Range(0, MostHalvings)
                .Select(halvings => names.Zip(changes, (name, change) =>
                    (name, Capitals.ValueIn(terms, name) + (change.Values.Span[0] / (1 << halvings)))).ToDictionary())
                .FirstOrDefault(trial => Capitals.Set(terms, trial).All(capitals.IsDefined));
            terms = values is null ? terms : Capitals.Set(terms, values);
            if (values is null || step == MostSteps
                || changes.All(change => Math.Abs(change.Values.Span[0]) < Settled * change.StandardErrors.Span[0]))
            {
                return new(terms, fit, [.. names.Zip(changes, (name, change) =>
                    new FittedConstant(name, Capitals.ValueIn(terms, name), change.StandardErrors.Span[0]))]);
            }
        }
    }

    // The search took the capitals for known, so its errors are too small.
    private Equation WithErrors(Equation equation, Linearised free, int at)
    {
        EquationTerm Widened(EquationTerm term) => term.Coefficient.IsConstant
            && free.Fit.Equations[at].Terms.FirstOrDefault(own => own.Term.Equals(term.Term)) is { Coefficient.IsConstant: true } own
            ? term with { Coefficient = new(term.Coefficient.Shape, term.Coefficient.Values, own.Coefficient.StandardErrors) } : term;
        FittedConstant[] constants = [.. Capitals.NamesIn(equation.Terms.Select(term => term.Term)).Select(name =>
            Array.Find(free.Constants, known => known.Name == name)
                ?? new(name, Capitals.ValueIn(equation.Terms.Select(term => term.Term), name), 0))];
        Capitals.Examine(equation.LeftSide, constants, context);
        return equation with { Terms = [.. equation.Terms.Select(Widened)], Constants = constants };
    }

    /// <summary>Some terms with the best values of their capitals, and the last fit with the tangents.</summary>
    private sealed record Linearised(Term[] Terms, Identification Fit, FittedConstant[] Constants);
}
