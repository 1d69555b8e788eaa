using System.Runtime.InteropServices;

namespace GpIdent.Data.Tests;

/// <summary>Files written under seeded options give the values that h5py, netCDF4, tifffile, NumPy and SciPy have for them.</summary>
public class SweepTests
{
    [TestCase("hdf5", 120)]
    [TestCase("netcdf", 50)]
    [TestCase("tiff", 40)]
    [TestCase("numpy", 20)]
    [TestCase("matlab", 20)]
    public void Every_array_has_the_values_that_its_writer_reads(string kind, int files)
    {
        Fixtures.RequireWriters();
        using var folder = new ScratchFolder();
        var (script, count) = (Repository.PathOf("tests/Fixtures/sweep.py"), files * Effort.Factor);
        var python = Environment.GetEnvironmentVariable("GPIDENT_SWEEP_PYTHON") ?? Fixtures.Python;
        Command.Run(Command.Describe(python, ["-B", script, folder.Root, kind, $"{count}"])).Succeeded();
        var listed = File.ReadLines(folder["sweep.tsv"]).Select(line => line.Split('\t')).GroupBy(cells => cells[0]).ToList();
        Assert.That(listed, Has.Count.EqualTo(count));
        Assert.That(listed.SelectMany(arrays => Differences(folder, arrays)), Is.Empty);
    }

    private static List<string> Differences(ScratchFolder folder, IGrouping<string, string[]> arrays)
    {
        try
        {
            using var contents = FileFormats.Open(folder[arrays.Key], new ReadOptions(), new RunContext());
            return [.. arrays.Select(cells => Difference(contents, cells[1], cells[2], File.ReadAllBytes(folder[cells[3]])))
                .OfType<string>()
                .Select(difference => $"{arrays.Key}: {difference}")];
        }
        catch (Exception failure)
        {
            return [$"{arrays.Key}: {failure}"];
        }
    }

    private static string? Difference(Contents contents, string name, string shape, byte[] bytes)
    {
        if (contents.Find(name) is not [{ IsNumeric: true } variable] || string.Join('x', variable.Shape) != shape)
        {
            return $"{name} ({shape}) is not among {contents.Listing()}. {contents.Faults}";
        }

        var imaginary = variable with { Open = _ => variable.Open!(Part.Imaginary) };
        double[] read = [.. variable.ReadAll(), .. variable.IsComplex ? imaginary.ReadAll() : []];
        var expected = MemoryMarshal.Cast<byte, double>(bytes).ToArray();

        // netCDF4 unpacks single-precision variables in single precision.
        var tolerance = contents.Format.StartsWith("NetCDF", StringComparison.Ordinal) && variable.Type == "float32" ? 1e-4 : 0;
        var wrong = read.Zip(expected).Index().Where(pair => !pair.Item.First.Equals(pair.Item.Second)
            && !(Math.Abs(pair.Item.First - pair.Item.Second) <= tolerance)).ToList();
        return read.Length == expected.Length && wrong.Count == 0
            ? null
            : $"{variable} of {variable.Type} has {read.Length} of {expected.Length} values, {wrong.Count} wrong: {wrong.FirstOrDefault()}";
    }
}
