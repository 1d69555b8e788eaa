namespace GpIdent.Data.Hdf5;

/// <summary>The dimensions of a data set or attribute, and the most that each may grow to.</summary>
internal sealed record Dataspace(long[] Shape, long[] MaxShape)
{
    public double Size => Shape.Aggregate(1.0, (size, length) => size * length);

    /// <summary>Null for the space that holds no value at all.</summary>
    public static Dataspace? Parse(Cursor message)
    {
        var (version, rank, flags, kind) = (message.Byte(), message.Byte(), message.Byte(), message.Byte());
        message.Skip(version == 1 ? 4 : 0);
        long[] shape = [.. Enumerable.Range(0, rank).Select(_ => message.Length())];
        var most = (flags & 1) == 0 ? shape : Array.ConvertAll(shape, _ => message.Limit());
        return rank > 32 || shape.Where((length, i) => most[i] != Cursor.Undefined && length > most[i]).Any()
            ? throw new InvalidDataException("its dimensions are impossible")
            : version > 1 && kind == 2 ? null : new(shape, most);
    }
}
