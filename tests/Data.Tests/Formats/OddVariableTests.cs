namespace GpIdent.Data.Tests;

/// <summary>A variable that is not wanted, or cannot be read, leaves the others readable.</summary>
public class OddVariableTests
{
    [TestCase("szip.h5", "compressed with szip")]
    [TestCase("blosc.h5", "compressed with Blosc")]
    [TestCase("external-link.h5", "external link to \"links.h5\"")]
    [TestCase("external-values.h5", "external files")]
    [TestCase("virtual.h5", "virtual data set")]
    [TestCase("broken-member.npz", "damaged")]
    [TestCase("broken-member.mat", "damaged")]
    public void One_that_cannot_be_read_is_named_with_the_cause(string name, string cause)
    {
        var path = Fixtures.PathOf(name);
        var recording = DataFile.Read(path);
        Assert.That(Heat.WorstError(recording.Trajectory), Is.LessThan(1e-12));
        Assert.That(recording.Warnings.Single().Message, Does.StartWith("v cannot be read").And.Contain(cause));
        Assert.That(DataFile.Read(path, Flags.Parse("--field u")).Warnings, Is.Empty);
        Assert.That(Assert.Throws<InputException>(() => DataFile.Read(path, Flags.Parse("--field v")))!.Message, Does.Contain(cause));
    }

    [Test]
    public void One_that_would_unpack_to_too_much_is_refused_only_if_it_is_wanted([Values("zeros.mat", "zeros.npz")] string name)
    {
        Fixtures.RequireWriters();
        using var folder = new ScratchFolder();
        const string Script = """
            import sys, numpy as np, scipy.io
            arrays = dict(work=np.zeros((5100, 5100)), u=np.eye(8, 6), x=range(8), t=range(6))
            name = sys.argv[1]
            scipy.io.savemat(name, arrays, do_compression=True) if name.endswith("mat") else np.savez_compressed(name, **arrays)
            """;
        Command.Run(Command.Describe(Fixtures.Python, ["-c", Script, name], folder.Root)).Succeeded();
        Assert.That(
            DataFile.Read(folder[name], new ReadOptions { KeepSpikes = true }).Trajectory.Grid.ToString(), Is.EqualTo("8×6 (x, t)"));
        var refusal = Assert.Throws<InputException>(() => DataFile.Read(folder[name], Flags.Parse("--field work")));
        Assert.That(refusal!.Message, Does.Contain("work (5100×5100) is too large for its file"));
    }

    [Test]
    public void An_array_with_several_names_is_found_under_each([Values("u", "raw/frames", "same")] string name) =>
        Assert.That(
            Heat.WorstError(DataFile.Read(Fixtures.PathOf("links.h5"), Flags.Parse($"--field {name}")).Trajectory),
            Is.LessThan(1e-12));
}
