namespace GpIdent.Data.Tests;

/// <summary>Tables that pandas and pyarrow wrote, through tests/Fixtures/parquet_files.py.</summary>
public class ParquetTests
{
    public static string PathOf(string name) => Repository.PathOf($"tests/Data.Tests/Formats/Parquet/{name}");

    [TestCase("snappy", 1e-12)]
    [TestCase("gzip-in-groups", 1e-6)]
    [TestCase("zstd-pages-2", 1e-12)]
    [TestCase("brotli-indexed", 1e-12)]
    [TestCase("lz4-split", 1e-12)]
    [TestCase("int96", 1e-12)]
    [TestCase("text-and-decimals", 1e-9)]
    [TestCase("clock", 1e-12)]
    [TestCase("wide-dates", 1e-12)]
    [TestCase("wide-named", 1e-12)]
    [TestCase("unstacked", 1e-12)]
    [TestCase("halves-and-others", 1e-3)]
    public void A_table_reads_back_as_its_field(string name, double error)
    {
        var recording = DataFile.Read(PathOf($"{name}.parquet"));
        Assert.That(recording.Trajectory.Grid.ToString(), Is.EqualTo("16×11 (x, t)"));
        Assert.That(Heat.WorstError(recording.Trajectory), Is.LessThan(error));
        Assert.That(recording.Warnings, Is.Empty);
    }

    [Test]
    public void A_null_is_a_gap_and_a_column_of_lists_is_left_out()
    {
        var recording = DataFile.Read(PathOf("gap-and-lists.parquet"));
        var gap = (8 * 11) + 2;
        Assert.That(recording.Trajectory["u"].Filled.ToArray(), Is.EqualTo(new[] { gap }));
        Assert.That(Heat.Errors(recording.Trajectory).Where((_, point) => point != gap), Is.All.LessThan(1e-12));
        Assert.That(recording.Warnings.Select(warning => warning.Message), Has.One.StartWith("tags cannot be read: its cells are lists"));
    }
}
