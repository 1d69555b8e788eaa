namespace GpIdent;

/// <summary>Spells an equation as a physicist writes it, in plain text.</summary>
internal static class CompactForm
{
    /// <summary>
    /// For each equation, the number of each compact term's array. The expanded terms of all equations come first, and a compact term
    /// has an array of its own only if none of them has its coefficient.
    /// </summary>
    public static int[][] ArrayNumbers(IReadOnlyList<Equation> equations)
    {
        var (numbers, start, further) = (new int[equations.Count][], 0, equations.Sum(equation => equation.Terms.Count));
        foreach (var (at, equation) in equations.Index())
        {
            var own = equation.Terms.Select(term => term.Coefficient).ToList();
            numbers[at] = ReferenceEquals(equation.Compact, equation.Terms) ? [.. Enumerable.Range(start, own.Count)]
                : [.. equation.Compact.Select(term => own.IndexOf(term.Coefficient) is var known and >= 0 ? start + known : further++)];
            start += own.Count;
        }

        return numbers;
    }

    /// <summary>The whole equation on one line.</summary>
    public static string Of(Identification result, int equation) => string.Concat(Pieces(result, equation));

    /// <summary>The same in pieces between which a line may break.</summary>
    public static string[] Pieces(Identification result, int equation)
    {
        var (found, numbers) = (result.Equations[equation], ArrayNumbers(result.Equations)[equation]);
        string Summand(EquationTerm term, int at)
        {
            var (coefficient, isConstant) = (term.Coefficient, term.Coefficient.IsConstant);
            var value = isConstant ? coefficient.Values.Span[0] : 0;
            var axes = result.Grid.Axes.Where((_, axis) => coefficient.Shape[axis] > 1).Select(axis => axis.Name);
            var factor = isConstant ? Digits.Estimate(Math.Abs(value), coefficient.StandardErrors.Span[0])
                : term.Formula is { } formula ? $"({formula})" : FormattableString.Invariant($"c{numbers[at]}({string.Join(", ", axes)})");
            return (at == 0 ? $"{found.LeftSide} = {(value < 0 ? "-" : "")}" : value < 0 ? " - " : " + ")
                + (term.Term.Degree == 0 ? factor : Product(factor, term, result.Geometry));
        }

        return found.Compact.Count == 0 ? [$"{found.LeftSide} = 0"] : [.. found.Compact.Select(Summand)];
    }

    /// <summary>A term as it stands after a coefficient: in brackets if it is a sum.</summary>
    public static string AsFactor(Term term) => Factor(Summands($"{term}"));

    /// <summary>A coefficient times a term. One that varies goes inside a flux.</summary>
    public static string Product(string coefficient, EquationTerm term, Geometry geometry)
    {
        var summands = Summands($"{term.Term}");
        if (term.Term.Fluxes.Count == 0 || term.Coefficient.IsConstant
            || !summands.All(flux => flux.StartsWith("flux(", StringComparison.Ordinal)))
        {
            return $"{coefficient}*{Factor(summands)}";
        }

        return string.Join(" + ",
            summands.Zip(term.Term.Fluxes, (flux, along) => $"({coefficient}*{Factor(Summands(flux["flux(".Length..^1]))})"
            is var inside && geometry == Geometry.Flat ? $"{inside}_{along.Axis}" : $"div{inside}"));
    }

    private static string Factor(List<string> summands) => summands is [var only] && only[0] != '-' ? only
        : $"({summands[0]}{string.Concat(summands.Skip(1).Select(next => next[0] == '-' ? $" - {next[1..]}" : $" + {next}"))})";

    // Split at the signs outside all brackets, but for those of a power, a factor or a number's exponent.
    private static List<string> Summands(string text)
    {
        var (parts, start, depth) = (new List<string>(), 0, 0);
        for (var at = 0; at < text.Length; at++)
        {
            depth += text[at] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth == 0 && at > start && text[at] is '+' or '-' && text[at - 1] is not ('^' or '*' or '/' or '+' or '-')
                && !(at > 1 && text[at - 1] is 'e' or 'E' && (char.IsAsciiDigit(text[at - 2]) || text[at - 2] == '.')))
            {
                parts.Add(text[start..at]);
                start = text[at] == '+' ? at + 1 : at;
            }
        }

        return [.. parts, text[start..]];
    }
}
