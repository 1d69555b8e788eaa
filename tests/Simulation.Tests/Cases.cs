namespace GpIdent.Simulation.Tests;

/// <summary>Short ways to state problems and models.</summary>
internal static class Cases
{
    /// <summary>A problem that is periodic over 2π along each axis. Single quotes stand for double ones.</summary>
    public static Problem Ring(string initial, string equations, double until = 1, params int[] points)
    {
        var axes = (points.Length == 0 ? [64] : points)
            .Select((count, axis) => $"'{"xyz"[axis]}': {{ 'from': 0, 'to': '2*pi', 'points': {count} }}");
        return Parse(FormattableString.Invariant(
            $"{{ 'space': {{ {string.Join(", ", axes)} }}, 'time': {{ 'from': 0, 'to': {until}, 'points': 21 }}, 'initial': {{ {initial} }}, 'equations': {{ {equations} }} }}"));
    }

    public static Problem Parse(string json) => Problem.Parse(json.Replace('\'', '"'));

    /// <summary>A formula on the axes along which it varies.</summary>
    public static Coefficient Coefficient(string formula, Grid grid) =>
        StatedEquation.Evaluate(new FormulaParser([.. grid.Axes.Select(axis => axis.Name)]).Parse(formula), grid);

    /// <summary>A formula at every point of a grid.</summary>
    public static double[] Values(string formula, Grid grid)
    {
        var coefficient = Coefficient(formula, grid);
        return Resampling.Broadcast(coefficient.Values, coefficient.Shape, grid.Shape()).ToArray();
    }

    public static Trajectory Data(string formula, Grid grid) => new(grid, new Field("u", Values(formula, grid)));

    /// <summary>A model with one equation, whose terms are written like "u_xx: 0.1".</summary>
    public static Identification Model(Grid grid, string leftSide, params string[] terms) => new(grid, [StatedEquation.Parse(
        leftSide, terms.Select(term => term.Split(':')).ToDictionary(parts => parts[0], parts => parts[1]),
            grid.Axes.Select(axis => axis.Name)).On(grid)]);

    /// <summary>A text with a few characters replaced, dropped or put in.</summary>
    public static string Mutate(string text, string alphabet, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(text.Length);
            var letter = random.Next(10) == 0 ? (char)random.Next(0xD800) : alphabet[random.Next(alphabet.Length)];
            text = text[..at] + (random.Next(3) == 0 ? "" : $"{letter}") + text[(at + random.Next(2))..];
        }

        return text;
    }
}
