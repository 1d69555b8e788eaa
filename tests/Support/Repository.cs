namespace GpIdent.Support;

/// <summary>Finds files of the checkout, and of the optional folder of outside data beside it.</summary>
public static class Repository
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>A path in the checkout.</summary>
    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>The folder into which a project was built, in the same configuration as the running tests.</summary>
    public static string OutputOf(string projectFolder)
    {
        var framework = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(Root, projectFolder, "bin", framework.Parent!.Name, framework.Name);
    }

    /// <summary>A path in <c>../shared</c>. Skips the calling test where it is absent.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        if (!Path.Exists(path))
        {
            Assert.Ignore($"../shared/{relative} is absent: it holds other people's files, which are not part of the project.");
        }

        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "GpIdent.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests must run from a build inside the checkout.");
    }
}
