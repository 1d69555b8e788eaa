namespace GpIdent.Data;

/// <summary>
/// Replaces some files of a folder together, and leaves its other files alone.
/// </summary>
/// <remarks>
/// The new files are written into a hidden draft folder. Renaming that folder commits them; then each is renamed into
/// place. A kill before the commit leaves the old files. A kill after it leaves the new ones, which <see cref="Locate"/>
/// finds wherever they are and the next transaction finishes moving. Swapping the whole folder would take one step only,
/// but would have to carry the user's own files along, and would strand a shell whose working directory it is.
/// </remarks>
internal sealed class FolderTransaction : IDisposable
{
    internal const string DraftFolder = ".gpident-draft";
    internal const string CommittedFolder = ".gpident-committed";
    private const string LockFile = ".gpident-lock";
    private const string ReplacedSuffix = ".replaced";
    private const int LockAttempts = 1200;
    private const int LockPauseMilliseconds = 50;

    private readonly string folder;
    private readonly string draft;
    private readonly string committed;
    private readonly List<string> createdFolders = [];
    private FileStream? turn;

    private FolderTransaction(string folder)
    {
        this.folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        (draft, committed) = (Path.Combine(this.folder, DraftFolder), Path.Combine(this.folder, CommittedFolder));
    }

    /// <summary>Creates the folder if need be, waits for other writers, and tidies up after any that was killed.</summary>
    public static FolderTransaction Begin(string folder, CancellationToken cancellation)
    {
        var transaction = new FolderTransaction(folder);
        try
        {
            transaction.Prepare(cancellation);
            return transaction;
        }
        catch
        {
            transaction.Dispose();
            throw;
        }
    }

    /// <summary>Where the latest committed version of a file is.</summary>
    public static string Locate(string folder, string name) =>
        Path.Combine(folder, CommittedFolder, name) is var pending && File.Exists(pending) ? pending : Path.Combine(folder, name);

    /// <summary>Drafts a file.</summary>
    public void Write(string name, Action<Stream> write)
    {
        using var stream = new FileStream(Path.Combine(draft, name), FileMode.CreateNew, FileAccess.ReadWrite);
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Puts the drafts of these files in place. One that has no draft is removed. On failure, all stay as they were.</summary>
    public void Commit(IReadOnlyList<string> names)
    {
        Directory.Move(draft, committed);
        var done = new Stack<string>();
        try
        {
            foreach (var name in names)
            {
                Install(name);
                done.Push(name);
            }
        }
        catch
        {
            Directory.Move(committed, draft);
            foreach (var name in done)
            {
                Restore(name);
            }

            throw;
        }

        Directory.Move(committed, draft);
    }

    /// <summary>Removes the drafts, and any folder that was made for a transaction that never committed.</summary>
    public void Dispose()
    {
        try
        {
            using (turn)
            {
                if (turn is not null)
                {
                    Delete(draft);
                }
            }

            foreach (var created in createdFolders.Where(Directory.Exists)
                .TakeWhile(path => !Directory.EnumerateFileSystemEntries(path).Any()))
            {
                Directory.Delete(created);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Litter must not hide the outcome, and the next transaction removes it.
        }
    }

    private static void Delete(string hiddenFolder)
    {
        if (Directory.Exists(hiddenFolder))
        {
            Directory.Delete(hiddenFolder, recursive: true);
        }
    }

    private void Prepare(CancellationToken cancellation)
    {
        for (var path = folder; path is not null && !Path.Exists(path); path = Path.GetDirectoryName(path))
        {
            createdFolders.Add(path);
        }

        turn = TakeTurn(cancellation);
        if (Directory.Exists(committed))
        {
            foreach (var file in Directory.GetFiles(committed).Where(file => !file.EndsWith(ReplacedSuffix, StringComparison.Ordinal)))
            {
                File.Move(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
            }
        }

        Delete(committed);
        Delete(draft);
        Directory.CreateDirectory(draft);
    }

    private FileStream TakeTurn(CancellationToken cancellation)
    {
        var path = Path.Combine(folder, LockFile);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(folder);
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
            }
            catch (IOException) when (attempt < (File.Exists(path) ? LockAttempts : 3))
            {
                // Another run holds the lock, has just let go of it, or has just removed an empty folder that we share.
                cancellation.ThrowIfCancellationRequested();
                Thread.Sleep(LockPauseMilliseconds);
            }
        }
    }

    private void Install(string name)
    {
        var (source, target) = (Path.Combine(committed, name), Path.Combine(folder, name));
        switch (File.Exists(source), File.Exists(target))
        {
            case (true, true):
                File.Replace(source, target, source + ReplacedSuffix);
                break;
            case (true, false):
                File.Move(source, target);
                break;
            case (false, true):
                File.Move(target, source + ReplacedSuffix);
                break;
        }
    }

    private void Restore(string name)
    {
        var (replaced, target) = (Path.Combine(draft, name + ReplacedSuffix), Path.Combine(folder, name));
        if (File.Exists(replaced))
        {
            File.Move(replaced, target, overwrite: true);
        }
        else
        {
            File.Delete(target);
        }
    }
}
