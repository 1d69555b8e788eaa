namespace GpIdent.Conformance;

/// <summary>What the checks found in one plugin.</summary>
public sealed class ConformanceReport
{
    internal ConformanceReport(IReadOnlyList<CheckOutcome> outcomes) => Outcomes = outcomes;

    /// <summary>Each check that applies to the plugin's contract.</summary>
    public IReadOnlyList<CheckOutcome> Outcomes { get; }

    /// <summary>Whether every check passed.</summary>
    public bool Passed => Outcomes.All(outcome => outcome.Passed);

    /// <summary>Fails the calling test, in any test framework, unless every check passed.</summary>
    /// <exception cref="ConformanceException">A check failed.</exception>
    public void ThrowIfFailed()
    {
        if (!Passed)
        {
            throw new ConformanceException($"The plugin does not keep its contract.\n{this}");
        }
    }

    /// <summary>A line for each check.</summary>
    public override string ToString() => string.Join('\n', Outcomes);
}

/// <summary>How one check ended.</summary>
public sealed class CheckOutcome
{
    internal CheckOutcome(string name, string? failure) => (Name, Failure) = (name, failure);

    /// <summary>
    /// <c>shapes</c>, <c>planted answer</c>, <c>untouched inputs</c>, <c>repeatability</c>, <c>cancellation</c> or <c>threads</c>.
    /// </summary>
    public string Name { get; }

    /// <summary>What the plugin did wrong, or null if it passed.</summary>
    public string? Failure { get; }

    /// <summary>Whether the plugin passed.</summary>
    public bool Passed => Failure is null;

    /// <inheritdoc/>
    public override string ToString() => Passed ? $"ok      {Name}" : $"FAILED  {Name}: {Failure}";
}

/// <summary>A plugin failed a conformance check.</summary>
public sealed class ConformanceException : Exception
{
    internal ConformanceException(string message)
        : base(message)
    {
    }
}
