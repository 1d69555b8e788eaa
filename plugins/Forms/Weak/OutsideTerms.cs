namespace GpIdent.Plugins.Forms;

/// <summary>The terms just outside a dictionary: those that a law most often has beyond it, and those that a difference scheme adds.</summary>
internal static class OutsideTerms
{
    private const int HighestDerivative = 4;
    private const int HighestPower = 5;

    public static Term[] Of(FormInput input, Factor leftSide)
    {
        var field = new Factor(leftSide.Field);
        string[] space = [.. input.Trajectory.Grid.Axes.SkipLast(1).Select(axis => axis.Name)];
        IEnumerable<string> derivatives =
        [
            .. space.SelectMany(_ => Enumerable.Range(1, HighestDerivative), (axis, order) => new string(axis[0], order)),
            .. space.SelectMany((first, at) => space[(at + 1)..].Select(second => first + first + second + second)),
            .. space.Select(axis => axis + axis + "t"),
            leftSide.Order == 1 ? "tt" : "t",
        ];
        IEnumerable<Term> terms =
        [
            .. derivatives.Select(derivative => new Term(new Factor(field.Field, derivative))),
            .. space.Select(axis => new Term(field, new Factor(field.Field, axis))),
            .. Enumerable.Range(1, HighestPower).Select(power => new Term(Enumerable.Repeat(field, power))),
        ];
        return [.. terms.Except(input.Terms).Where(term => term.Factors.All(input.Derivatives.Offers))];
    }
}
