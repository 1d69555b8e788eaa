namespace GpIdent;

/// <summary>The measured values of one quantity, each at its own point. Values at one position come from one sensor.</summary>
/// <param name="Name">Letters only, as it appears in terms.</param>
/// <param name="Coordinates">For each axis, space first and time last, the coordinate of every value.</param>
/// <param name="Values">Finite values, in any order. None of them is filled in or interpolated.</param>
public sealed record ObservedField(string Name, IReadOnlyList<ReadOnlyMemory<double>> Coordinates, ReadOnlyMemory<double> Values)
{
    /// <summary>Whether the field is a known input, which appears in terms but gets no equation.</summary>
    public bool IsInput { get; init; }

    /// <summary>The indices of each sensor's values in order of time, with the sensors in order of position.</summary>
    public int[][] Sensors()
    {
        int[] order = [.. Enumerable.Range(0, Values.Length)];
        Array.Sort(order, (one, other) => Compare(one, other, Coordinates.Count) is var sign and not 0 ? sign : one - other);
        var sensors = new List<int[]>();
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            while (end < order.Length && Compare(order[start], order[end], Coordinates.Count - 1) == 0)
            {
                end++;
            }

            sensors.Add(order[start..end]);
        }

        return [.. sensors];
    }

    private int Compare(int one, int other, int axes)
    {
        var sign = 0;
        for (var axis = 0; axis < axes && sign == 0; axis++)
        {
            var along = Coordinates[axis].Span;
            sign = along[one].CompareTo(along[other]);
        }

        return sign;
    }
}
