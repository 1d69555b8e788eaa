using System.Globalization;

namespace GpIdent.UnrulySolver;

public enum Habit
{
    Chatter,
    Throw,
    Exit,
    Overflow,
    Hang,
}

public sealed class UnrulyOptions
{
    public Habit Habit { get; set; }

    /// <summary>While this file exists, the solver hangs. It writes its process id into it first.</summary>
    public string Gate { get; set; } = "";
}

/// <summary>Does to its process what a study must survive. It never looks at its cancellation token.</summary>
[Plugin(typeof(ISolver), "unruly")]
public sealed class Unruly(UnrulyOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        switch (options.Habit)
        {
            case Habit.Throw:
                throw new InvalidOperationException("=no luck, \"today\"");
            case Habit.Exit:
                Environment.Exit(42);
                break;
            case Habit.Overflow:
                Descend(0);
                break;
            case Habit.Hang when File.Exists(options.Gate):
                File.WriteAllText(options.Gate, Environment.ProcessId.ToString(CultureInfo.InvariantCulture) + "\n");
                Thread.Sleep(Timeout.Infinite);
                break;
            default:
                Console.WriteLine("{ half a line");
                Console.OpenStandardOutput().Write("no line break"u8);
                Console.Error.WriteLine(new string('x', 200_000));
                break;
        }

        var best = Enumerable.Range(0, system.GroupCount).Select(group => system.Fit([group])).MinBy(fit => fit.Residual)!;
        return [new Candidate(best.Support, best.Residual)];
    }

    private static int Descend(int depth) => depth < 0 ? 0 : Descend(depth + 1) + Descend(depth + 2);
}
