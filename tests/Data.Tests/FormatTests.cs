using System.Reflection;
using System.Runtime.Loader;

namespace GpIdent.Data.Tests;

/// <summary>Files from NumPy, SciPy, h5py, netCDF4, openpyxl and Python's csv module.</summary>
public class FormatTests
{
    [TestCase(128, 101)]
    [TestCase(64, 41)]
    public void Every_way_of_saving_a_field_reads_back_as_that_field(int points, int times)
    {
        var faults = new List<string>();
        var fixtures = Fixtures.Heat(points, times);
        foreach (var fixture in fixtures)
        {
            try
            {
                var recording = DataFile.Read(fixture.Path, Flags.Parse(fixture.Flags));
                var (grid, error) = (recording.Trajectory.Grid, Heat.WorstError(recording.Trajectory));
                if (grid.ToString() != $"{points}×{times} (x, t)" || recording.Trajectory.Fields is not [{ Name: "u" }]
                    || !(error <= fixture.Error)
                    || recording.Warnings.Count > 0)
                {
                    faults.Add(
                        $"{Path.GetFileName(fixture.Path)}: {grid}, error {error}, "
                        + $"{string.Join(' ', [.. recording.Warnings, .. recording.Choices.Cast<object>()])}");
                }
            }
            catch (InputException fault)
            {
                faults.Add(fault.Message[fixture.Path.LastIndexOf('/')..]);
            }
        }

        Assert.That(fixtures, Has.Count.GreaterThan(70));
        Assert.That(faults.Count, Is.Zero, string.Join('\n', faults));
    }

    [Test]
    public void Every_numeric_type_of_NumPy_is_read_in_both_byte_orders_and_both_layouts()
    {
        using var npz = new NpzReader(Fixtures.PathOf("types.npz"));
        Assert.That(npz.Names, Has.Count.EqualTo(60));
        foreach (var name in npz.Names)
        {
            Assert.That(npz.Read(name).Values, Is.EqualTo(Enumerable.Range(name.Contains('u') ? 0 : -5, 12)), name);
        }
    }

    [Test]
    public void A_complex_field_becomes_v_and_w([Values("complex.npz", "complex.mat", "complex.h5")] string file)
    {
        var data = DataFile.Read(Fixtures.PathOf(file)).Trajectory;
        var last = data.Grid.Axes[0].End;
        Assert.That(data.Fields.Select(field => field.Name), Is.EqualTo(new[] { "v", "w" }));
        Assert.That(data["v"].Values.ToArray(), Is.EqualTo(Samples.Evaluate(data.Grid, at => Samples.Heat(at[0], at[1]))).Within(1e-12));
        Assert.That(
            data["w"].Values.ToArray(), Is.EqualTo(Samples.Evaluate(data.Grid, at => 2 * Samples.Heat(last - at[0], at[1]))).Within(1e-12));
    }

    [Test]
    public void Named_dimensions_settle_a_square_array_and_fill_values_are_gaps([Values("NETCDF3_CLASSIC", "NETCDF4")] string kind)
    {
        var recording = DataFile.Read(Fixtures.PathOf($"square-with-gaps-{kind}.nc"));
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(new[] { (7 * 41) + 5, (11 * 41) + 20 }));
        Assert.That(recording.Warnings.Single().Message, Does.StartWith("2 of 1,681 values"));
        Assert.That(Heat.WorstError(recording.Trajectory), Is.LessThan(1e-6));
    }

    [Test]
    public void One_of_two_runs_is_chosen_by_its_full_name()
    {
        var data = DataFile.Read(Fixtures.PathOf("two-runs.h5"), Flags.Parse("--field /one/u")).Trajectory;
        Assert.That(Heat.WorstError(data), Is.LessThan(1e-12));
    }

    [TestCase("plain.npz", null)]
    [TestCase("plain.mat", null)]
    [TestCase("long.csv", null)]
    [TestCase("groups.h5", null)]
    [TestCase("table.csv.gz", null)]
    [TestCase("table.csv.zst", "ZstdSharp")]
    [TestCase("imagej.tif", "BitMiracle.LibTiff.NET")]
    [TestCase("matrix.xlsx", "ExcelDataReader")]
    public void A_library_is_loaded_only_for_its_own_format(string file, string? library)
    {
        var context = new WatchedContext();
        var dataFile = context.LoadFromAssemblyPath(typeof(DataFile).Assembly.Location).GetType(typeof(DataFile).FullName!)!;
        dataFile.GetMethod(nameof(DataFile.Read))!.Invoke(null, [Fixtures.PathOf(file), null, CancellationToken.None]);
        Assert.That(
            context.Asked.SingleOrDefault(name => name is "BitMiracle.LibTiff.NET" or "ExcelDataReader" or "Parquet" or "ZstdSharp"),
            Is.EqualTo(library));
    }

    private sealed class WatchedContext : AssemblyLoadContext
    {
        public HashSet<string?> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
