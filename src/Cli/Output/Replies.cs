using System.Text;
using System.Text.Json;

namespace GpIdent.Cli;

/// <summary>
/// What <see cref="ServeCommand"/> sends: lines of a mark and a JSON list of a kind and a text. The kinds are <c>output</c> and
/// <c>message</c> for the two standard streams, <c>progress</c>, and last <c>exit</c> with the exit code.
/// </summary>
internal sealed class Replies(Stream stream)
{
    /// <summary>Tells a reply from whatever a plugin's native code prints.</summary>
    private const string Mark = "\u0001gpident:";

    private readonly Lock gate = new();

    /// <summary>The kind and the text of a reply, or nothing for any other line.</summary>
    public static string[] Read(string line) =>
        line.StartsWith(Mark, StringComparison.Ordinal) && line.EndsWith("\"]", StringComparison.Ordinal)
            ? [.. JsonElement.Parse(line[Mark.Length..]).EnumerateArray().Select(part => part.GetString()!)]
            : [];

    public void Send(string kind, string text)
    {
        lock (gate)
        {
            var quoted = JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text));
            stream.Write(Encoding.UTF8.GetBytes($"\n{Mark}[\"{kind}\",\"{quoted}\"]\n"));
        }
    }

    /// <summary>A writer that sends a reply for each call, so that a message of several lines arrives as one.</summary>
    public TextWriter Writer(string kind) => new Forwarder(text => Send(kind, text));

    private sealed class Forwarder(Action<string> send) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => send($"{value}");

        public override void Write(char[] buffer, int index, int count) => send(new string(buffer, index, count));

        public override void Write(string? value) => send(value ?? "");

        public override void WriteLine(string? value) => send(value + "\n");
    }
}
