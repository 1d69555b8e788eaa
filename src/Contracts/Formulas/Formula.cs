namespace GpIdent;

/// <summary>
/// A parsed formula: a tree of numbers, coordinates, fields and known functions. Nothing else can be expressed, so none can do harm.
/// </summary>
/// <remarks>The operators leave out what zeros and ones make needless, which keeps derivatives short.</remarks>
internal abstract record Formula
{
    /// <summary>The formulas directly inside this one.</summary>
    public Formula[] Operands => this switch
    {
        Call call => [call.Argument],
        Operation operation => [operation.Left, operation.Right],
        Derivative derivative => [derivative.Argument],
        Laplacian laplacian => [laplacian.Argument],
        Flux flux => [flux.Argument],
        OnAxis choice => [choice.Radius, choice.Away, choice.Limit],
        _ => [],
    };

    public static implicit operator Formula(double value) => new Number(value);

    public static Formula operator +(Formula left, Formula right) => Join(Operator.Add, left, right);

    public static Formula operator -(Formula left, Formula right) => Join(Operator.Subtract, left, right);

    public static Formula operator *(Formula left, Formula right) => Join(Operator.Multiply, left, right);

    public static Formula operator /(Formula left, Formula right) => Join(Operator.Divide, left, right);

    public static Formula Join(Operator kind, Formula left, Formula right) => (kind, left, right) switch
    {
        (_, Number a, Number b) => Apply(kind, a.Value, b.Value),
        (Operator.Add, Number(0), _) or (Operator.Multiply, Number(1), _) or (Operator.Multiply, _, Number(0)) => right,
        (Operator.Add or Operator.Subtract, _, Number(0)) or (Operator.Multiply or Operator.Divide, Number(0), _) => left,
        (Operator.Multiply or Operator.Divide or Operator.Power, _, Number(1)) => left,
        (Operator.Power, _, Number(0)) => 1,
        _ => new Operation(kind, left, right),
    };

    public static Formula Of(string function, Formula argument) =>
        argument is Number number ? Functions.Named(function)!(number.Value) : new Call(function, argument);

    public static double Apply(Operator kind, double a, double b) => kind switch
    {
        Operator.Multiply => a * b,
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Divide => a / b,
        Operator.Power => b == 2 ? a * a : Math.Pow(a, b),
        Operator.Min => Math.Min(a, b),
        _ => Math.Max(a, b),
    };

    public Formula Power(Formula exponent) => Join(Operator.Power, this, exponent);

    /// <summary>Whether the formula mentions a coordinate.</summary>
    public bool Uses(string axis) => Nodes().Contains(new Coordinate(axis));

    /// <summary>This formula and all inside it, from left to right.</summary>
    public IEnumerable<Formula> Nodes()
    {
        var pending = new Stack<Formula>([this]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            foreach (var operand in Enumerable.Reverse(node.Operands))
            {
                pending.Push(operand);
            }
        }
    }

    /// <summary>The formula with some parts replaced. Where the rule gives null, it is tried on the operands.</summary>
    public Formula Replace(Func<Formula, Formula?> rule) => rule(this) ?? this switch
    {
        Call call => Of(call.Name, call.Argument.Replace(rule)),
        Operation operation => Join(operation.Operator, operation.Left.Replace(rule), operation.Right.Replace(rule)),
        OnAxis choice => OnAxis.Choose(choice.Radius.Replace(rule), choice.Away.Replace(rule), choice.Limit.Replace(rule)),
        _ => this,
    };

    public sealed record Number(double Value) : Formula;

    public sealed record Coordinate(string Axis) : Formula;

    public sealed record Call(string Name, Formula Argument) : Formula
    {
        public Func<double, double> Function => Functions.Named(Name)!;
    }

    public sealed record Operation(Operator Operator, Formula Left, Formula Right) : Formula;

    /// <summary>A name in a term as it was typed. The data decide whether it is a field, a coordinate or a constant.</summary>
    public sealed record Word(string Text) : Formula;

    /// <summary><c>(…)_xx</c> as it was typed.</summary>
    public sealed record Derivative(Formula Argument, string Axes) : Formula;

    /// <summary><c>lap(…)</c> as it was typed.</summary>
    public sealed record Laplacian(Formula Argument) : Formula;

    /// <summary><c>flux(…)</c> as it was typed.</summary>
    public sealed record Flux(Formula Argument) : Formula;

    /// <summary>The value of a field or of one of its derivatives.</summary>
    public sealed record Sample(Factor Factor) : Formula;

    /// <summary>A constant to fit.</summary>
    public sealed record Capital(string Name) : Formula;

    /// <summary>A formula that divides by the radius, and its limit where that is zero.</summary>
    public sealed record OnAxis(Formula Radius, Formula Away, Formula Limit) : Formula
    {
        public static Formula Choose(Formula radius, Formula away, Formula limit) =>
            radius is Number(0) || away == limit ? limit : radius is Number ? away : new OnAxis(radius, away, limit);
    }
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
