using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace GpIdent.Data;

/// <summary>What the writer and the reader of <c>coefficients.npz</c> agree on.</summary>
internal static class ResultArrays
{
    public const string ErrorSuffix = "_sd";
    public const string FingerprintName = "fingerprint";

    /// <summary>The name of a coefficient, counted through all equations.</summary>
    public static string NameOf(int index) => FormattableString.Invariant($"c{index}");

    /// <summary>In the order of their names: those of the expanded terms, and then those that only a compact form has.</summary>
    public static IEnumerable<Coefficient> Coefficients(IEnumerable<Equation> equations) =>
    [
        .. equations.SelectMany(equation => equation.Terms, (_, term) => term.Coefficient),
        .. equations.SelectMany(equation =>
            equation.Compact.Select(term => term.Coefficient).Except(equation.Terms.Select(term => term.Coefficient))),
    ];

    /// <summary>A hash of all coefficients, short enough to be exact as a double. Both files hold it, which ties them together.</summary>
    public static long Fingerprint(IEnumerable<Equation> equations)
    {
        var hash = new XxHash64();
        foreach (var coefficient in Coefficients(equations))
        {
            // A span of bytes cannot cover the largest arrays.
            for (var rest = coefficient.Values.Span; !rest.IsEmpty; rest = rest[Math.Min(rest.Length, 1 << 20)..])
            {
                hash.Append(MemoryMarshal.AsBytes(rest[..Math.Min(rest.Length, 1 << 20)]));
            }
        }

        return (long)(hash.GetCurrentHashAsUInt64() >> 16);
    }

    /// <summary>Why a coefficient cannot belong to a result on this grid, or null if it can.</summary>
    public static string? FaultOf(Coefficient coefficient, Grid grid)
    {
        var shape = coefficient.Shape;
        if (shape.Count != grid.Rank || shape.Zip(grid.Axes).Any(pair => pair.First != 1 && pair.First != pair.Second.Count))
        {
            return $"has the shape {string.Join('×', shape)}, which does not fit the grid {grid}";
        }

        foreach (var value in coefficient.Values.Span)
        {
            if (!double.IsFinite(value))
            {
                return "holds a value that is not a finite number";
            }
        }

        return null;
    }

    /// <summary>The names of the axes along which a coefficient varies.</summary>
    public static string[] VariesIn(Coefficient coefficient, Grid grid) =>
        [.. grid.Axes.Where((_, axis) => coefficient.Shape[axis] > 1).Select(axis => axis.Name)];
}
