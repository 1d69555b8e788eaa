using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>A term whose coefficient is a formula.</summary>
internal sealed record StatedTerm(Term Term, Formula Coefficient, string? Text);

/// <summary>An equation whose coefficients are formulas.</summary>
internal sealed record StatedEquation(Factor LeftSide, IReadOnlyList<StatedTerm> Terms)
{
    /// <summary>Reads an equation such as u_t with the term u_xx and its formula, for a grid with these axes.</summary>
    /// <exception cref="InputException">A name or formula cannot be read.</exception>
    public static StatedEquation Parse(string leftSide, IEnumerable<KeyValuePair<string, string>> terms, IEnumerable<string> axes)
    {
        var parser = new FormulaParser([.. axes]);
        return new(Factor.Parse(leftSide),
            [.. terms.Select(term => new StatedTerm(Term.Parse(term.Key), parser.Parse(term.Value), term.Value))]);
    }

    /// <summary>The equation with its coefficients evaluated on a grid, and its terms multiplied out as in a result.</summary>
    public Equation On(Grid grid)
    {
        EquationTerm Evaluated(StatedTerm term) => new(term.Term, Evaluate(term.Coefficient, grid)) { Formula = term.Text };
        var expanded = Terms.SelectMany(Expand).GroupBy(part => part.Term, (term, like) => like.Count() == 1
            ? Evaluated(like.First())
            : new(term, Evaluate(like.Aggregate((Formula)0, (sum, part) => sum + part.Coefficient), grid)));
        var equation = new Equation(LeftSide, [.. expanded]);
        return Terms.All(term => term.Term.IsMonomial) ? equation : equation with { Compact = [.. Terms.Select(Evaluated)] };
    }

    /// <summary>The equation on one line.</summary>
    public override string ToString() =>
        $"{LeftSide} = " + string.Join(" + ", Terms.Select(Spell).DefaultIfEmpty("0")).Replace("+ -", "- ", StringComparison.Ordinal);

    /// <summary>A formula as a coefficient, with length 1 along each axis that the formula does not mention.</summary>
    public static Coefficient Evaluate(Formula formula, Grid grid)
    {
        Axis[] axes = [.. grid.Axes.Select(axis => formula.Uses(axis.Name) ? axis : new Axis(axis.Name, axis.Start, axis.Step, 1))];
        var (space, time) = (new SpaceGrid(axes), axes[^1]);
        var (profile, frame) = (new FormulaProfile(formula, space), new double[space.PointCount]);
        int[] shape = [.. space.Shape, time.Count];
        var values = new double[Tensors.Size(shape)];
        for (var index = 0; index < time.Count; index++)
        {
            profile.Write(time[index], frame);
            Resampling.SetFrame(values, index, frame);
        }

        return new(shape, values, new double[values.Length]);
    }

    private static IEnumerable<StatedTerm> Expand(StatedTerm stated)
    {
        (Term Term, Formula Coefficient)[] parts =
        [
            (stated.Term, stated.Coefficient),
            .. stated.Term.Fluxes.Where(flux => stated.Coefficient.Uses(flux.Axis))
                .Select(flux => (flux.Carried, stated.Coefficient.Along(flux.Axis))),
        ];
        return stated.Term.IsMonomial || Array.Exists(parts, part => part.Term.Expand() is null)
            ? [stated]
            : parts.SelectMany(part => part.Term.Expand()!, (part, summand) =>
                new StatedTerm(summand.Term, summand.Multiple * part.Coefficient, null));
    }

    private static string Spell(StatedTerm term)
    {
        var coefficient =
            term.Coefficient is Formula.Operation { Operator: Operator.Add or Operator.Subtract } ? $"({term.Text})" : term.Text;
        var isSum = term.Term.Written is Formula.Operation { Operator: Operator.Add or Operator.Subtract };
        return term.Term.Degree == 0 ? coefficient!
            : term.Term is { Written: Formula.Flux, Fluxes: [{ Carried.IsMonomial: true } flux], Coordinates: [] }
                ? $"({coefficient}*{flux.Carried})_{flux.Axis}"
            : isSum ? $"{coefficient}*({term.Term})" : $"{coefficient}*{term.Term}";
    }
}
