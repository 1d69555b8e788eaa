using System.IO.Compression;
using System.Runtime.InteropServices;

namespace GpIdent.Data;

/// <summary>Writes row-major arrays of doubles as an .npz. The same arrays always give the same bytes. The stream is left open.</summary>
internal sealed class NpzWriter(Stream stream) : IDisposable
{
    private const int BlockValues = 1 << 17;

    private readonly ZipArchive archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);
    private Stream? entry;
    private long owed;

    /// <summary>Records the names of the dimensions, so that a square array can be read back without <c>--axes</c>.</summary>
    public void MarkAxes(IEnumerable<string> names) => archive.Comment = NpzFormat.AxesMark + string.Join(',', names);

    /// <summary>Writes a whole array.</summary>
    public void Add(string name, ReadOnlySpan<int> shape, ReadOnlySpan<double> values)
    {
        Begin(name, shape);
        Append(values);
        RequireComplete();
    }

    /// <summary>Starts an array whose values follow through <see cref="Append"/>.</summary>
    public void Begin(string name, ReadOnlySpan<int> shape)
    {
        RequireComplete();
        entry?.Dispose();
        var created = archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
        created.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
        entry = created.Open();
        entry.Write(NpyFormat.Header(shape));
        owed = 1;
        foreach (var length in shape)
        {
            owed *= length;
        }
    }

    /// <summary>Writes the next values of the array that was begun.</summary>
    public void Append(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.Length, owed);
        owed -= values.Length;
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, BlockValues)..])
        {
            entry!.Write(MemoryMarshal.AsBytes(values[..Math.Min(values.Length, BlockValues)]));
        }
    }

    public void Dispose()
    {
        entry?.Dispose();
        archive.Dispose();
    }

    private void RequireComplete()
    {
        if (owed != 0)
        {
            throw new InvalidOperationException($"The last array lacks {owed} values.");
        }
    }
}
