namespace GpIdent.Data;

/// <summary>The open file, or series of files, that holds a recording.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Path">The file, or the first of a series. Files of coordinates are looked for beside it.</param>
/// <param name="Contents">Its variables.</param>
/// <param name="Options">What is left of the user's options to apply to them.</param>
internal sealed record Source(string Name, string Path, Contents Contents, ReadOptions Options) : IDisposable
{
    public static Source Open(IReadOnlyList<string> paths, ReadOptions options, RunContext context)
    {
        Contents Contents(string path) => FrameArrays.Join(FileFormats.Open(path, options, context), options, context);
        var source = FileSeries.Expand(paths) switch
        {
            [] => throw new InputException("No data file is given. Name one."),
            [var path] when options.Files is null => new(path, path, FileFormats.Guard(path, () => Contents(path)), options),
            var files => FileSeries.Open(paths, files, options, context),
        };
        var variables = source.Contents.Variables.Select(variable => LocalTimes.InZone(variable, options.TimeZone));
        return source with { Contents = source.Contents with { Variables = [.. variables] } };
    }

    public void Dispose() => Contents.Dispose();
}
