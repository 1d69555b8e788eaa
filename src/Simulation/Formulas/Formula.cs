namespace GpIdent.Simulation;

/// <summary>
/// A parsed formula: a tree of numbers, coordinates and known functions. Nothing else can be expressed, so none can do harm.
/// </summary>
internal abstract record Formula
{
    /// <summary>Whether the formula mentions a coordinate.</summary>
    public bool Uses(string axis) => this switch
    {
        Coordinate coordinate => coordinate.Axis == axis,
        Call call => call.Argument.Uses(axis),
        Operation operation => operation.Left.Uses(axis) || operation.Right.Uses(axis),
        _ => false,
    };

    public sealed record Number(double Value) : Formula;

    public sealed record Coordinate(string Axis) : Formula;

    public sealed record Call(Func<double, double> Function, Formula Argument) : Formula;

    public sealed record Operation(Operator Operator, Formula Left, Formula Right) : Formula;
}

/// <summary>The functions of two arguments.</summary>
internal enum Operator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
}
