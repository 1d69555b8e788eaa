namespace GpIdent.Cli.Tests;

public sealed class StartupProfileTests
{
    [Test]
    public void No_state_of_the_cache_changes_the_output_and_one_file_remains()
    {
        Assume.That(Environment.ProcessorCount, Is.GreaterThan(1), "One core keeps no profile.");
        using var run = new HeatRun();
        string Inspect(string cache)
        {
            var call = Command.Describe(Command.Executable, ["inspect", "heat.npz"], run.Folder.Root);
            call.Environment[StartupProfile.Variable] = cache;
            var result = Command.Run(call).Succeeded();
            return result.Output + result.Error;
        }

        var plain = Inspect("off");
        Assert.That(Directory.GetDirectories(run.Folder.Root), Is.Empty);
        Assert.That(Inspect("cache"), Is.EqualTo(plain), "an empty cache");
        Assert.That(Inspect("cache"), Is.EqualTo(plain), "a filled cache");

        var profile = Directory.GetFiles(run.Folder["cache"]).Single();
        var cutOff = File.ReadAllBytes(profile)[..1001];
        File.WriteAllBytes(profile, cutOff);
        Assert.That(Inspect("cache"), Is.EqualTo(plain), "a damaged cache");
        Assert.That(new FileInfo(profile).Length, Is.GreaterThan(cutOff.Length));
        Assert.That(Inspect(run.Folder.Write("a file", "")), Is.EqualTo(plain), "a cache that cannot be made");
    }
}
