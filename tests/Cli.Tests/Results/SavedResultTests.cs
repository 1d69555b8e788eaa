using System.Globalization;
using System.Net;
using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli.Tests;

public class SavedResultTests
{
    [Test]
    public void The_same_seed_gives_the_same_bytes_on_any_thread_count_and_another_seed_does_not()
    {
        using var run = new HeatRun();
        var first = run.Identify("--noise", "1", "--seed", "3", "--out", "a", "--threads", "1").Succeeded();
        var second = run.Identify("--noise", "1", "--out=b", "--seed", "3", "--threads", "3").Succeeded();
        run.Identify("--noise", "1", "--seed", "4", "--out", "c").Succeeded();
        Assert.That(run.Files("a").Keys, Is.EquivalentTo(["result.json", "coefficients.npz", "report.html"]));
        Assert.That(second.Output, Is.EqualTo(first.Output));
        Assert.That(run.Files("b"), Is.EqualTo(run.Files("a")));
        Assert.That(run.Files("c")["coefficients.npz"], Is.Not.EqualTo(run.Files("a")["coefficients.npz"]));
    }

    [Test]
    public void The_printed_saved_and_exported_model_are_one_across_processes()
    {
        using var run = new HeatRun();
        var printed = run.Identify("--noise", "0.1", "--out", "result").Succeeded().Output;
        var loaded = ResultFolder.Load(run.Folder["result"]);
        Assert.That(TextReport.Render(loaded), Is.EqualTo(printed));

        var listed = Command.RunIn(run.Folder.Root, "export", "result", "--out", "paper").Succeeded().Output;
        var column = File.ReadLines(run.Folder["paper/c0.csv"]).Skip(1)
            .Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture));
        Assert.That(column, Is.EqualTo(loaded.Equations[0].Terms[0].Coefficient.Values.ToArray()).And.All.EqualTo(0.1).Within(0.02));
        Assert.That(listed, Does.Contain("equation.tex").And.Contain("c0.svg").And.Contain("u-simulated.svg"));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "The quoting is that of POSIX shells.")]
    public void The_command_in_the_report_repeats_the_run()
    {
        using var run = new HeatRun("it's $HOME; <b>.npz");
        run.Identify("--noise", "2", "--seed", "5", "--out", "first").Succeeded();
        var line = WebUtility.HtmlDecode(File.ReadAllText(run.Folder["first/report.html"]).Split("<code>")[1].Split("</code>")[0]);
        var script = $"PATH={Shell.Quote(AppContext.BaseDirectory)}:$PATH; {line} --out second";
        Command.Run(Command.Describe("bash", ["-c", script], run.Folder.Root)).Succeeded();
        Assert.That(run.Files("second"), Is.EqualTo(run.Files("first")));
    }

    [Test]
    public void An_unusable_folder_is_refused_before_the_data_are_read()
    {
        using var scratch = new ScratchFolder();
        var refusal = Command.Run("identify", scratch["absent.npz"], "--preset", "gp-ident", "--out", scratch.Write("taken", "mine"));
        Assert.That((refusal.ExitCode, refusal.Output), Is.EqualTo((2, "")));
        Assert.That(refusal.Error, Does.Contain("it is a file, not a folder"));
    }

    [Test]
    public void The_result_never_replaces_its_own_data()
    {
        using var run = new HeatRun("coefficients.npz");
        Assert.That(
            run.Identify("--out", run.Folder.Root), Has.Property("ExitCode").EqualTo(2).And.Property("Error").Contains("replace the data"));
    }

    [Test]
    public void A_failed_or_killed_run_leaves_a_whole_result_and_the_users_files()
    {
        using var run = new HeatRun();
        ResultFolder.Save(SampleResults.System(), run.Folder["result"], "old report");
        run.Folder.Write("result/notes.txt", "mine");
        var before = run.Files("result");
        Assert.That(run.Identify("--field", "absent", "--out", "result").ExitCode, Is.EqualTo(2));
        Assert.That(run.Files("result"), Is.EqualTo(before));

        using var process = Command.Start([.. run.Arguments, "--out", run.Folder["result"]]);
        var draft = Path.Combine(run.Folder["result"], FolderTransaction.DraftFolder, "coefficients.npz");
        while (!File.Exists(draft) && !process.WaitForExit(1))
        {
            // The kill should land while files are being written.
        }

        process.Kill();
        Command.Finish(process);
        if (ResultFolder.Load(run.Folder["result"]).Equations.Count == 3)
        {
            Assert.That(run.Files("result"), Is.EqualTo(before));
        }

        Assert.That(run.Files("result")["notes.txt"], Is.EqualTo("mine"u8.ToArray()));
    }

    [Test]
    public void A_model_that_blows_up_is_saved_with_the_reason_and_drawn_until_then()
    {
        // u_t = u² from u = 1 reaches infinity at t = 1.
        var data = Samples.Of(Samples.Ring(16, 41), at => 1 / (1 - Math.Min(at[1], 0.8)));
        var result = SampleResults.Of(data.Grid, SampleResults.Constant(data.Grid, "u^2", 1, 0));
        var gathered = ReportFields.Gather("data", Observations.Of(data), result, same => same, new RunContext());
        Assert.That(gathered.SimulationProblem, Does.Match(@"t = (1|0\.99)"));
        Assert.That(gathered.Simulated!.Grid.Time.End, Is.InRange(0.7, 0.81));
    }

    [Test]
    public async Task Export_prints_LaTeX_and_refuses_what_it_cannot_use()
    {
        using var scratch = new ScratchFolder();
        ResultFolder.Save(SampleResults.OneField(), scratch["result"]);
        Directory.CreateDirectory(scratch["newer"]);
        scratch.Write("newer/result.json", """{ "formatVersion": 99 }""");
        string[] calls =
            ["export result", "export result --out tables --format csv", "export result --format svg", "export absent", "export newer"];
        await Snapshot.Verify(string.Concat(calls.Select(call =>
        {
            var (code, output, error) = Command.RunIn(scratch.Root, call.Split(' '));
            return $"$ gpident {call}\n{output}{error}exit code {code}\n\n";
        })));
    }
}
