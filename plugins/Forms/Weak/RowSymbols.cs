using System.Collections.Concurrent;

namespace GpIdent.Plugins.Forms;

/// <summary>The signed factor by which a derivative amplifies noise in each row.</summary>
/// <param name="Values">One for each row.</param>
/// <param name="Parity">A bit for each axis with an odd order. Two derivatives of one field interfere where these agree.</param>
internal sealed record Symbol(double[] Values, int Parity);

/// <summary>Makes each derivative's <see cref="Symbol"/> once.</summary>
internal sealed class RowSymbols(TestFunctions[] tests, RowSet rows)
{
    private readonly ConcurrentDictionary<(int Axis, int Order), double[]> gains = new();
    private readonly ConcurrentDictionary<(string Derivative, int Axes), Symbol> symbols = new();

    public Symbol this[Factor factor] => Of(factor, tests.Length);

    /// <summary>The symbol of a factor's derivatives in space alone.</summary>
    public Symbol InSpace(Factor factor) => Of(factor, tests.Length - 1);

    private Symbol Of(Factor factor, int axes) =>
        symbols.TryGetValue((factor.Derivative, axes), out var known) ? known : symbols[(factor.Derivative, axes)] = Make(factor, axes);

    private Symbol Make(Factor factor, int axes)
    {
        var (values, parity) = (Enumerable.Repeat(1.0, rows.Count).ToArray(), 0);
        for (var axis = 0; axis < axes; axis++)
        {
            var order = factor.OrderAlong(tests[axis].Axis);
            var along = gains.GetOrAdd((axis, order), key => tests[key.Axis].Gains(rows.Counts[key.Axis], key.Order));
            Vectors.Multiply(values, Array.ConvertAll(rows.Indices[axis], test => order % 4 < 2 ? along[test] : -along[test]), values);
            parity = (2 * parity) + (order % 2);
        }

        return new(values, parity);
    }
}
