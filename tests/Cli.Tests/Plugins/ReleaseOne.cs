using System.ComponentModel;
using System.Formats.Tar;

namespace GpIdent.Cli.Tests;

/// <summary>The sources of release 1.0.0, taken from the history.</summary>
internal static class ReleaseOne
{
    private const string Commit = "228afd96cc34321e047a2938682edf6b98b7f7af";

    /// <summary>Puts some of them into the subfolder <c>release</c>. Skips the calling test where there is no history.</summary>
    public static void Extract(ScratchFolder folder, params string[] sources)
    {
        if (!HasHistory())
        {
            Assert.Ignore($"Release 1.0.0 is taken from commit {Commit}, which needs git and a clone with its history.");
        }

        Git(["archive", "--output", folder["release.tar"], Commit, .. sources]).Succeeded();
        TarFile.ExtractToDirectory(folder["release.tar"], Directory.CreateDirectory(folder["release"]).FullName, overwriteFiles: false);
    }

    private static CommandResult Git(params string[] arguments) => Command.Run(Command.Describe("git", arguments, Repository.Root));

    private static bool HasHistory()
    {
        try
        {
            return Git("cat-file", "-e", Commit).ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
