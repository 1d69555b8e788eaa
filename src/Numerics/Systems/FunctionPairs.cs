namespace GpIdent.Numerics;

/// <summary>The distinct products of one function from each of two sets, leaving out those that are zero everywhere.</summary>
internal sealed class FunctionPairs
{
    private readonly List<int> firsts = [];
    private readonly List<int> seconds = [];
    private readonly int[] numbers;

    /// <summary>Numbers the pairs. Neither set may be sliced.</summary>
    public FunctionPairs(AxisFunctions left, AxisFunctions right)
    {
        (Left, Right) = (left, right);
        numbers = new int[left.Size * right.Size];
        var product = new double[left.PointCount];
        for (var i = 0; i < left.Size; i++)
        {
            for (var j = 0; j < right.Size; j++)
            {
                if (left == right && j < i)
                {
                    numbers[(i * right.Size) + j] = this[j, i];
                    continue;
                }

                Vectors.Multiply(left[i], right[j], product);
                var overlaps = Vectors.Dot(product, product) > 0;
                numbers[(i * right.Size) + j] = overlaps ? Count : -1;
                if (overlaps)
                {
                    firsts.Add(i);
                    seconds.Add(j);
                }
            }
        }
    }

    public AxisFunctions Left { get; }

    public AxisFunctions Right { get; }

    public int Count => firsts.Count;

    /// <summary>The number of a pair, or -1 if its functions do not overlap.</summary>
    public int this[int left, int right] => numbers[(left * Right.Size) + right];

    /// <summary>Every pair's product at every point, one whole pair after another.</summary>
    public double[] Samples()
    {
        var samples = new double[Count * Left.PointCount];
        for (var pair = 0; pair < Count; pair++)
        {
            Vectors.Multiply(Left[firsts[pair]], Right[seconds[pair]], samples.AsSpan(pair * Left.PointCount));
        }

        return samples;
    }
}
