namespace GpIdent.Plugins.Joint;

/// <summary>A term of an equation times a shape, which is null for the coefficient's mean.</summary>
internal sealed record Column(int Equation, int Term, Shape? Shape);

/// <summary>How a coefficient varies along one axis, or as the product of its variations along two.</summary>
/// <param name="Axes">A bit for each of those axes.</param>
/// <param name="Shapes">The shapes.</param>
/// <param name="Variances">The prior variance of each one's weight.</param>
internal sealed record Variation(int Axes, Shape[] Shapes, double[] Variances)
{
    public bool IsProduct => !int.IsPow2(Axes);
}

/// <summary>A term of an equation, whose coefficient is a mean plus some variations.</summary>
internal sealed record LawTerm(int Equation, int Term, Variation[] Variations)
{
    public Column Mean => new(Equation, Term, null);

    /// <summary>A bit for each axis along which the coefficient varies.</summary>
    public int Axes => Variations.Aggregate(0, (axes, variation) => axes | variation.Axes);

    public LawTerm Without(int axes) => this with { Variations = Array.FindAll(Variations, variation => variation.Axes != axes) };

    /// <summary>The same term with the prior variances of its variations multiplied by a share.</summary>
    public LawTerm Shrunk(double share) => this with
    {
        Variations = Array.ConvertAll(Variations, part => part with { Variances = Array.ConvertAll(part.Variances, old => share * old) }),
    };

    public LawTerm With(Variation variation) =>
        this with { Variations = [.. Without(variation.Axes).Variations.Append(variation).OrderBy(part => part.Axes)] };
}

/// <summary>The terms of all equations, with the form of each coefficient.</summary>
internal sealed class Law
{
    public Law(IEnumerable<LawTerm> terms)
    {
        Terms = [.. terms];
        Array.Sort(Terms, (one, other) => one.Equation != other.Equation ? one.Equation - other.Equation : one.Term - other.Term);
        List<Column> columns = [.. Terms.Select(term => term.Mean)];
        List<double> precisions = [.. new double[Terms.Length]];
        foreach (var term in Terms)
        {
            foreach (var variation in term.Variations)
            {
                columns.AddRange(Array.ConvertAll(variation.Shapes, shape => new Column(term.Equation, term.Term, shape)));
                precisions.AddRange(Array.ConvertAll(variation.Variances, variance => 1 / variance));
            }
        }

        (Columns, Precisions) = ([.. columns], [.. precisions]);
    }

    public static Law Empty { get; } = new([]);

    public LawTerm[] Terms { get; }

    /// <summary>The means of all terms, and then the shapes of their variations.</summary>
    public Column[] Columns { get; }

    /// <summary>The prior precision of each column's weight. A mean has none.</summary>
    public double[] Precisions { get; }

    /// <summary>The same for laws with the same terms.</summary>
    public string TermsKey => field ??= string.Join(' ', Array.ConvertAll(Terms, term => $"{term.Equation}:{term.Term}"));

    /// <summary>The same for laws with the same terms, varying along the same axes.</summary>
    public string Key => field ??= $"{TermsKey}/{string.Join(' ', Array.ConvertAll(Terms, term => $"{term.Axes}"))}";

    public int VariationCount => Terms.Sum(term => int.PopCount(term.Axes));

    public bool Has(int equation, int term) => Array.Exists(Terms, own => own.Equation == equation && own.Term == term);

    public Law Without(LawTerm term) => new(Array.FindAll(Terms, own => own.Equation != term.Equation || own.Term != term.Term));

    /// <summary>This law with a term added, or put in the place of its own version of that term.</summary>
    public Law With(LawTerm term) => new([.. Array.FindAll(Terms, own => own.Equation != term.Equation || own.Term != term.Term), term]);

    /// <summary>The positions of a term's columns.</summary>
    public int[] ColumnsOf(LawTerm term) =>
        [.. Enumerable.Range(0, Columns.Length).Where(at => Columns[at].Equation == term.Equation && Columns[at].Term == term.Term)];
}
