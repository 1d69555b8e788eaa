namespace GpIdent.Plugins.Joint;

/// <summary>A law evaluated at some points of a field: what it gives for each left side, and how that answers to each factor.</summary>
internal sealed class LawAtPoints
{
    /// <summary>The share of a diffusivity's size that may be negative, since a fitted one wavers where the field is flat.</summary>
    private const double MostNegative = 0.02;

    private readonly Vocabulary vocabulary;
    private readonly Law law;
    private readonly Func<int, double[]> factors;
    private readonly List<(int Equation, int Term, double[] Coefficient)> parts = [];

    /// <param name="vocabulary">The terms.</param>
    /// <param name="fit">The law and its weights.</param>
    /// <param name="factors">The values of a factor at the points.</param>
    /// <param name="shapes">The values of a shape at the points, or ones for null.</param>
    public LawAtPoints(Vocabulary vocabulary, LawFit fit, Func<int, double[]> factors, Func<Shape?, double[]> shapes)
    {
        (this.vocabulary, law, this.factors) = (vocabulary, fit.Law, factors);
        foreach (var term in fit.Law.Terms)
        {
            var sum = new double[shapes(null).Length];
            parts.Add((term.Equation, term.Term, sum));
            foreach (var column in fit.Law.ColumnsOf(term))
            {
                Vectors.AddScaled(shapes(fit.Law.Columns[column].Shape), fit.Weights[column], sum);
                parts.AddRange(vocabulary.SlopesOf(fit.Law.Columns[column]).Select(flux =>
                    (term.Equation, flux.Term, Array.ConvertAll(shapes(flux.Slope), slope => fit.Weights[column] * slope))));
            }
        }
    }

    /// <summary>An equation's left side less its right side.</summary>
    public double[] Residual(int equation)
    {
        double[] residual = [.. factors(equation)];
        foreach (var (_, term, coefficient) in parts.Where(part => part.Equation == equation))
        {
            double[] values = [.. coefficient];
            vocabulary.Evaluator.Multiply(term, factors, values);
            Vectors.AddScaled(values, -1, residual);
        }

        return residual;
    }

    /// <summary>The partial derivative of an equation's right side by each factor. Null for those that it does not hold.</summary>
    public double[]?[] Partials(int equation)
    {
        var partials = new double[]?[vocabulary.Fields.Length];
        foreach (var (_, term, coefficient) in parts.Where(part => part.Equation == equation))
        {
            vocabulary.Evaluator.AddPartials(term, factors, coefficient, partials);
        }

        return partials;
    }

    /// <summary>A diffusive term whose coefficient changes sign, or null.</summary>
    public LawTerm? Dipping() => law.Terms.FirstOrDefault(term => vocabulary.IsDiffusive(term)
        && parts.Find(part => (part.Equation, part.Term) == (term.Equation, term.Term)).Coefficient is var values
        && values.Min() * values.Max() < 0);

    /// <summary>
    /// Whether short waves along each axis decay or keep their size: the highest even derivative must have the right sign.
    /// </summary>
    public bool IsWellPosed(int equation)
    {
        var partials = Partials(equation);
        return Enumerable.Range(0, vocabulary.Record.Rank - 1).All(axis =>
        {
            int OrderOf(int factor) => vocabulary.Orders[factor][axis];
            var highest = Enumerable.Range(0, partials.Length)
                .Where(factor => partials[factor] is not null && vocabulary.Fields[factor] == vocabulary.Fields[equation]
                    && OrderOf(factor) > 0 && OrderOf(factor) % 2 == 0 && OrderOf(factor) == vocabulary.Orders[factor].Sum())
                .DefaultIfEmpty(-1).MaxBy(factor => factor < 0 ? 0 : OrderOf(factor));
            var sign = highest >= 0 && OrderOf(highest) % 4 == 0 ? -1 : 1;
            return highest < 0
                || partials[highest]!.Sum(value => Math.Max(0, -sign * value)) <= MostNegative * partials[highest]!.Sum(Math.Abs);
        });
    }
}
