namespace GpIdent.Numerics;

/// <summary>Evaluates terms, and their partial derivatives by each factor, from the values of the factors at some points.</summary>
internal sealed class TermEvaluator
{
    private readonly int[][] factorsOfTerms;

    public TermEvaluator(IReadOnlyList<Term> terms, IEnumerable<Factor> others)
    {
        Factor[] factors = [.. others.Union(terms.SelectMany(term => term.Factors))];
        (Factors, factorsOfTerms) = (factors, [.. terms.Select(term => term.Factors.Select(IndexIn).ToArray())]);

        int IndexIn(Factor factor) => Array.IndexOf(factors, factor);
    }

    /// <summary>The other factors that were asked for, in their order, and then those of the terms.</summary>
    public IReadOnlyList<Factor> Factors { get; }

    /// <summary>Multiplies some values by a term.</summary>
    /// <param name="term">The term's index.</param>
    /// <param name="factors">Gives the values of one of <see cref="Factors"/>.</param>
    /// <param name="values">The values to multiply.</param>
    public void Multiply(int term, Func<int, double[]> factors, Span<double> values)
    {
        foreach (var factor in factorsOfTerms[term])
        {
            Vectors.Multiply(values, factors(factor), values);
        }
    }

    /// <summary>Adds the partial derivatives of a coefficient times a term to those of each factor, which start as null.</summary>
    public void AddPartials(int term, Func<int, double[]> factors, double[] coefficient, double[]?[] partials)
    {
        var own = factorsOfTerms[term];
        for (var varied = 0; varied < own.Length; varied++)
        {
            double[] product = [.. coefficient];
            for (var other = 0; other < own.Length; other++)
            {
                if (other != varied)
                {
                    Vectors.Multiply(product, factors(own[other]), product);
                }
            }

            Vectors.AddScaled(product, 1, partials[own[varied]] ??= new double[product.Length]);
        }
    }
}
