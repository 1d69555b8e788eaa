namespace GpIdent.Data.Tests;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class WholeOrNothingTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public WholeOrNothingTests()
    {
        ResultFolder.Save(SampleResults.OneField(), Folder, "old report");
        scratch.Write("out/notes.txt", "mine");
    }

    private string Folder => scratch["out"];

    public void Dispose() => scratch.Dispose();

    [Test]
    public void A_new_result_replaces_the_old_one_and_keeps_other_files()
    {
        ResultFolder.Save(SampleResults.System(), Folder, "new report");
        Assert.That(ResultFolder.Load(Folder).Equations, Has.Count.EqualTo(3));
        Assert.That(Contents().Keys, Is.EquivalentTo(["result.json", "coefficients.npz", "report.html", "notes.txt"]));
        Assert.That(File.ReadAllText(scratch["out/report.html"]), Is.EqualTo("new report"));
    }

    [Test]
    public void A_result_without_a_report_does_not_inherit_the_old_one()
    {
        ResultFolder.Save(SampleResults.System(), Folder);
        Assert.That(Contents().Keys, Is.EquivalentTo(["result.json", "coefficients.npz", "notes.txt"]));
    }

    [Test]
    public void A_cancelled_save_changes_nothing()
    {
        var before = Contents();
        foreach (var folder in new[] { Folder, scratch["new/nested"] })
        {
            Assert.That(
                () => ResultFolder.Save(SampleResults.System(), folder, "new", new(canceled: true)),
                Throws.InstanceOf<OperationCanceledException>());
        }

        Assert.That(Contents(), Is.EqualTo(before));
        Assert.That(scratch["new"], Does.Not.Exist);
    }

    [Test]
    public void A_failure_between_renames_is_rolled_back()
    {
        Directory.CreateDirectory(scratch["out/blocked"]);
        var before = Contents();
        using (var transaction = FolderTransaction.Begin(Folder, default))
        {
            string[] names = ["report.html", "fresh", "blocked"];
            Array.ForEach(names, name => transaction.Write(name, stream => stream.WriteByte(1)));
            Assert.That(() => transaction.Commit(["result.json", .. names]), Throws.InstanceOf<IOException>());
        }

        Assert.That(Contents(), Is.EqualTo(before));
    }

    [Test]
    public void A_kill_while_drafting_leaves_the_old_result_and_the_next_run_tidies_up()
    {
        var before = Contents();
        Directory.CreateDirectory(Path.Combine(Folder, FolderTransaction.DraftFolder));
        scratch.Write($"out/{FolderTransaction.DraftFolder}/result.json", "{ \"formatV");
        Assert.That(ResultFolder.Load(Folder).Equations, Has.Count.EqualTo(1));
        ResultFolder.RequireWritable(Folder, default);
        Assert.That(Contents(), Is.EqualTo(before));
    }

    [Test]
    public void A_kill_between_renames_leaves_the_new_result_and_the_next_run_finishes_the_move()
    {
        var committed = Path.Combine(Folder, FolderTransaction.CommittedFolder);
        ResultFolder.Save(SampleResults.System(), committed);
        File.Move(Path.Combine(committed, "coefficients.npz"), scratch["out/coefficients.npz"], overwrite: true);
        Assert.That(ResultFolder.Load(Folder).Equations, Has.Count.EqualTo(3));
        ResultFolder.RequireWritable(Folder, default);
        Assert.That(committed, Does.Not.Exist);
        Assert.That(ResultFolder.Load(Folder).Equations, Has.Count.EqualTo(3));
    }

    [Test]
    public void Writers_at_the_same_time_take_turns()
    {
        Parallel.For(0, 8, i =>
            ResultFolder.Save(i % 2 == 0 ? SampleResults.System() : SampleResults.OneField(), Folder, i % 2 == 0 ? "3" : "1"));
        Assert.That($"{ResultFolder.Load(Folder).Equations.Count}", Is.EqualTo(File.ReadAllText(scratch["out/report.html"])));
        Assert.That(Contents(), Has.Count.EqualTo(4));
    }

    [TestCase("out/notes.txt", "it is a file")]
    [TestCase("out/notes.txt/deeper", "cannot be written")]
    [TestCase("taken", "its result.json is a folder")]
    public void An_unusable_folder_is_refused(string path, string reason)
    {
        Directory.CreateDirectory(scratch["taken/result.json"]);
        Assert.That(
            () => ResultFolder.RequireWritable(scratch[path], default),
            Throws.TypeOf<InputException>().With.Message.Contains(reason));
    }

    private SortedDictionary<string, byte[]> Contents() => new(Directory.GetFileSystemEntries(Folder)
        .ToDictionary(path => Path.GetFileName(path), path => File.Exists(path) ? File.ReadAllBytes(path) : []), StringComparer.Ordinal);
}
