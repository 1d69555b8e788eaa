namespace GpIdent.Host;

/// <summary>Work whose warnings and choices are told only if its outcome is used.</summary>
internal static class Trials
{
    public static RunContext Trial(this RunContext context) =>
        new() { Cancellation = context.Cancellation, MaxThreads = context.MaxThreads, Progress = context.Progress };

    public static void Adopt(this RunContext context, RunContext trial, Func<Warning, bool>? isKept = null)
    {
        trial.Warnings.Where(isKept ?? (_ => true)).ToList().ForEach(warning => context.Warn(warning.Code, warning.Message));
        trial.Choices.ToList().ForEach(choice => context.Record(choice.Key, choice.Value));
    }
}
