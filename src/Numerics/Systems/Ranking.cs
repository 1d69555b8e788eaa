namespace GpIdent.Numerics;

/// <summary>Orders scores reproducibly.</summary>
internal static class Ranking
{
    /// <summary>The positions of the scores from the highest to the lowest. Equal scores keep their order.</summary>
    public static int[] Descending(double[] scores)
    {
        int[] order = [.. Enumerable.Range(0, scores.Length)];
        Array.Sort(order, (one, other) => scores[other].CompareTo(scores[one]) is var byScore and not 0 ? byScore : one - other);
        return order;
    }
}
