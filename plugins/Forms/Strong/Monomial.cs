namespace GpIdent.Plugins.Forms.Strong;

/// <summary>
/// A product of arrays on the grid, spelt as a string with one character for each factor, ascending.
/// Pairs of terms with the same product thus have the same key.
/// </summary>
internal static class Monomial
{
    /// <summary>1 at the points that are rows, and 0 elsewhere.</summary>
    public const char Mask = (char)0;

    /// <summary>What a model leaves of the response.</summary>
    public const char Residual = (char)1;

    /// <summary>The first of the derivatives.</summary>
    public const char FirstFactor = (char)2;

    public static string Product(string left, string right)
    {
        var length = left.Length + right.Length;
        var merged = length <= 256 ? stackalloc char[length] : new char[length];
        for (int i = 0, j = 0; i + j < length;)
        {
            merged[i + j] = j == right.Length || (i < left.Length && left[i] <= right[j]) ? left[i++] : right[j++];
        }

        return new string(merged);
    }
}
