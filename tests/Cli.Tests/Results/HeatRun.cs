using GpIdent.Data;

namespace GpIdent.Cli.Tests;

/// <summary>A scratch folder with the heat field in it, and a quick way to identify it.</summary>
internal sealed class HeatRun : IDisposable
{
    public HeatRun(string name = "heat.npz", Trajectory? data = null)
    {
        TrajectoryFile.Write(Folder[name], data ?? Samples.Heat());
        Arguments =
        [
            "identify", Folder[name], "--preset", "gp-ident", "--set", "dictionary.terms=[\"u_xx\"]", "--set", "selector.name=none",
            "--set", "basis.sizes.x=6", "--set", "basis.sizes.t=1",
        ];
    }

    public ScratchFolder Folder { get; } = new();

    public string[] Arguments { get; }

    public CommandResult Identify(params string[] more) => Command.RunIn(Folder.Root, [.. Arguments, .. more]);

    /// <summary>The visible files of a subfolder, by name.</summary>
    public Dictionary<string, byte[]> Files(string subfolder) => Directory.GetFiles(Folder[subfolder])
        .Where(path => !Path.GetFileName(path).StartsWith('.')).ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);

    public void Dispose() => Folder.Dispose();
}
