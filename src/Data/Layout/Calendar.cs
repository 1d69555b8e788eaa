namespace GpIdent.Data;

/// <summary>Ties the numbers of a time axis to dates.</summary>
/// <param name="Epoch">The date of 0.</param>
/// <param name="Unit">The seconds in one unit of the axis.</param>
internal sealed record Calendar(Epoch Epoch, double Unit)
{
    /// <summary>From a vector of dates, or a unit such as "hours since 2024-03-01". Null for plain numbers.</summary>
    public static Calendar? Of(Variable? times) => times switch
    {
        { Epoch: { } epoch } => new(epoch(), 1),
        { Unit: { } text } when text.Split(" since ", StringSplitOptions.TrimEntries) is [var unit, var date]
            && Units.Seconds(unit) is { } seconds && TimeText.IsTime(date) => new(TimeText.Moment(date), seconds),
        _ => null,
    };

    /// <summary>The coordinate of a moment. One without a zone is on the file's clock, and a bare clock time on its first day.</summary>
    public double At(Epoch moment, string? zone)
    {
        var shown = moment.Moment.Year > 1 ? moment.Moment : (Epoch.Moment + (Epoch.Offset ?? default)).Date.AddTicks(moment.Moment.Ticks);
        var offset = moment.Offset is not null ? default
            : zone is not null && Epoch.Offset is not null ? TimeZoneInfo.FindSystemTimeZoneById(zone).GetUtcOffset(shown)
            : Epoch.Offset ?? default;
        return (shown - Epoch.Moment - offset).TotalSeconds / Unit;
    }
}
