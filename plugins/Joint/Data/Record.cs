namespace GpIdent.Plugins.Joint;

/// <summary>Observations in the fit's own units: each axis runs from 0 to 1, and each field has mean 0 and spread 1.</summary>
internal sealed class Record
{
    public Record(Observations observations)
    {
        Axes = observations.Axes;
        Levels = [.. Axes.Select(axis => Array.ConvertAll(axis.Levels.ToArray(), z => (z - axis.Start) / (axis.End - axis.Start)))];
        Fields = [.. observations.Fields.Select(field => new Series(field, Axes, Levels))];
    }

    public IReadOnlyList<ObservedAxis> Axes { get; }

    /// <summary>The distinct coordinates along each axis.</summary>
    public double[][] Levels { get; }

    public Series[] Fields { get; }

    public int Rank => Axes.Count;

    public double Span(int axis) => Axes[axis].End - Axes[axis].Start;

    public int IndexOf(string axis) => Axes.TakeWhile(other => other.Name != axis).Count();

    public int FieldOf(Factor factor) => Array.FindIndex(Fields, field => field.Name == factor.Field);

    public int[] OrdersOf(Factor factor) => [.. Axes.Select(axis => factor.Derivative.AsSpan().Count(axis.Name[0]))];

    /// <summary>What turns a coefficient from the fit's units into the data's.</summary>
    public double UnitOf(Factor leftSide, Term term) =>
        term.IsMonomial ? term.Factors.Aggregate(UnitOf(leftSide), (unit, factor) => unit / UnitOf(factor))
            : UnitOf(leftSide) / UnitOf(term);

    /// <summary>A term as a function of factors in the fit's units. A monomial keeps its form.</summary>
    public Term InOwnUnits(Term term) => term.IsMonomial ? term : term.InUnits(UnitOf, UnitOf(term));

    /// <summary>What must be added to a spline's value to give a factor. Terms see the field from the user's own zero.</summary>
    public double ShiftOf(Factor factor) => factor.Order == 0 ? Fields[FieldOf(factor)].Mean / Fields[FieldOf(factor)].Spread : 0;

    // A formula has no unit that follows from its factors', so its size is taken with each factor a spread either side of its mean.
    private double UnitOf(Term term) => new[] { -1, -0.5, 0.5, 1 }
        .Select(spreads => Math.Abs(term.ValueAt(factor => (ShiftOf(factor) + spreads) * UnitOf(factor), axis => Axes[IndexOf(axis)].End)))
        .Where(size => size > 0 && double.IsFinite(size)).DefaultIfEmpty(1).Average();

    private double UnitOf(Factor factor) =>
        OrdersOf(factor).Index().Aggregate(Fields[FieldOf(factor)].Spread, (unit, along) => unit / Math.Pow(Span(along.Index), along.Item));
}
