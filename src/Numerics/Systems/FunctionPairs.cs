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
        Array.Fill(numbers, -1);
        var (leftAlive, rightAlive) = (Alive(left), Alive(right));
        Overlaps = new int[left.PointCount][];
        for (var point = 0; point < left.PointCount; point++)
        {
            var isAsBefore = point > 0 && leftAlive[point] == leftAlive[point - 1] && rightAlive[point] == rightAlive[point - 1];
            Overlaps[point] = isAsBefore ? Overlaps[point - 1] : Number(leftAlive[point], rightAlive[point]);
        }
    }

    /// <summary>For each point, the pairs that are not zero there. Neighbours with the same pairs share an array.</summary>
    public int[][] Overlaps { get; }

    public AxisFunctions Left { get; }

    public AxisFunctions Right { get; }

    public int Count => firsts.Count;

    /// <summary>The number of a pair, or -1 if its functions do not overlap.</summary>
    public int this[int left, int right] => numbers[(left * Right.Size) + right];

    /// <summary>The product of a pair's functions at a point.</summary>
    public double At(int pair, int point) => Left[firsts[pair]][point] * Right[seconds[pair]][point];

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

    private static int[][] Alive(AxisFunctions functions)
    {
        var (alive, found) = (new int[functions.PointCount][], new int[functions.Size]);
        for (var point = 0; point < alive.Length; point++)
        {
            var count = 0;
            for (var function = 0; function < functions.Size; function++)
            {
                if (functions[function][point] != 0)
                {
                    found[count++] = function;
                }
            }

            alive[point] = point > 0 && found.AsSpan(0, count).SequenceEqual(alive[point - 1]) ? alive[point - 1] : found[..count];
        }

        return alive;
    }

    private int[] Number(int[] lefts, int[] rights)
    {
        var pairs = new List<int>();
        foreach (var i in lefts)
        {
            foreach (var j in rights)
            {
                if (this[i, j] < 0)
                {
                    numbers[(i * Right.Size) + j] = Count;
                    numbers[Left == Right ? (j * Right.Size) + i : (i * Right.Size) + j] = Count;
                    firsts.Add(i);
                    seconds.Add(j);
                }

                if (Left != Right || i <= j)
                {
                    pairs.Add(this[i, j]);
                }
            }
        }

        return [.. pairs];
    }
}
