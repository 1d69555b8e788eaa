using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>A TIFF image or stack, as one array for each channel and the coordinates that its description gives.</summary>
internal static class TiffFormat
{
    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Contents Read(string path, ReadOptions options, CancellationToken cancellation)
    {
        var pages = TiffDirectories.Count(path, cancellation);
        using var file = new TiffFile(path);
        var (page, plainStart) = (file.Page, file.PlainStart);
        var description = StackDescription.Parse(file.Description, page, file.Resolution);
        var count = CountAlike(file, page, cancellation);
        var stack = description ?? new("", [("", count)]);

        // ImageJ describes only the first page of a stack over 4 GB, and lets the others follow its pixels.
        var isBare = pages == 1 && stack.Pages > 1 && plainStart + (stack.Pages * page.Bytes) <= new FileInfo(path).Length;
        if (stack.Pages != count && !isBare)
        {
            throw stack.Pages > count
                ? new InvalidDataException(
                    $"its description calls for {Wording.Count(stack.Pages, "page")}, but it has {Wording.Count(count)}")
                : new NotSupportedException(
                    $"it has {Wording.Count(count, "page")} in several series. Save the one to read as a stack of its own");
        }

        var number = isBare ? page.Number with { IsBigEndian = file.IsBigEndian } : page.Number;
        ValueReader Open(Part part)
        {
            Stream samples = isBare ? InputFile.Open(path) : new Pages(path, page, cancellation);
            samples.Skip(isBare ? plainStart!.Value : 0);
            var values = new BinaryValues(samples, number, number.Size);
            return stack.Polynomial is { } polynomial ? new MappedValues(values, value => Evaluate(polynomial, value)) : values;
        }

        return new($"TIFF{(description is null ? "" : $" ({description.Writer})")}", Variables(stack, page, options, Open));
    }

    private static double Evaluate(double[] polynomial, double value)
    {
        double sum = 0;
        for (var power = polynomial.Length - 1; power >= 0; power--)
        {
            sum = (sum * value) + polynomial[power];
        }

        return sum;
    }

    private static long CountAlike(TiffFile file, TiffPage first, CancellationToken cancellation)
    {
        long count = 1;
        while (file.NextPage())
        {
            cancellation.ThrowIfCancellationRequested();
            count += file.IsThumbnail ? 0 : file.Page == first ? 1 : throw new NotSupportedException(
                $"page {count + 1} is {file.Page}, but the first is {first}. Save the frames as a stack of their own");
        }

        return count;
    }

    private static List<Variable> Variables(StackDescription stack, TiffPage page, ReadOptions options, Func<Part, ValueReader> open)
    {
        (string Name, long Length)[] image = [("y", page.Height), ("x", page.Width)], samples = [(StackDescription.Channel, page.Samples)];
        var dimensions = stack.Dimensions.Concat(page.IsPlanar ? [.. samples, .. image] : [.. image, .. samples])
            .Where(dimension => dimension.Length > 1).ToList();
        var names = dimensions.ConvertAll(dimension => dimension.Name);

        // Pages that the file does not name are frames, unless the user says otherwise. One image that is not one of
        // a series of files may be a kymograph.
        var isNamed = names.Contains("t")
            || (options.Axes.Count == 0 && names.Count(name => name == "") == (options.Files is null ? 1 : 0));
        if (!names.Contains("t") && names.IndexOf("") is >= 0 and var frames)
        {
            names[frames] = "t";
        }

        List<Variable> arrays =
            [new("image", [.. dimensions.Select(dimension => dimension.Length)], $"{page.Number}", open) { Dimensions = [.. names] }];
        while (Array.IndexOf(arrays[0].Dimensions!, StackDescription.Channel) is >= 0 and var channels)
        {
            Limits.RequireShallow("", 0, (int)Math.Min(int.MaxValue, arrays.Count * arrays[0].Shape[channels]));
            arrays = [.. arrays.SelectMany(array =>
                Enumerable.Range(0, (int)array.Shape[channels]).Select(index => array.Slice(channels, index)))];
        }

        var coordinates = stack.Calibrations.Where(calibration => names.Contains(calibration.Axis)).Select(calibration =>
        {
            var length = dimensions[names.IndexOf(calibration.Axis)].Length;
            ValueReader Open(Part part) =>
                new MemoryValues(Enumerable.Range(0, (int)length).Select(i => calibration.First + (i * calibration.Step)).ToArray());
            return new Variable(calibration.Axis, [length], "float64", Open) { Dimensions = [calibration.Axis], Unit = calibration.Unit };
        });
        return [.. arrays.Select(array => isNamed ? array : array with { Dimensions = null }), .. coordinates];
    }

    /// <summary>The samples of all pages, one page at a time.</summary>
    private sealed class Pages(string path, TiffPage page, CancellationToken cancellation) : BlockStream
    {
        private TiffFile? file;
        private byte[] samples = [];

        protected override Memory<byte> NextBlock()
        {
            cancellation.ThrowIfCancellationRequested();
            if (file is null)
            {
                Limits.RequireRoom("A page", page.Bytes, itemSize: 1);
                (file, samples) = (new(path), new byte[(int)page.Bytes]);
            }
            else
            {
                do
                {
                    if (!file.NextPage())
                    {
                        return default;
                    }
                }
                while (file.IsThumbnail);
            }

            file.Read(page, samples);
            return samples;
        }

        protected override void Dispose(bool disposing)
        {
            file?.Dispose();
            base.Dispose(disposing);
        }
    }
}
