using BitMiracle.LibTiff.Classic;

namespace GpIdent.Data;

/// <summary>How the pixels of a page are laid out.</summary>
/// <param name="Width">In pixels.</param>
/// <param name="Height">In pixels.</param>
/// <param name="Samples">The numbers in each pixel, such as 3 for colours.</param>
/// <param name="IsPlanar">Whether each sample has a plane of its own.</param>
/// <param name="Number">The type of a sample, once the library has put it into this machine's byte order.</param>
internal sealed record TiffPage(int Width, int Height, int Samples, bool IsPlanar, NumberType Number)
{
    public double Bytes => (double)Width * Height * Samples * Number.Size;

    public override string ToString() => $"{Width}×{Height} {Number}{(Samples > 1 ? $" in {Samples} samples" : "")}";
}

/// <summary>A TIFF file as LibTiff.NET reads it, a page at a time, with the library's complaints turned into exceptions.</summary>
internal sealed class TiffFile : IDisposable
{
    private const string OwnName = "GpIdent's TIFF";

    private readonly FileStream stream;
    private readonly Tiff tiff;
    private byte[] piece = [];

    static TiffFile() => Complaints.Others = Tiff.SetErrorHandler(new Complaints());

    public TiffFile(string path)
    {
        stream = InputFile.Open(path);
        try
        {
            // Without "c" the library cuts a page into strips of its own, and takes memory for as many as its header claims.
            tiff = Guard(() => Tiff.ClientOpen(OwnName, "rc", stream, new TiffStream())) ?? throw new EndOfStreamException();
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public string Description => tiff.GetField(TiffTag.IMAGEDESCRIPTION)?[0].ToString() ?? "";

    public bool IsThumbnail => (Integer(TiffTag.SUBFILETYPE) & 1) != 0;

    public bool IsBigEndian => tiff.IsBigEndian();

    /// <summary>Where this page's pixels start, if they are not compressed.</summary>
    public long? PlainStart => (Compression)Integer(TiffTag.COMPRESSION) == Compression.NONE && !tiff.IsTiled()
        ? Guard(() => tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[0])
        : null;

    /// <exception cref="NotSupportedException">Its numbers or its compression cannot be read.</exception>
    public TiffPage Page
    {
        get
        {
            var (bits, compression) = (Integer(TiffTag.BITSPERSAMPLE), (Compression)Integer(TiffTag.COMPRESSION));
            var format = (SampleFormat)Integer(TiffTag.SAMPLEFORMAT);
            var kind = format == SampleFormat.IEEEFP ? NumberKind.Float
                : format == SampleFormat.INT ? NumberKind.Signed : NumberKind.Unsigned;
            var number = new NumberType(kind, bits / 8, !BitConverter.IsLittleEndian);
            var fault = bits % 8 != 0 || bits > 64 || !number.IsSupported ? $"{bits}-bit samples"
                : format > SampleFormat.VOID ? "complex samples"
                : (Photometric)Integer(TiffTag.PHOTOMETRIC) == Photometric.YCBCR ? "YCbCr colours"
                : Integer(TiffTag.IMAGEDEPTH) > 1 ? "volumes for pages"
                : compression is Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE
                    or Compression.PACKBITS
                    ? null
                    : $"the compression {(int)compression switch { 50_000 => "zstd", 34_925 => "LZMA", _ => $"{compression}" }}";
            var samples = Integer(TiffTag.SAMPLESPERPIXEL);
            var page = new TiffPage(Integer(TiffTag.IMAGEWIDTH), Integer(TiffTag.IMAGELENGTH), samples,
                samples > 1 && (PlanarConfig)Integer(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE, number);
            return fault is not null
                ? throw new NotSupportedException($"it has {fault}. Save it with 8, 16 or 32 bits, and with deflate, LZW or no compression")
                : page is { Width: > 0, Height: > 0, Samples: > 0 } ? page : throw new InvalidDataException("a page has no pixels");
        }
    }

    /// <summary>The pixels in a unit of length, across and down.</summary>
    public (double X, double Y) Resolution =>
        (tiff.GetField(TiffTag.XRESOLUTION)?[0].ToDouble() ?? 0, tiff.GetField(TiffTag.YRESOLUTION)?[0].ToDouble() ?? 0);

    /// <summary>False after the last.</summary>
    public bool NextPage() => Guard(() => !tiff.LastDirectory() && (tiff.ReadDirectory() ? true : throw new EndOfStreamException()));

    /// <summary>Fills in this page's samples from its strips or tiles: plane by plane, and in each row by row.</summary>
    public void Read(TiffPage page, byte[] samples)
    {
        var (isTiled, planes) = (tiff.IsTiled(), page.IsPlanar ? page.Samples : 1);
        var (width, height) = isTiled
            ? (Integer(TiffTag.TILEWIDTH), Integer(TiffTag.TILELENGTH))
            : (page.Width, (int)Math.Min((uint)Integer(TiffTag.ROWSPERSTRIP), (uint)page.Height));
        var pixel = page.Samples / planes * page.Number.Size;
        var bytes = width > 0 && height > 0 ? (double)width * height * pixel : throw new InvalidDataException("a strip or tile is empty");
        Limits.RequireUnpackable("A tile", bytes, stream.Length);
        piece = piece.Length < bytes ? new byte[checked((int)bytes)] : piece;
        for (int plane = 0, number = 0; plane < planes; plane++)
        {
            for (var top = 0; top < page.Height; top += height)
            {
                for (var left = 0; left < page.Width; left += width)
                {
                    var rows = Math.Min(height, page.Height - top);
                    Unpack(isTiled, number++, (isTiled ? height : rows) * width * pixel);
                    for (var row = 0; row < rows; row++)
                    {
                        piece.AsSpan(row * width * pixel, Math.Min(width, page.Width - left) * pixel)
                            .CopyTo(samples.AsSpan(((((plane * page.Height) + top + row) * page.Width) + left) * pixel));
                    }
                }
            }
        }
    }

    public void Dispose()
    {
        tiff.Dispose();
        stream.Dispose();
    }

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (InvalidDataException or IOException))
        {
            throw new InvalidDataException(
                $"its TIFF structure cannot be read ({Wording.Printable(failure.Message.TrimEnd('.'))})", failure);
        }
    }

    private int Integer(TiffTag tag) => Guard(() => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0);

    private void Unpack(bool isTile, int number, int bytes)
    {
        var count = Guard(() => tiff.RawStripSize(number) > stream.Length ? -1
            : isTile ? tiff.ReadEncodedTile(number, piece, 0, bytes) : tiff.ReadEncodedStrip(number, piece, 0, bytes));
        if (count != bytes)
        {
            throw new EndOfStreamException();
        }
    }

    /// <summary>The library has one handler for the whole process, so what concerns other callers goes to the one that they had.</summary>
    private sealed class Complaints : TiffErrorHandler
    {
        public static TiffErrorHandler? Others { get; set; }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (IsOwn(tif))
            {
                throw new InvalidDataException(
                    Wording.Printable(string.Format(null, format, args).Replace($"{OwnName}: ", "", StringComparison.Ordinal)));
            }

            Others?.ErrorHandler(tif, method, format, args);
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) =>
            (IsOwn(tif) ? null : Others)?.WarningHandler(tif, method, format, args);

        private static bool IsOwn(Tiff? tiff) => tiff?.FileName() == OwnName;
    }
}
