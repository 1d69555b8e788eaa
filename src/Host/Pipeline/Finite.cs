using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>Looks for NaN and infinity.</summary>
internal static class Finite
{
    public static bool All(ReadOnlySpan<double> values) => FirstOther(values) < 0;

    /// <summary>The index of the first value that is not finite, or -1.</summary>
    public static int FirstOther(ReadOnlySpan<double> values)
    {
        // The vectorised sum of squares settles the usual case. It can overflow, so it never settles the other.
        if (double.IsFinite(Vectors.Dot(values, values)))
        {
            return -1;
        }

        for (var index = 0; index < values.Length; index++)
        {
            if (!double.IsFinite(values[index]))
            {
                return index;
            }
        }

        return -1;
    }
}
