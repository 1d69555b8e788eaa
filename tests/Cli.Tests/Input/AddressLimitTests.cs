using GpIdent.Data;

namespace GpIdent.Cli.Tests;

/// <summary>Clusters bound a job's memory with <c>ulimit -v</c>, of which the runtime's own figure knows nothing.</summary>
public class AddressLimitTests
{
    [Test]
    [Platform("Linux")]
    public void An_array_beyond_the_limit_is_refused_with_its_size()
    {
        using var folder = new ScratchFolder();
        using (var file = File.Create(folder["large.npy"]))
        {
            // The rest is a hole, which takes no room on the disk.
            file.Write(NpyFormat.Header([20_000, 30_000]));
            file.SetLength(file.Length + (8L * 20_000 * 30_000));
        }

        const string Script = "ulimit -v 4000000 && exec \"$0\" identify large.npy --axes x,t --grid x=0:1 --grid t=0:1";
        var run = Command.Run(Command.Describe("bash", ["-c", Script, Command.Executable], folder.Root));
        Assert.That(run.Error, Does.Contain("(20000×30000) needs 4.5 GB of memory"));
        Assert.That(run.ExitCode, Is.EqualTo(2));
    }
}
