namespace GpIdent.Data;

/// <summary>Ties the numbers of a time axis to dates.</summary>
/// <param name="Epoch">The date of 0.</param>
/// <param name="Unit">The seconds in one unit of the axis.</param>
internal sealed record Calendar(DateTime Epoch, double Unit)
{
    /// <summary>From a column of dates, or a unit such as "hours since 2024-03-01". Null for plain numbers.</summary>
    public static Calendar? Of(Variable? times) => times switch
    {
        { Epoch: { } epoch } => new(epoch(), 1),
        { Unit: { } text } when text.Split(" since ", StringSplitOptions.TrimEntries) is [var unit, var date]
            && Units.Seconds(unit) is { } seconds && TimeText.IsTime(date) => new(TimeText.Moment(date, default), seconds),
        _ => null,
    };

    public double At(DateTime moment) => (moment - Epoch).TotalSeconds / Unit;
}
