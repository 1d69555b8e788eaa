using static GpIdent.Formula;

namespace GpIdent;

/// <summary>Turns a term as it was typed into a formula that can be evaluated point by point.</summary>
/// <param name="space">The axes, fields and geometry that the words refer to.</param>
internal sealed class TermReader(TermSpace space)
{
    private const int MostNodes = 4000;

    private Coordinate Radius => new(space.Axes[0]);

    /// <summary>How many directions curve round the axis.</summary>
    private int Curved => space.Geometry switch { Geometry.Flat => 0, Geometry.Spherical => 2, _ => 1 };

    /// <summary>The term under a constant coefficient, and what the coefficient's slope along each axis multiplies.</summary>
    /// <exception cref="InputException">The term has no meaning in this space.</exception>
    public (Formula Body, (string Axis, Formula Carried)[] Fluxes) Read(Formula written)
    {
        var summands = Summands(written).ToArray();
        if (!summands.All(summand => summand is Flux))
        {
            return (Polynomial.Tidy(Settle(written)), []);
        }

        (string Axis, Formula Carried)[] fluxes = [.. summands.Select(summand => Carry(Settle(((Flux)summand).Argument)))];
        return (Polynomial.Tidy(fluxes.Aggregate((Formula)0, (sum, flux) => sum + Divergence(flux.Axis, flux.Carried))), fluxes);
    }

    /// <summary>The order of what stands inside the derivatives that enclose a term, or each of its summands.</summary>
    public int InnerOrder(Formula written) => written switch
    {
        Derivative or Laplacian or Flux => InnerOrder(written.Operands[0]),
        Operation(Operator.Add or Operator.Subtract, var left, var right) => Math.Max(InnerOrder(left), InnerOrder(right)),
        _ => Complexity.Of(Settle(written)).Order,
    };

    private static IEnumerable<Formula> Summands(Formula formula) =>
        formula is Operation(Operator.Add, var left, var right) ? Summands(left).Concat(Summands(right)) : [formula];

    private static Formula Differentiate(Formula formula, string axis) =>
        Polynomial.Tidy(formula.Along(axis)) is var slope && !slope.Nodes().Skip(MostNodes).Any()
            ? slope : throw new InputException("its derivatives are too long to write out. Take fewer of them.");

    private Formula Settle(Formula written) => written.Replace(part => part switch
    {
        Word(var text) => Meaning(text),
        Derivative(var argument, var axes) => axes.Aggregate(Settle(argument), (formula, axis) => Differentiate(formula, $"{axis}")),
        Laplacian(var argument) => Laplace(Settle(argument)),
        Operation(Operator.Divide, var above, Word(var below)) when Curved > 0 && Meaning(below) == Radius => OverRadius(Settle(above)),
        Flux => throw new InputException("flux(...) holds the coefficient, so it must stand alone or be added to another flux(...)."),
        _ => null,
    });

    private Formula Meaning(string word) => word switch
    {
        _ when space.Fields.Contains(word) => new Sample(new(word)),
        "x" or "y" or "z" or "t" => new Coordinate(word),
        "r" when Curved > 0 => Radius,
        "pi" => Math.PI,
        "e" => Math.E,
        _ when char.IsUpper(word[0]) && !word.Contains('_', StringComparison.Ordinal) => new Capital(word),
        _ => new Sample(Factor.Parse(word)),
    };

    // What is divided by the radius vanishes on the axis, so the quotient's limit is its slope.
    private Formula OverRadius(Formula above) => OnAxis.Choose(Radius, above / Radius, Differentiate(above, Radius.Axis));

    private Formula Laplace(Formula formula) => space.Axes.Where(axis => axis != "t")
        .Aggregate((Formula)0, (sum, axis) => sum + Divergence(axis, InMetric(axis, Differentiate(formula, axis))));

    private (string, Formula) Carry(Formula carried)
    {
        string[] own = [.. carried.Nodes().OfType<Sample>().SelectMany(sample => sample.Factor.Derivative).Select(axis => $"{axis}")];
        return (own.Any(axis => axis != "t") ? own : space.Axes).Where(axis => axis != "t").Distinct().ToArray() is [var only]
            ? (only, InMetric(only, carried))
            : throw new InputException("flux(...) needs derivatives along just one axis, as in flux(u_x), to tell which way it flows.");
    }

    // An angle is turned into a length twice. On the axis all angles are one point, and the radial part has the whole limit.
    private Formula InMetric(string axis, Formula carried) =>
        Curved > 0 && axis != Radius.Axis ? OnAxis.Choose(Radius, carried / Radius.Power(2), 0) : carried;

    private Formula Divergence(string axis, Formula carried)
    {
        if (carried is OnAxis(_, var away, Number(0)))
        {
            return OnAxis.Choose(Radius, Differentiate(away, axis), 0);
        }

        var slope = Differentiate(carried, axis);
        return Curved > 0 && axis == Radius.Axis ? OnAxis.Choose(Radius, slope + (Curved * carried / Radius), (Curved + 1) * slope) : slope;
    }
}
