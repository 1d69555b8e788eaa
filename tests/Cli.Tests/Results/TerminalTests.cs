using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli.Tests;

public class TerminalTests
{
    [Test]
    public void Progress_overwrites_one_line_that_never_wraps_and_then_erases_it()
    {
        using var screen = new StringWriter();
        using (var progress = new ProgressLine(screen, () => 21))
        {
            progress.Draw(TimeSpan.Zero);
            progress.Report("a\nvery long description");
            progress.Draw(TimeSpan.FromSeconds(2));
            progress.Report("short");
            progress.Draw(TimeSpan.FromSeconds(3));
        }

        Assert.That(
            screen.ToString().Split('\r'), Is.EqualTo(["", @"| 2 s  a\u000avery l", "/ 3 s  short        ", new string(' ', 12), ""]));
    }

    [Test]
    public void Piped_output_is_plain_with_the_result_and_the_remarks_apart()
    {
        using var run = new HeatRun();
        var (_, output, error) = run.Identify("--out", "re\e[31md").Succeeded();
        Assert.That(output, Does.StartWith("u_t = "));
        Assert.That(error, Does.Contain(@"re\u001b[31md").And.Not.Contain("u_t = "));
        Assert.That((output + error).Where(char.IsControl), Has.All.EqualTo('\n'));
    }

    [TestCase("", true)]
    [TestCase("1", false)]
    [Platform("Linux", Reason = "The terminal comes from util-linux's script.")]
    public void Warnings_are_coloured_on_a_terminal_unless_NO_COLOR_is_set(string noColour, bool isColoured)
    {
        if (!File.Exists("/usr/bin/script"))
        {
            Assert.Ignore("util-linux's script, which provides a terminal, is not installed.");
        }

        using var scratch = new ScratchFolder();
        ResultFolder.Save(SampleResults.OneField(), scratch.Root);
        var call = Command.Describe("/usr/bin/script", ["-qec", Shell.Quote([Command.Executable, "export", scratch.Root]), "/dev/null"]);
        (call.Environment["TERM"], call.Environment["NO_COLOR"], call.RedirectStandardInput) = ("xterm", noColour, true);
        var screen = Command.Run(call).Succeeded().Output;
        Assert.That(screen, Does.Contain("warning (ambiguous):"));
        Assert.That(screen.Contains("\e[1;33m", StringComparison.Ordinal), Is.EqualTo(isColoured));
    }
}
