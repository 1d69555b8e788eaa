namespace GpIdent.Data;

/// <summary>Reads the arrays of an .npz by name. Any fault of the file is an <see cref="InputException"/>.</summary>
internal sealed class NpzReader(string path) : IDisposable
{
    private readonly Contents contents = FileFormats.Guard(path, () =>
    {
        var opened = FileFormats.Open(path, new ReadOptions(), new RunContext());
        if (opened.Faults is { } faults)
        {
            opened.Dispose();
            throw new InputException(faults);
        }

        return opened;
    });

    public IReadOnlyList<string> Names => [.. contents.Variables.Select(variable => variable.Name)];

    public int[] ShapeOf(string name) => FileFormats.Guard(path, () => Array.ConvertAll(Find(name).Shape, length => checked((int)length)));

    /// <summary>An array's shape, and its values with the last dimension varying fastest.</summary>
    public (int[] Shape, double[] Values) Read(string name) => (ShapeOf(name), FileFormats.Guard(path, () => Find(name).ReadAll()));

    public void Dispose() => contents.Dispose();

    private Variable Find(string name) => contents.Variables.FirstOrDefault(variable => variable.Name == name && variable.IsNumeric)
        ?? throw new InputException($"It has no array of numbers called {Wording.Quote(name)}. It holds {contents.Listing()}.");
}
