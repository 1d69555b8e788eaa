namespace GpIdent.Data;

/// <summary>Recognises an array that repeats one vector along all its other dimensions.</summary>
internal static class Meshgrid
{
    /// <summary>The dimension along which the array varies, and the vector. Reading stops as soon as it varies along two.</summary>
    public static (int Along, double[] Values)? Reduce(Variable array)
    {
        array.RequireLoadable();
        var vectors = array.Shape.Select(_ => new List<double>()).ToArray();
        var (index, holds) = (new int[vectors.Length], vectors.Select(_ => true).ToArray());
        var (fastest, toSlower) = array.IsColumnMajor ? (0, 1) : (vectors.Length - 1, -1);
        array.Scan(Part.Real, values =>
        {
            foreach (var value in values)
            {
                for (var dimension = 0; dimension < vectors.Length; dimension++)
                {
                    var vector = vectors[dimension];
                    if (index[dimension] == vector.Count)
                    {
                        vector.Add(value);
                    }

                    holds[dimension] &= Math.Abs(value - vector[index[dimension]]) <= 1e-13 * Math.Abs(value);
                }

                for (var next = fastest; (uint)next < index.Length && ++index[next] == array.Shape[next]; next += toSlower)
                {
                    index[next] = 0;
                }
            }

            return holds.Contains(true);
        });

        var along = Array.IndexOf(holds, true);
        return holds.Count(held => held) == 1 ? (along, [.. vectors[along]]) : null;
    }
}
