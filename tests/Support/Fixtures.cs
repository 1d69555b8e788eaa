using System.Globalization;

namespace GpIdent.Support;

/// <summary>A file that holds the heat field, the flags that it needs, and the largest error that its storage allows.</summary>
public sealed record Fixture(string Path, string Flags, double Error);

/// <summary>
/// Files from real writers, made by tests/Fixtures/write_fixtures.py once for each size and kept until the script changes.
/// </summary>
public static class Fixtures
{
    /// <summary>The interpreter that has the writers on Debian.</summary>
    public const string Python = "/usr/bin/python3";

    private const string Writers = "scipy, h5py, netCDF4, openpyxl, tifffile, PIL, zstandard";

    private static readonly Lazy<bool> HasWriters =
        new(() => File.Exists(Python) && Command.Run(Command.Describe(Python, ["-c", $"import {Writers}"])).ExitCode == 0);

    /// <summary>The files that hold the heat field. Skips the calling test where the writers are not installed.</summary>
    public static IReadOnlyList<Fixture> Heat(int points = 64, int times = 41)
    {
        var folder = Folder(points, times);
        return [.. File.ReadLines(Path.Combine(folder, "cases.tsv")).Select(line => line.Split('\t'))
            .Select(cells => new Fixture(Path.Combine(folder, cells[0]), cells[1], double.Parse(cells[2], CultureInfo.InvariantCulture)))];
    }

    /// <summary>The path of one file of the 64×41 set.</summary>
    public static string PathOf(string name) => Path.Combine(Folder(64, 41), name);

    /// <summary>Skips the calling test where the writers are not installed.</summary>
    public static void RequireWriters()
    {
        if (!HasWriters.Value)
        {
            Assert.Ignore($"{Python} with {Writers} is needed to write the files that this test reads.");
        }
    }

    private static string Folder(int points, int times)
    {
        var scripts = Repository.PathOf("tests/Fixtures");
        var version = Directory.GetFiles(scripts, "*.py").Max(File.GetLastWriteTimeUtc).Ticks;
        var folder = Repository.PathOf($"artifacts/fixtures/{version}/{points}x{times}");
        if (Directory.Exists(folder))
        {
            return folder;
        }

        RequireWriters();

        // Test projects run side by side, so the folder appears whole, from whichever is first.
        var draft = $"{folder}.{Path.GetRandomFileName()}";
        Command.Run(Command.Describe(Python, ["-B", Path.Combine(scripts, "write_fixtures.py"), draft, $"{points}", $"{times}"]))
            .Succeeded();
        try
        {
            Directory.Move(draft, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            Directory.Delete(draft, recursive: true);
        }

        return folder;
    }
}
