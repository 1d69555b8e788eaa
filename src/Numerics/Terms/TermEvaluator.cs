namespace GpIdent.Numerics;

/// <summary>Evaluates terms of any kind, and their partial derivatives, from the values of their inputs at some points.</summary>
/// <remarks>
/// The inputs are <see cref="Factors"/> and then <see cref="Coordinates"/>, with a value for each point. A term's value is that under a
/// constant coefficient: where one varies, the caller adds <see cref="Term.Fluxes"/>. Several threads may use an evaluator at once.
/// </remarks>
internal sealed class TermEvaluator
{
    private readonly IReadOnlyList<Term> terms;
    private readonly int[][] factorsOfTerms;
    private readonly CompiledFormula?[] formulas;
    private readonly CompiledFormula[]?[] slopes;

    public TermEvaluator(IReadOnlyList<Term> terms, IEnumerable<Factor> others)
    {
        Factor[] factors = [.. others.Union(terms.SelectMany(term => term.Factors))];
        (Factors, factorsOfTerms) = (factors, [.. terms.Select(term => term.Factors.Select(IndexIn).ToArray())]);
        (this.terms, Coordinates) = (terms, [.. terms.SelectMany(term => term.Coordinates).Distinct()]);
        (formulas, slopes) = ([.. terms.Select(term => term.IsMonomial ? null : Compile(term))], new CompiledFormula[terms.Count][]);

        int IndexIn(Factor factor) => Array.IndexOf(factors, factor);
    }

    public int TermCount => terms.Count;

    /// <summary>The other factors that were asked for, in their order, and then those of the terms.</summary>
    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>The axes whose coordinates the terms need. As inputs they follow the factors.</summary>
    public IReadOnlyList<string> Coordinates { get; }

    /// <summary>Multiplies some values by a term. They are then not finite where it is undefined.</summary>
    /// <param name="term">The term's index.</param>
    /// <param name="inputs">Gives the values of an input.</param>
    /// <param name="values">The values to multiply.</param>
    public void Multiply(int term, Func<int, double[]> inputs, Span<double> values)
    {
        if (formulas[term] is { } formula)
        {
            formula.Multiply(inputs, values);
            return;
        }

        foreach (var factor in factorsOfTerms[term])
        {
            Vectors.Multiply(values, inputs(factor), values);
        }
    }

    /// <summary>Writes a term's values at a stretch of the points.</summary>
    public void Write(int term, Func<int, double[]> inputs, int start, Span<double> values)
    {
        if (formulas[term] is { } formula)
        {
            formula.Write(inputs, start, values);
            return;
        }

        values.Fill(1);
        foreach (var factor in factorsOfTerms[term])
        {
            Vectors.Multiply(values, inputs(factor).AsSpan(start), values);
        }
    }

    /// <summary>
    /// Adds the partial derivatives of a coefficient times a term to those of each factor, which start as null.
    /// Where there is none, as for sqrt(u) at 0, it adds nothing.
    /// </summary>
    public void AddPartials(int term, Func<int, double[]> inputs, double[] coefficient, double[]?[] partials)
    {
        var own = factorsOfTerms[term];
        for (var varied = 0; varied < own.Length; varied++)
        {
            var product = TimesPartial(term, varied, inputs, coefficient);
            Vectors.AddScaled(product, 1, partials[own[varied]] ??= new double[product.Length]);
        }
    }

    /// <summary>Some values times a term's partial derivative by one of its own <see cref="Term.Factors"/>, in a new array.</summary>
    public double[] TimesPartial(int term, int varied, Func<int, double[]> inputs, double[] values)
    {
        double[] product = [.. values];
        MultiplyByPartial(term, varied, inputs, product);
        return product;
    }

    /// <summary>The same in place.</summary>
    public void MultiplyByPartial(int term, int varied, Func<int, double[]> inputs, Span<double> values)
    {
        if (formulas[term] is not null)
        {
            (slopes[term] ??= [.. terms[term].Factors.Select(factor => Compile(terms[term].By(factor)))])[varied].Multiply(inputs, values);
            ClearUndefined(values);
            return;
        }

        for (var other = 0; other < factorsOfTerms[term].Length; other++)
        {
            if (other != varied)
            {
                Vectors.Multiply(values, inputs(factorsOfTerms[term][other]), values);
            }
        }
    }

    /// <summary>Puts 0 for each value that is not finite.</summary>
    public static void ClearUndefined(Span<double> values)
    {
        foreach (ref var value in values)
        {
            value = double.IsFinite(value) ? value : 0;
        }
    }

    private CompiledFormula Compile(Term term) => new(term.Valued, input => input is Formula.Coordinate(var axis)
        ? Factors.Count + Coordinates.ToList().IndexOf(axis)
        : Factors.ToList().IndexOf(((Formula.Sample)input).Factor));
}
