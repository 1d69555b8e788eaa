using static GpIdent.Cli.Tests.HeatFile;

namespace GpIdent.Cli.Tests;

public class InspectTests
{
    [Test]
    public async Task Shows_the_variables_the_gaps_the_noise_and_the_command()
    {
        using var folder = new ScratchFolder();
        var values = Values(2);
        Array.Fill(values, double.NaN, 5000, 3);
        File.Move(folder.Save(("temperature", values)), folder["run 7.npz"]);
        var output = Command.RunIn(folder.Root, "inspect", "run 7.npz").Succeeded().Output;
        Assert.That(output,
            Does.Match(@"noise about (1\.9|2|2\.1)%").And.Contain("periodic (from the data)").And.Contain("gpident identify 'run 7.npz'"));
        await Snapshot.Verify(output);
    }

    [Test]
    public void An_ambiguous_file_gets_the_flags_that_settle_it()
    {
        using var folder = new ScratchFolder();
        folder.Save(Ring.Axes[0].Coordinates()[..101], Ring.Time.Coordinates(), ("u", Values()[..(101 * 101)]));
        Assert.That(Command.RunIn(folder.Root, "inspect", "heat.npz").Succeeded().Output,
            Does.Contain("square").And.EndWith("gpident identify heat.npz --axes x,t\n"));
        var settled = Command.RunIn(folder.Root, "inspect", "heat.npz", "--axes", "x,t", "--grid", "t=0:5").Succeeded().Output;
        Assert.That(settled, Does.Contain("open (from the data)").And.EndWith("gpident identify heat.npz --axes x,t --grid t=0:5\n"));
    }

    [Test]
    public void A_logger_s_table_shows_the_role_of_each_column_and_the_true_positions()
    {
        using var folder = new ScratchFolder();
        int[] depths = [5, 10, 20, 50];
        folder.Write("pit.csv", $"TIMESTAMP,RECORD,BattV,{string.Join(',', depths.Select(depth => $"T_{depth}cm"))}\n" + string.Concat(
            Enumerable.Range(10, 12)
                .Select(hour => $"20240605{hour}00,{hour},12,{string.Join(',', depths.Select(depth => depth * hour))}\n")));
        Assert.That(
            Command.RunIn(folder.Root, "inspect", "pit.csv").Succeeded().Output,
            Does.Match(@"time +TIMESTAMP\s+counter +RECORD .*\s+other +BattV .*\s+sensor +T_5cm, T_10cm, T_20cm, T_50cm")
                .And.Contain("at 5, 10, 20, 50").And.Contain("step 3600").And.Match("route +joint").And.Not.Contain("resampled"));
    }

    [Test]
    public void Scattered_points_are_counted_and_need_no_flags()
    {
        using var folder = new ScratchFolder();
        folder.Write("points.csv", "x,t,u\n" + string.Concat(Enumerable.Range(0, 200).Select(i => $"{i},{i * 37 % 200},{i * i}\n")));
        Assert.That(
            Command.RunIn(folder.Root, "inspect", "points.csv").Succeeded().Output,
            Does.Contain("Read as 200 points (x, t)").And.EndWith("gpident identify points.csv\n"));
    }

    [Test]
    public void A_wrong_flag_ends_with_exit_code_2_after_the_variables()
    {
        using var folder = new ScratchFolder();
        var result = Command.Run("inspect", folder.Save(("u", Values())), "--field", "w");
        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Output, Does.Contain("128×101"));
        Assert.That(result.Error, Does.Contain("--field w"));
    }
}
