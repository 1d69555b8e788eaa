using System.Text.RegularExpressions;

namespace GpIdent.Cli.Tests;

/// <summary>Follows a page's blocks as its reader would, in one shell whose folder and exported variables carry over.</summary>
internal sealed class Reader(ScratchFolder scratch, IReadOnlyDictionary<string, string> variables)
{
    private const string Remember = "\n{ export -p; printf 'cd %q\\n' \"$PWD\"; } > \"$READER_STATE\"; pwd > \"$READER_STATE.folder\"\n";

    /// <summary>The folder in which the reader starts.</summary>
    public string Home { get; } = Directory.CreateDirectory(scratch["work"]).FullName;

    private string Here => File.Exists(scratch["state.folder"]) ? File.ReadAllText(scratch["state.folder"]).TrimEnd('\n') : Home;

    /// <summary>
    /// Writes each file block, runs each command block that is wanted, and holds each output block against what that printed.
    /// </summary>
    public void Follow(IEnumerable<DocBlock> blocks, Func<DocBlock, bool> isWanted)
    {
        string? printed = null;
        foreach (var block in blocks)
        {
            if (block.ValueOf("file") is { } name)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(Here, name))!);
                File.WriteAllText(Path.Combine(Here, name), block.Text);
            }
            else if (block.Language is "sh" or "python" && block.ValueOf("from") is null)
            {
                printed = isWanted(block) ? Run(block) : null;
            }
            else if (block.Has("output") && printed is not null)
            {
                RequireLines(block, printed);
            }
        }
    }

    public CommandResult Shell(string script)
    {
        var prologue = "if [ -f \"$READER_STATE\" ]; then source \"$READER_STATE\"; fi\nset -e\n";
        var call = Command.Describe("bash", ["-c", prologue + script + Remember], Home);
        foreach (var (name, value) in variables.Append(new("READER_STATE", scratch["state"])))
        {
            call.Environment[name] = value;
        }

        return Command.Run(call);
    }

    private static void RequireLines(DocBlock block, string printed)
    {
        static string Squeeze(string line) => Regex.Replace(line, @"\s+", "");
        var lines = printed.Split('\n').Select(Squeeze).ToArray();
        foreach (var line in block.Text.Split('\n'))
        {
            var pattern = string.Join(".*", Squeeze(line).Split("...").Select(Regex.Escape));
            Assert.That(
                lines.Any(actual => Regex.IsMatch(actual, pattern)), $"{block.Place} shows \"{line}\", but the output is:\n{printed}");
        }
    }

    private string Run(DocBlock block)
    {
        var result =
            Shell(block.Language == "python" ? $"{Shlex(Interpreter.Python)} {Shlex(scratch.Write("block.py", block.Text))}" : block.Text);
        Assert.That(
            result.ExitCode, Is.EqualTo(block.Has("fails") ? 2 : 0), $"{block.Place}\n{block.Text}\n{result.Output}\n{result.Error}");
        return result.Output + "\n" + result.Error;

        static string Shlex(string word) => Reports.Shell.Quote(word);
    }
}
