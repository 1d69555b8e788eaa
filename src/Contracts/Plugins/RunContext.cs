namespace GpIdent;

/// <summary>A plugin's link to the run that calls it: cancellation, threads, and what it tells the user.</summary>
/// <remarks>Warnings and choices keep the order of the calls, so make them outside parallel loops.</remarks>
public sealed class RunContext
{
    private readonly List<Warning> warnings = [];
    private readonly List<Choice> choices = [];
    private readonly Lock gate = new();

    /// <summary>Set when the run should stop.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>How many threads the plugin may use. Its answer must not depend on this.</summary>
    public int MaxThreads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives a few words on what long work is doing now.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>The warnings so far.</summary>
    public IReadOnlyList<Warning> Warnings => Snapshot(warnings);

    /// <summary>The choices so far.</summary>
    public IReadOnlyList<Choice> Choices => Snapshot(choices);

    /// <summary>Records a doubt about the result.</summary>
    /// <param name="code">A stable, hyphenated name for scripts to test.</param>
    /// <param name="message">What was seen, and what the user can do about it.</param>
    public void Warn(string code, string message) => Add(warnings, new Warning(code, message));

    /// <summary>Records a setting that the plugin worked out for itself.</summary>
    /// <param name="key">The configuration key or flag that would override it, where there is one.</param>
    /// <param name="value">What was chosen.</param>
    public void Record(string key, string value) => Add(choices, new Choice(key, value));

    private void Add<T>(List<T> list, T item)
    {
        lock (gate)
        {
            if (!list.Contains(item))
            {
                list.Add(item);
            }
        }
    }

    private T[] Snapshot<T>(List<T> list)
    {
        lock (gate)
        {
            return [.. list];
        }
    }
}
