namespace GpIdent.Data;

/// <summary>The date of second 0, for times that were turned into seconds.</summary>
/// <param name="Moment">In universal time if the file gives a zone, or else as the clock showed it.</param>
/// <param name="Offset">How far the file's clock is ahead of universal time. Null if its times carry no zone.</param>
internal readonly record struct Epoch(DateTime Moment, TimeSpan? Offset = null)
{
    /// <summary>Dates without a zone as a vector of seconds since the earliest.</summary>
    public static Variable Vector(string name, DateTime[] dates)
    {
        var earliest = dates.Min();
        return Vector(name, dates.Length, new(() => (Array.ConvertAll(dates, date => (date - earliest).TotalSeconds), new(earliest))));
    }

    /// <summary>A vector of times that are worked out when they are first wanted.</summary>
    public static Variable Vector(string name, long count, Lazy<(double[] Seconds, Epoch Epoch)> times) =>
        new(name, [count], "time", _ => new MemoryValues(times.Value.Seconds))
        {
            DeclaredAxis = "t",
            Unit = "s",
            Epoch = () => times.Value.Epoch,
        };
}
