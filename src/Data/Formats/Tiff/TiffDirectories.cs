namespace GpIdent.Data;

/// <summary>Checks the sizes that a TIFF file's pages claim, since the library takes the memory for them before it reads.</summary>
internal static class TiffDirectories
{
    private const int Width = 256, Height = 257, Samples = 277, RowsPerStrip = 278, TileWidth = 322, TileHeight = 323, Depth = 32_997;

    /// <summary>The number of pages, thumbnails included.</summary>
    public static int Count(string path, CancellationToken cancellation)
    {
        using var file = InputFile.Open(path);
        var head = file.Head(4);
        var (isBigEndian, width, length) = (head[0] == 'M', head.Contains((byte)43) ? 8 : 4, file.Length);
        if (isBigEndian && width == 8)
        {
            // LibTiff.NET 2.4 misreads their header.
            throw new NotSupportedException("it is a big-endian BigTIFF. Convert it with tiffcp -8 -L");
        }

        double Number(int size, int room)
        {
            Span<byte> bytes = stackalloc byte[room];
            Span<double> value = stackalloc double[1];
            file.ReadExactly(bytes);
            new NumberType(NumberKind.Unsigned, size, isBigEndian).Decode(bytes[..size], value);
            return value[0];
        }

        var (pages, tags) = (new HashSet<double>(), new Dictionary<double, double>());
        file.Position = width;
        for (double next; (next = Number(width, width)) != 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            file.Position = next >= length ? throw new EndOfStreamException()
                : pages.Add(next) ? (long)next : throw new InvalidDataException("it refers to itself without end");
            tags.Clear();
            for (var entries = width == 8 ? Number(8, 8) : Number(2, 2); entries > 0; entries--)
            {
                var (tag, type, count) = (Number(2, 2), Number(2, 2), Number(width, width));
                tags.TryAdd(tag, count <= length
                    ? Number(type switch { 1 or 6 => 1, 3 or 8 => 2, 4 or 9 => 4, _ => width }, width)
                    : throw new InvalidDataException($"a tag claims {Wording.Count(count)} values"));
            }

            double Pieces(int whole, int piece) =>
                Math.Ceiling(tags.GetValueOrDefault(whole, 1) / tags.GetValueOrDefault(piece, uint.MaxValue));
            var pieces = Pieces(Width, TileWidth) * Pieces(Height, tags.ContainsKey(TileHeight) ? TileHeight : RowsPerStrip);
            if (pieces * tags.GetValueOrDefault(Samples, 1) * tags.GetValueOrDefault(Depth, 1) > length)
            {
                throw new InvalidDataException("a page claims more strips or tiles than the file has bytes");
            }
        }

        return pages.Count;
    }
}
