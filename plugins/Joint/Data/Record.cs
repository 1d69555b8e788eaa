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

    public int FieldOf(Factor factor) => Array.FindIndex(Fields, field => field.Name == factor.Field);

    public int[] OrdersOf(Factor factor) => [.. Axes.Select(axis => factor.Derivative.AsSpan().Count(axis.Name[0]))];

    /// <summary>What turns a coefficient from the fit's units into the data's.</summary>
    public double UnitOf(Factor leftSide, Term term) => term.Factors.Aggregate(UnitOf(leftSide), (unit, factor) => unit / UnitOf(factor));

    /// <summary>What must be added to a spline's value to give a factor. Terms see the field from the user's own zero.</summary>
    public double ShiftOf(Factor factor) => factor.Order == 0 ? Fields[FieldOf(factor)].Mean / Fields[FieldOf(factor)].Spread : 0;

    private double UnitOf(Factor factor) =>
        OrdersOf(factor).Index().Aggregate(Fields[FieldOf(factor)].Spread, (unit, along) => unit / Math.Pow(Span(along.Index), along.Item));
}
