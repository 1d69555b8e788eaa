using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>A formula on a grid. The parts that do not depend on time are computed once, and uniform parts as one number.</summary>
internal sealed class FormulaProfile : Profile
{
    private readonly SpaceGrid space;
    private readonly double[] now = [0];
    private readonly List<Action> updates = [];
    private readonly double[] values;

    public FormulaProfile(Formula formula, SpaceGrid space)
    {
        this.space = space;
        values = Compile(formula).Values;
    }

    public override bool MayJump => updates.Count > 0;

    public override ReadOnlySpan<double> At(double time)
    {
        now[0] = time;
        foreach (var update in updates)
        {
            update();
        }

        return values;
    }

    private static void Apply(Func<double, double> function, double[] argument, double[] result)
    {
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = function(argument[i]);
        }
    }

    private static void Apply(Operator kind, double[] left, double[] right, double[] result)
    {
        // The usual coefficient is a function of space times one of time.
        if (kind == Operator.Multiply && left.Length != right.Length)
        {
            Array.Clear(result);
            Vectors.AddScaled(left.Length > 1 ? left : right, left.Length > 1 ? right[0] : left[0], result);
            return;
        }

        var (leftStep, rightStep) = (left.Length == 1 ? 0 : 1, right.Length == 1 ? 0 : 1);
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = Formula.Apply(kind, left[i * leftStep], right[i * rightStep]);
        }
    }

    private (double[] Values, bool Changes) Compile(Formula formula)
    {
        switch (formula)
        {
            case Formula.Coordinate coordinate:
                return coordinate.Axis == "t" ? (now, true) : (space.Coordinates(coordinate.Axis), false);
            case Formula.Call call:
                var (argument, function) = (Compile(call.Argument), call.Function);
                return Schedule(argument.Values.Length, argument.Changes, result => Apply(function, argument.Values, result));
            case Formula.Operation operation:
                var (left, right) = (Compile(operation.Left), Compile(operation.Right));
                var length = Math.Max(left.Values.Length, right.Values.Length);
                return Schedule(length, left.Changes || right.Changes, result =>
                    Apply(operation.Operator, left.Values, right.Values, result));
            default:
                return ([((Formula.Number)formula).Value], false);
        }
    }

    private (double[] Values, bool Changes) Schedule(int length, bool changes, Action<double[]> compute)
    {
        var result = new double[length];
        if (changes)
        {
            updates.Add(() => compute(result));
        }
        else
        {
            compute(result);
        }

        return (result, changes);
    }
}
