using System.Runtime.CompilerServices;

namespace GpIdent.Numerics;

/// <summary>Lays out pieces of matrices in the order in which <see cref="MatrixProduct"/> reads them.</summary>
internal static unsafe class Panels
{
    /// <summary>The most terms of a sum that one panel holds.</summary>
    public const int Depth = 256;

    /// <summary>Copies up to six rows into contiguous ones. The last stands in for any that are missing, whose sums are dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackLeft(double* source, nint lineStride, nint depthStride, int lines, int depth, double* panel)
    {
        nint last = (lines - 1) * lineStride, second = Math.Min(lineStride, last), third = Math.Min(2 * lineStride, last);
        nint fourth = Math.Min(3 * lineStride, last), fifth = Math.Min(4 * lineStride, last);
        for (var end = panel + depth; panel < end; panel++, source += depthStride)
        {
            panel[0] = source[0];
            panel[Depth] = source[second];
            panel[2 * Depth] = source[third];
            panel[3 * Depth] = source[fourth];
            panel[4 * Depth] = source[fifth];
            panel[5 * Depth] = source[last];
        }
    }

    /// <summary>Copies columns into panels two vectors wide, each row after row. The last panel is padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PackRight<TSimd, TVector>(double* source, nint lineStride, nint depthStride, int lines, int depth, double* panel)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        var width = 2 * TSimd.Width;
        var whole = lineStride == 1 ? lines - (lines % width) : 0;

        // Row by row, since the source is far slower to read than the panels are to write.
        for (var k = 0; k < depth && whole > 0; k++)
        {
            var to = panel + (k * width);
            for (double* from = source + (k * depthStride), end = from + whole; from < end; from += width, to += width * depth)
            {
                TSimd.Store(TSimd.Load(from), to);
                TSimd.Store(TSimd.Load(from + TSimd.Width), to + TSimd.Width);
            }
        }

        for (var line = whole; line < lines; line += width)
        {
            PackPanel(
                source + (line * lineStride), lineStride, depthStride, Math.Min(lines - line, width), depth, width, panel + (line * depth));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackPanel(double* source, nint lineStride, nint depthStride, int lines, int depth, int width, double* panel)
    {
        if (lines > 0 && lines < width)
        {
            new Span<double>(panel, width * depth).Clear();
        }

        var line = 0;
        for (; line + 4 <= lines; line += 4)
        {
            var from = source + (line * lineStride);
            for (double* to = panel + line, end = to + (width * depth); to < end; to += width, from += depthStride)
            {
                to[0] = from[0];
                to[1] = from[lineStride];
                to[2] = from[2 * lineStride];
                to[3] = from[3 * lineStride];
            }
        }

        for (; line < lines; line++)
        {
            for (var k = 0; k < depth; k++)
            {
                panel[(k * width) + line] = source[(line * lineStride) + (k * depthStride)];
            }
        }
    }
}
