namespace GpIdent.Numerics;

/// <summary>A formula made ready for many points. It allocates nothing when it runs, and several threads may run it at once.</summary>
internal sealed class CompiledFormula
{
    private const int Chunk = 256;

    private readonly Step root;

    /// <param name="formula">A formula without words or capitals.</param>
    /// <param name="inputOf">The index of the array that holds a sample or a coordinate.</param>
    public CompiledFormula(Formula formula, Func<Formula, int> inputOf) => root = Compile(formula, inputOf);

    private delegate void Step(Func<int, double[]> inputs, int start, Span<double> values);

    /// <summary>Writes the values at a stretch of the inputs' points.</summary>
    public void Write(Func<int, double[]> inputs, int start, Span<double> values)
    {
        for (var done = 0; done < values.Length; done += Chunk)
        {
            root(inputs, start + done, values.Slice(done, Math.Min(Chunk, values.Length - done)));
        }
    }

    /// <summary>Multiplies some values by the formula's.</summary>
    public void Multiply(Func<int, double[]> inputs, Span<double> values)
    {
        for (var done = 0; done < values.Length; done += Chunk)
        {
            Combine(Operator.Multiply, root, inputs, done, values.Slice(done, Math.Min(Chunk, values.Length - done)));
        }
    }

    private static Step Compile(Formula formula, Func<Formula, int> inputOf)
    {
        var operands = Array.ConvertAll(formula.Operands, operand => Compile(operand, inputOf));
        switch (formula)
        {
            case Formula.Number(var number):
                return (_, _, values) => values.Fill(number);
            case Formula.Call { Function: var function }:
                return (inputs, start, values) =>
                {
                    operands[0](inputs, start, values);
                    foreach (ref var value in values)
                    {
                        value = function(value);
                    }
                };
            case Formula.Operation { Operator: var kind }:
                return (inputs, start, values) =>
                {
                    operands[0](inputs, start, values);
                    Combine(kind, operands[1], inputs, start, values);
                };
            case Formula.OnAxis:
                return (inputs, start, values) => Choose(operands, inputs, start, values);
            default:
                var input = inputOf(formula);
                return (inputs, start, values) => inputs(input).AsSpan(start, values.Length).CopyTo(values);
        }
    }

    private static void Combine(Operator kind, Step right, Func<int, double[]> inputs, int start, Span<double> values)
    {
        Span<double> other = stackalloc double[values.Length];
        right(inputs, start, other);
        if (kind == Operator.Multiply)
        {
            Vectors.Multiply(values, other, values);
        }
        else if (kind is Operator.Add or Operator.Subtract)
        {
            Vectors.AddScaled(other, kind == Operator.Add ? 1 : -1, values);
        }
        else
        {
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = Formula.Apply(kind, values[i], other[i]);
            }
        }
    }

    private static void Choose(Step[] operands, Func<int, double[]> inputs, int start, Span<double> values)
    {
        Span<double> radius = stackalloc double[values.Length];
        operands[0](inputs, start, radius);
        operands[1](inputs, start, values);
        for (var i = 0; i < values.Length; i++)
        {
            if (radius[i] == 0)
            {
                operands[2](inputs, start + i, values.Slice(i, 1));
            }
        }
    }
}
