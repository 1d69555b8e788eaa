namespace GpIdent.Reports;

/// <summary>A text file made from a result.</summary>
public sealed class ExportedFile
{
    private readonly Action<TextWriter, CancellationToken> write;

    internal ExportedFile(string name, Action<TextWriter, CancellationToken> write) => (Name, this.write) = (name, write);

    internal ExportedFile(string name, Func<string> text)
        : this(name, (writer, _) => writer.Write(text()))
    {
    }

    /// <summary>A name for the file, such as <c>c0.csv</c>.</summary>
    public string Name { get; }

    /// <summary>Writes the text, which can be as long as the data. Save it as UTF-8.</summary>
    public void WriteTo(TextWriter writer, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(writer);
        write(writer, cancellation);
    }
}
