namespace GpIdent.Reports;

/// <summary>A term's coefficient in a few numbers. The terminal, the page and LaTeX all show these.</summary>
internal sealed class TermSummary
{
    // Coefficients are smooth, so this many points find their range; all of them could be as many as the data's.
    private const int SampleSize = 1 << 12;

    public TermSummary(Grid grid, EquationTerm source, int index)
    {
        (Source, Index) = (source, index);
        VaryingAxes = [.. Enumerable.Range(0, grid.Rank).Where(axis => source.Coefficient.Shape[axis] > 1)];
        Arguments = [.. VaryingAxes.Select(axis => grid.Axes[axis].Name)];

        var points = Sampling.Lattice(source.Coefficient.Shape, SampleSize);
        var values = source.Coefficient.ValuesAt(points);
        var errors = source.Coefficient.StandardErrorsAt(points);
        Array.Sort(values);
        Array.Sort(errors);
        (Lowest, Highest, TypicalError) = (values[0], values[^1], errors[errors.Length / 2]);
    }

    public EquationTerm Source { get; }

    /// <summary>The term's position, counted through all equations.</summary>
    public int Index { get; }

    /// <summary>The name of its array in a result folder.</summary>
    public string Name => "c" + Numbers.Whole(Index);

    /// <summary>The positions in the grid of the axes along which it varies.</summary>
    public int[] VaryingAxes { get; }

    /// <summary>The names of those axes.</summary>
    public string[] Arguments { get; }

    public bool IsConstant => VaryingAxes.Length == 0;

    /// <summary>Such as <c>c0(x, t)</c>.</summary>
    public string Function => IsConstant ? Name : $"{Name}({string.Join(", ", Arguments)})";

    public string? Formula => IsConstant ? null : Source.Formula;

    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>The median standard error.</summary>
    public double TypicalError { get; }

    /// <summary>A constant's size without its sign.</summary>
    public string Magnitude => Numbers.Estimate(Math.Abs(Lowest), TypicalError);

    /// <summary>Whether the equation shows it after a minus.</summary>
    public bool IsSubtracted => IsConstant && Lowest < 0;

    /// <summary>A constant's value, or a varying coefficient's range.</summary>
    public string Value
    {
        get
        {
            var (low, high) = Numbers.Ends(Lowest, Highest);
            return IsConstant ? Numbers.Estimate(Lowest, TypicalError) : $"{low} to {high}";
        }
    }

    /// <summary>The typical standard error, or null where the fit gave none.</summary>
    public string? Error => Numbers.IsKnownError(TypicalError) ? Numbers.Significant(TypicalError, 2) : null;
}
