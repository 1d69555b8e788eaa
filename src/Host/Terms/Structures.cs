namespace GpIdent.Host;

/// <summary>The sums that physicists write under one coefficient.</summary>
internal static class Structures
{
    private const int HighestPower = 6;

    /// <summary>Those that some terms hold the first monomials of, longest first. Few are, so few are ever parsed.</summary>
    public static IEnumerable<Term> Suggested(IReadOnlyList<Term> terms, TermSpace space)
    {
        string[] axes = [.. space.Axes.SkipLast(1)];
        var isFlat = space.Geometry == Geometry.Flat;
        bool Has(params Factor[] factors) => terms.Contains(new Term(factors));
        string Sum(Func<string, int, string> along) => string.Join('+', axes.Select(along));

        var texts = new List<string>();
        foreach (var field in isFlat ? space.Fields : [])
        {
            Factor Own(string derivative = "") => new(field, derivative);
            var (x, isPlane) = (axes[0], axes.Length > 1);
            texts.AddRange(Enumerable.Range(2, HighestPower - 1).Where(power => Has([.. Enumerable.Repeat(Own(), power - 1), Own(x + x)]))
                .Select(power => isPlane ? $"lap({field}^{power})" : $"({field}^{power})_{x}{x}"));
            texts.AddRange(isPlane && axes.Any(axis => Has(Own(axis + axis))) ? [$"lap({field})"] : []);
            texts.AddRange(isPlane && Has(Own(x + x + x + x)) ? [$"lap(lap({field}))"] : []);
            texts.AddRange(isPlane && Has(Own(x + x + "t")) ? [$"lap({field}_t)"] : []);
            texts.AddRange(isPlane && Has(Own(x), Own(x)) ? [Sum((axis, _) => $"{field}_{axis}^2")] : []);
            foreach (var other in space.Fields.Where(other => other != field))
            {
                texts.AddRange(Has(Own(), Own(), Own()) && Has(Own(), new(other), new(other))
                    ? [$"{field}*({Squares(field, other)})"] : []);
                texts.AddRange(axes.Where(axis =>
                    string.CompareOrdinal(field, other) < 0 && Has(new(other), Own(axis)) && Has(Own(), new(other, axis)))
                    .Select(axis => $"({field}*{other})_{axis}"));
            }

            // A velocity has a different field for each axis.
            foreach (var velocity in isPlane ? Arrangements(space.Fields, axes.Length) : [])
            {
                if (axes.Zip(velocity).Any(along => Has(new(along.Second), Own(along.First))))
                {
                    texts.Add(Sum((axis, at) => $"{velocity[at]}*{field}_{axis}"));
                    texts.Add(Sum((axis, at) => $"({velocity[at]}*{field})_{axis}"));
                }
            }
        }

        return texts.Select(text => Term.Parse(text).On(space)).OrderByDescending(term => term.Expand()!.Count);
    }

    private static string Squares(params string[] fields) =>
        string.Join('+', fields.Order(StringComparer.Ordinal).Select(field => $"{field}^2"));

    private static IEnumerable<string[]> Arrangements(IEnumerable<string> fields, int count) => count == 0 ? [[]]
        : fields.SelectMany(first => Arrangements(fields.Where(other => other != first), count - 1), (first, rest) =>
            (string[])[first, .. rest]);
}
