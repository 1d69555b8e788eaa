namespace GpIdent.Host;

/// <summary>Multiplies a right side out into monomials, wherever that can be done.</summary>
internal static class Expansion
{
    /// <summary>The equation with its terms as its compact form, and expanded.</summary>
    /// <param name="equation">The equation as it was fitted.</param>
    /// <param name="slopeOf">Gives the slope of a term's coefficient along an axis, or null if it has none.</param>
    public static Equation Of(Equation equation, Func<int, string, Coefficient?> slopeOf)
    {
        IEnumerable<EquationTerm> Parts(EquationTerm whole, int at)
        {
            var slopes =
                whole.Term.Fluxes.Select(flux => slopeOf(at, flux.Axis) is { } slope ? new EquationTerm(flux.Carried, slope) : null);
            EquationTerm[] parts = [whole, .. slopes.OfType<EquationTerm>()];
            return parts.Any(part => part.Term.Expand() is null or []) ? [whole]
                : parts.SelectMany(part => part.Term.Expand()!, (part, summand) =>
                    Times(summand.Multiple, part) with { Term = summand.Term });
        }

        return equation.Terms.All(term => term.Term.IsMonomial || term.Term.Expand() is null) ? equation : equation with
        {
            Compact = equation.Terms,
            Terms = [.. equation.Terms.SelectMany(Parts).GroupBy(part => part.Term, (_, like) => like.Aggregate(Add))],
        };
    }

    private static EquationTerm Times(double multiple, EquationTerm term) => multiple == 1 ? term : term with
    {
        Coefficient = new(term.Coefficient.Shape,
            points => Array.ConvertAll(term.Coefficient.ValuesAt(points), value => multiple * value),
            points => Array.ConvertAll(term.Coefficient.StandardErrorsAt(points), error => Math.Abs(multiple) * error)),
        BasisWeights = Array.ConvertAll(term.BasisWeights.ToArray(), weight => multiple * weight),
    };

    // The covariance between two terms is not kept, so their errors are added as if they were independent.
    private static EquationTerm Add(EquationTerm one, EquationTerm other)
    {
        var (first, second) = (one.Coefficient, other.Coefficient);
        static int[][] On(Coefficient part, IReadOnlyList<int[]> points) =>
            [.. points.Select((along, axis) => part.Shape[axis] > 1 ? along : new int[along.Length])];
        return new(one.Term, new([.. first.Shape.Zip(second.Shape, Math.Max)],
            points => [.. first.ValuesAt(On(first, points)).Zip(second.ValuesAt(On(second, points)), (a, b) => a + b)],
            points => [.. first.StandardErrorsAt(On(first, points)).Zip(second.StandardErrorsAt(On(second, points)), double.Hypot)]));
    }
}
