using System.IO.Compression;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Parquet.Serialization;

namespace GpIdent.Benchmarks;

/// <summary>How the time and memory of reading grow with a TIFF stack, a Parquet table and a gzipped one.</summary>
internal static class FormatRows
{
    private const int Side = 256, Points = 1000;

    public static IEnumerable<Row> Measure(Bench bench)
    {
        var (frames, times) = bench.IsQuick ? (8, 20) : (40, 300);
        return
        [
            .. Tenfold(bench, $"a TIFF stack, {10 * frames} frames of {Side}×{Side}", frames, WriteStack,
                "--grid", "x=0:1", "--grid", "y=0:1", "--grid", "t=0:1"),
            .. Tenfold(bench, $"a Parquet table, {10 * times * Points:N0} rows", times, WriteParquet),
            .. Tenfold(bench, $"a gzipped CSV table, {10 * times * Points:N0} rows", times, WriteGzip),
        ];
    }

    private static Row[] Tenfold(Bench bench, string what, int size, Action<string, int> write, params string[] flags)
    {
        Child Inspect(int frames)
        {
            var path = bench.PathOf($"{write.Method.Name}-{frames}");
            write(path, frames);
            return bench.Measure(["inspect", path, .. flags]);
        }

        var (many, few, work) = (Inspect(10 * size), Inspect(size), $"Reading {what} against a tenth");
        return [Row.AtMost(12, $"{work}: time", many.Seconds, few.Seconds), Row.Memory(
            12, $"{work}: memory", many.PeakBytes, few.PeakBytes)];
    }

    private static void WriteStack(string path, int frames)
    {
        var (values, pixels) = (LargeFields.Transport([Side, Side, frames]).Fields[0].Values, new ushort[Side * Side]);
        using var tiff = Tiff.Open(path, "w");
        for (var frame = 0; frame < frames; frame++)
        {
            for (var pixel = 0; pixel < pixels.Length; pixel++)
            {
                pixels[pixel] = (ushort)(4000 * (8 + values.Span[(pixel * frames) + frame]));
            }

            tiff.SetField(TiffTag.IMAGEWIDTH, Side);
            tiff.SetField(TiffTag.IMAGELENGTH, Side);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
            tiff.WriteEncodedStrip(0, MemoryMarshal.AsBytes(pixels.AsSpan()).ToArray(), sizeof(ushort) * pixels.Length);
            tiff.WriteDirectory();
        }
    }

    private static void WriteParquet(string path, int times) =>
        ParquetSerializer.SerializeAsync(LongTable.Rows(Points, times), path).GetAwaiter().GetResult();

    private static void WriteGzip(string path, int times) =>
        LongTable.WriteText(new GZipStream(File.Create(path), CompressionLevel.Fastest), Points, times);
}
