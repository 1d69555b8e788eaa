namespace GpIdent.Support;

/// <summary>The plugin of <c>tests/Fixtures/OutsidePlugin</c>, for test projects that have it built.</summary>
public static class OutsidePlugin
{
    /// <summary>Copies the plugin, with its dependencies, into a subfolder. Returns that subfolder.</summary>
    public static string PublishInto(string folder)
    {
        var target = Directory.CreateDirectory(Path.Combine(folder, "OutsidePlugin")).FullName;
        foreach (var file in Directory.GetFiles(Repository.OutputOf("tests/Fixtures/OutsidePlugin")))
        {
            File.Copy(file, Path.Combine(target, Path.GetFileName(file)));
        }

        return target;
    }
}
