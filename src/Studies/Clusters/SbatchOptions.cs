using System.Text.RegularExpressions;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>What the user asks of sbatch, checked against what a study must set itself.</summary>
/// <param name="Arguments">Each option as sbatch takes it.</param>
/// <param name="Throttle">The most tasks that may run at a time.</param>
internal sealed partial record SbatchOptions(IReadOnlyList<string> Arguments, int? Throttle)
{
    /// <summary>Whether the user says where the logs go.</summary>
    public bool NamesLogs => Arguments.Any(argument => Output().IsMatch(argument));

    /// <param name="given">The values of <c>--sbatch</c>, with or without their dashes.</param>
    /// <param name="tasks">The number of tasks that was asked for.</param>
    /// <param name="throttle">The value of <c>--throttle</c>.</param>
    /// <exception cref="InputException">An option is malformed, or would keep runs from being made.</exception>
    public static SbatchOptions Parse(IEnumerable<string> given, int tasks, int? throttle)
    {
        var arguments = new List<string>();
        foreach (var option in given)
        {
            var argument = option.StartsWith('-') ? option : $"--{option}";
            if (WholeArray().Match(argument) is { Success: true } array && array.Groups["tasks"].Value == Numbers.Whole(tasks))
            {
                // This is the study's own array, so only its throttle is news.
                var own = int.TryParse(array.Groups["throttle"].ValueSpan, out var most) ? most : throttle;
                throttle = (throttle ?? own) == own ? own : throw Refusal(option, "it disagrees with --throttle. Leave it out.");
            }
            else
            {
                arguments.Add(FaultOf(argument) is { } fault ? throw Refusal(option, fault) : argument);
            }
        }

        return new(arguments, throttle);
    }

    private static string? FaultOf(string argument) =>
        !Option().IsMatch(argument) || argument.Any(PlainText.IsHazard) ? "write one option on one line, as in --sbatch time=2:00:00."
        : AnyArray().IsMatch(argument) ? "the study numbers its own tasks, and with other numbers some runs would never start. "
            + "Give their count with --tasks, and how many may run at a time with --throttle."
        : Wrap().IsMatch(argument) ? "it would replace the study's script. Leave it out."
        : null;

    private static InputException Refusal(string option, string fault) => new($"--sbatch \"{PlainText.Safe(option)}\": {fault}");

    [GeneratedRegex("^--?[A-Za-z]")]
    private static partial Regex Option();

    [GeneratedRegex("^(--array=|-a)1-(?<tasks>[0-9]+)(%(?<throttle>[1-9][0-9]{0,8}))?$")]
    private static partial Regex WholeArray();

    // sbatch takes any unique start of a long option, and short ones behind its switches, as in -Ha1-4.
    [GeneratedRegex("^(--ar(r|ra|ray)?(=| |$)|-[HOQsvW]*a)")]
    private static partial Regex AnyArray();

    [GeneratedRegex("^--wr(a|ap)?(=| |$)")]
    private static partial Regex Wrap();

    [GeneratedRegex("^(--ou(t|tp|tpu|tput)?=|-[HOQsvW]*o)")]
    private static partial Regex Output();
}
