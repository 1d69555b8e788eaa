using System.CommandLine;
using System.CommandLine.Parsing;
using System.Diagnostics;
using GpIdent.Data;
using GpIdent.Reports;
using GpIdent.Studies;

namespace GpIdent.Cli;

/// <summary><c>gpident compare</c>: several pipelines on the user's own data, each run by an <c>identify</c> of its own.</summary>
internal sealed class CompareCommand
{
    private const string TableFile = "comparison.csv";
    private const string PageFile = "comparison.html";
    private const double DefaultPercent = 20;
    private const int DefaultSeconds = 300;

    private readonly Argument<string[]> files = DataOptions.Paths();
    private readonly Option<string> folder =
        new("--out") { Description = $"Write {TableFile}, {PageFile} and each pipeline's result here.", HelpName = "DIR" };
    private readonly Option<string[]> presets =
        new("--preset") { Description = "A built-in pipeline. Repeatable. [default: all, unless --config is given]", HelpName = "NAME" };
    private readonly Option<string[]> configs =
        new("--config") { Description = "A pipeline as a JSON file. Repeatable.", HelpName = "FILE" };
    private readonly HoldOutOption holdOut = new($"The share of the times, at the end, that no pipeline sees. [default: {DefaultPercent}]");
    private readonly Option<int?> timeLimit = new("--time-limit")
    {
        Description = $"The seconds that one pipeline may take. [default: {DefaultSeconds}]",
        HelpName = "N",
        CustomParser = given => SharedOptions.WholeNumber(given, 1, 1_000_000),
    };

    private readonly ConfigurationOptions configuration = new();
    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    private Option[] OwnOptions => [folder, presets, configs, holdOut.Flag, timeLimit, SharedOptions.Plugins];

    public static Command Create()
    {
        var compare = new CompareCommand();
        var command = new Command("compare", "Rank pipelines by how well their equations forecast the end of your data.") { compare.files };
        Array.ForEach(compare.OwnOptions, command.Add);
        compare.configuration.AddSettingsTo(command);
        compare.data.AddTo(command);
        compare.noise.AddTo(command);
        command.SetRun(compare.Run);
        return command;
    }

    private int Run(Invocation call)
    {
        var (entrants, faults) = Entrant.List(call.Get(presets) ?? [], call.Get(configs) ?? [], call.PluginFolders);
        var (reading, percent) = (data.Parse(call.Arguments), call.Get(holdOut.Flag) ?? DefaultPercent);
        RequireSoundSettings(call, entrants);
        RequireRoom(call, entrants);
        using var progress = ProgressLine.Start();
        progress.Report("reading the data");
        var context = new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads };
        HeldOutEnd[] ends = [.. DataFile.ObserveRuns(call.Get(files), reading, call.Threads, call.Cancellation)
            .Select((run, at) => new HeldOutEnd(noise.Apply(call, run.Observations, at), percent, context))];
        var title = Path.GetFileName(Path.TrimEndingDirectorySeparator(call.Get(files)[0]));
        var comparison = new Comparison(title, ends, percent);
        foreach (var entrant in entrants)
        {
            void Report(string activity) => progress.Report($"{entrant.Name}: {activity}");
            var entry = Identify(call, entrant, percent, Report);
            Report("forecasting");
            comparison.Add(entry);
        }

        foreach (var fault in faults)
        {
            comparison.Add(new Entry(fault.Name ?? Path.GetFileName(fault.Source)) { Problem = $"It was not loaded: {fault}" });
        }

        progress.Clear();
        Deliver(call, comparison);
        return comparison.Ranked.Any(entry => entry.Result is not null) ? CommandRunner.Done : CommandRunner.Failed;
    }

    /// <summary>A setting that one preset refuses costs that row. One that all refuse is a slip of the user's.</summary>
    private void RequireSoundSettings(Invocation call, IReadOnlyList<Entrant> entrants)
    {
        InputException? refusal = null;
        foreach (var entrant in entrants)
        {
            try
            {
                _ = entrant.Flags is ["--preset", var name]
                    ? new Identifier().Resolve(configuration.WithSettings(call, PipelineConfiguration.FromPreset(name)))
                    : null;
                return;
            }
            catch (InputException fault)
            {
                refusal ??= fault;
            }
        }

        throw refusal!;
    }

    private void RequireRoom(Invocation call, IReadOnlyList<Entrant> entrants)
    {
        if (call.Get(folder) is not { } target)
        {
            return;
        }

        ResultFolder.RequireWritable(target, call.Cancellation);
        string[] written =
            [TableFile, PageFile, .. entrants.SelectMany(_ => ResultFolder.Files, (entrant, file) => Path.Combine(entrant.Name, file))];
        var inputs = call.Get(files).Concat(call.Get(configs) ?? []).Where(File.Exists);
        var replaced = written.Select(file => Path.GetFullPath(Path.Combine(target, file))).ToHashSet();
        if (inputs.FirstOrDefault(input => replaced.Contains(Path.GetFullPath(input))) is { } lost)
        {
            throw new InputException($"The comparison would replace \"{lost}\". Choose another folder for --out.");
        }
    }

    private Entry Identify(Invocation call, Entrant entrant, double percent, Action<string> progress)
    {
        string[] paths = [.. call.Get(files).Select(path => path.StartsWith('-') ? Path.Combine(".", path) : path)];
        var entry = new Entry(entrant.Name) { Command = ["identify", .. paths, .. entrant.Flags, .. SharedFlags(call)] };
        var (scratch, clock) = (Directory.CreateTempSubdirectory("gpident-"), Stopwatch.StartNew());
        try
        {
            string[] words =
            [
                .. entry.Command, holdOut.Flag.Name, Numbers.Short(percent, 15), "--threads", Numbers.Whole(call.Threads),
                "--no-report", "--out", scratch.FullName,
            ];
            var limit = TimeSpan.FromSeconds(call.Get(timeLimit) ?? DefaultSeconds);
            var problem = ChildCommand.Run(words, limit, progress, call.Cancellation).GetAwaiter().GetResult();
            entry = entry with { Seconds = clock.Elapsed.TotalSeconds, Problem = problem };
            return problem is null ? entry with { Result = ResultFolder.Load(scratch.FullName) } : entry;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The flags that hold for every pipeline, as they were given.</summary>
    private IEnumerable<string> SharedFlags(Invocation call) => call.Arguments.CommandResult.Children.OfType<OptionResult>()
        .Where(given => !given.Implicit && !given.Option.Recursive && !OwnOptions.Contains(given.Option))
        .SelectMany(given => given.Tokens.Count == 0
            ? [given.Option.Name]
            : given.Tokens.SelectMany(token => new[] { given.Option.Name, token.Value }));

    private void Deliver(Invocation call, Comparison comparison)
    {
        call.Output.Write(ComparisonText.Plain(comparison));
        if (comparison.Doubt is { } doubt)
        {
            Terminal.Warn(doubt);
        }

        if (call.Get(folder) is not { } target)
        {
            return;
        }

        var page = ComparisonPage.Render(comparison);
        foreach (var entry in comparison.Ranked.Where(entry => entry.Result is not null))
        {
            ResultFolder.Save(entry.Result!, Path.Combine(target, entry.Name));
        }

        AtomicFile.WriteAllText(Path.Combine(target, PageFile), page);
        AtomicFile.WriteAllText(Path.Combine(target, TableFile), ComparisonText.Csv(comparison));
        Terminal.Note($"Saved the comparison. Open {PlainText.Safe(Path.Combine(target, PageFile))} to see it.");
    }
}
