using System.Runtime;

namespace GpIdent.Cli;

/// <summary>
/// Has a second core load and compile, ahead of the first, the code that the last run of the same kind needed.
/// The runtime's list of that code is kept in the user's cache folder. It holds nothing of the data and changes no result.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>The environment variable that names another folder, or none if it is <c>off</c>.</summary>
    public const string Variable = "GPIDENT_CACHE";

    private readonly string shared;
    private readonly string own;

    private StartupProfile(string shared) => (this.shared, own) = (shared, $"{shared}.{Guid.NewGuid():N}");

    /// <summary>Starts the playback and a new recording. Returns null where neither is wanted or possible.</summary>
    public static StartupProfile? Begin(string[] words)
    {
        if (Environment.ProcessorCount == 1 || ValueOf("--threads", words) == "1" || KindOf(words) is not { } kind
            || Folder() is not { } folder)
        {
            return null;
        }

        var profile = new StartupProfile(Path.Combine(folder, kind + ".profile"));
        return Attempt(() => profile.Play(folder)) ? profile : null;
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        Attempt(() => File.Move(own, shared, overwrite: true));
    }

    private static string? KindOf(string[] words) => words switch
    {
        ["identify", ..] => (ValueOf("--preset", words) is null or "auto" ? "identify" : "identify-preset")
            + (ValueOf("--out", words) is null ? "" : "-out"),
        ["inspect" or "simulate" or "predict" or "export" or ServeCommand.Name, ..] => words[0],
        _ => null,
    };

    private static string? ValueOf(string option, string[] words)
    {
        for (var i = 0; i < words.Length; i++)
        {
            if (words[i] == option && i + 1 < words.Length)
            {
                return words[i + 1];
            }

            if (words[i].StartsWith(option + "=", StringComparison.Ordinal))
            {
                return words[i][(option.Length + 1)..];
            }
        }

        return null;
    }

    private static string? Folder()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
        {
            return chosen == "off" ? null : Path.GetFullPath(chosen);
        }

        var caches = OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
            : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } stated ? stated
            : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache");
        return Path.IsPathRooted(caches) ? Path.Combine(caches, "gpident") : null;
    }

    private static bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    // The runtime rewrites its file in place. So a run takes the file for itself and puts a whole one back when it ends:
    // runs side by side never read half a profile, and a damaged one is read only once.
    private void Play(string folder)
    {
        Directory.CreateDirectory(folder);
        _ = File.Exists(shared) && Attempt(() => File.Move(shared, own, overwrite: true));
        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        File.Delete(own);
    }
}
