using System.Text;

namespace GpIdent.Data.Tests;

public class FileTests
{
    [Test]
    public void Text_is_read_in_any_encoding_with_any_line_ending(
        [Values(65001, 1200, 1201, 12000, 1252)] int codePage, [Values] bool isMarked, [Values("\n", "\r\n", "\r")] string ending)
    {
        const string Text = "{\n  \"unit\": \"5 µm, 3 €\"\n}\n";
        using var folder = new ScratchFolder();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(folder["a.json"],
            [.. isMarked || codePage == 12000 ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.ReplaceLineEndings(ending))]);
        Assert.That(TextFile.ReadAllText(folder["a.json"]), Is.EqualTo(Text));
    }

    [Test]
    public void A_write_that_fails_leaves_the_earlier_file_and_nothing_else()
    {
        using var folder = new ScratchFolder();
        AtomicFile.WriteAllText(folder["new/a.txt"], "first");
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(folder["new/a.txt"], stream =>
        {
            stream.Write("second"u8);
            throw new OperationCanceledException();
        }));
        Assert.That(Directory.GetFiles(folder["new"]).Select(File.ReadAllText), Is.EqualTo(new[] { "first" }));
        Assert.That(() => AtomicFile.WriteAllText(folder["new"], ""), Throws.TypeOf<InputException>().With.Message.Contain("is a folder"));
        Assert.That(() =>
            AtomicFile.WriteAllText(folder["new/a.txt/b"], ""), Throws.TypeOf<InputException>().With.Message.Contain("cannot be written"));
    }

    [Test]
    public void NumPy_reads_what_we_write_and_sees_no_extra_array()
    {
        // Asking for a fixture skips the test where NumPy is absent.
        var theirs = Fixtures.PathOf("plain.npz");
        using var folder = new ScratchFolder();
        TrajectoryFile.Write(folder["ours.npz"], Samples.Heat(Samples.Ring(64, 41)));
        const string Script =
            "import numpy, sys; a, b = map(numpy.load, sys.argv[1:]); print(a.files, all(numpy.allclose(a[k], b[k]) for k in b.files))";
        var printed = Command.Run(Command.Describe(Fixtures.Python, ["-c", Script, folder["ours.npz"], theirs])).Succeeded().Output;
        Assert.That(printed, Is.EqualTo("['u', 'x', 't'] True\n"));
    }

    [Test]
    public void A_transposed_array_is_read_with_one_copy_in_memory()
    {
        using var folder = new ScratchFolder();
        var path = folder.Save(
            ("u", [1500, 1000],
                [.. Enumerable.Range(0, 1_500_000).Select(point => Math.Sin(point / 1000 * 0.01) + (point % 1000 * 0.001))]));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var field = DataFile.Read(path, Flags.Parse("--axes t,x --grid x=0:1 --grid t=0:1")).Trajectory["u"];
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(1.15 * sizeof(double) * field.Values.Length));
        Assert.That(field.Values.Span[(700 * 1500) + 1234], Is.EqualTo(Math.Sin(12.34) + 0.7).Within(1e-12));
    }
}
