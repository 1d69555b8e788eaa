using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace GpIdent.Reports;

/// <summary>Encodes a picture at a byte per pixel or less. OxyPlot's own encoder takes four and does not compress.</summary>
internal static class PalettePng
{
    /// <param name="pixels">Positions in the palette, row by row from the top.</param>
    /// <param name="width">The length of a row.</param>
    /// <param name="palette">Up to 256 colours.</param>
    public static byte[] Encode(ReadOnlySpan<byte> pixels, int width, IReadOnlyList<OxyColor> palette)
    {
        const byte BitDepth = 8, IndexedColour = 3, DifferenceFromAbove = 2;
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            var row = new byte[width + 1];
            row[0] = DifferenceFromAbove;
            for (var start = 0; start < pixels.Length; start += width)
            {
                for (var i = 0; i < width; i++)
                {
                    row[i + 1] = (byte)(pixels[start + i] - (start == 0 ? 0 : pixels[start + i - width]));
                }

                packer.Write(row);
            }
        }

        return
        [
            0x89, .. "PNG\r\n\x1a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian(width), .. BigEndian(pixels.Length / width), BitDepth, IndexedColour, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]),
            .. Chunk([.. "IDAT"u8, .. packed.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndContent) =>
        [.. BigEndian(typeAndContent.Length - 4), .. typeAndContent, .. BigEndian((int)Crc32.HashToUInt32(typeAndContent))];

    private static byte[] BigEndian(int value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
