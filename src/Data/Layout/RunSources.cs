namespace GpIdent.Data;

/// <summary>Splits data into recordings of one equation: a file each, or the values of a dimension or column called <c>run</c>.</summary>
internal static class RunSources
{
    /// <summary>Reads each run in turn, with a context of its own. Data without runs are one.</summary>
    /// <param name="paths">The data.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="shared">Gives the threads and the cancellation.</param>
    /// <param name="read">Gets a run's source, its short name and its context.</param>
    public static List<T> Read<T>(IReadOnlyList<string> paths, ReadOptions options, RunContext shared,
        Func<Source, string, RunContext, T> read)
    {
        options.Validate();
        var files = options.Files is null or AxisNames.Runs ? FileSeries.Expand(paths) : [];
        var each = options with
        {
            Axes = [.. options.Axes.Where(axis => axis != AxisNames.Runs)],
            Files = files.Count > 0 ? null : options.Files,
        };
        var (runs, hasOwnNames) = (new List<T>(), files.DistinctBy(Path.GetFileName).Count() == files.Count);

        // A mistyped name, or a stray word on the command line, is the likelier fault.
        files.Skip(1).ToList().ForEach(file => InputFile.Open(file).Dispose());
        foreach (var group in files.Count == 0 ? [paths] : files.ConvertAll(file => (IReadOnlyList<string>)[file]))
        {
            try
            {
                var opening = Like(shared);
                using var source = Source.Open(group, each, opening);
                var file = Wording.Printable(hasOwnNames && files.Count > 0 ? Path.GetFileName(source.Name) : source.Name);
                runs.AddRange(FileFormats.Guard(source.Name, () => Split(source, options.Axes).ToList()).Select(run =>
                    read(run.Source, run.Label is null ? file : files.Count > 1 ? $"{file}, {run.Label}" : run.Label, Like(opening))));
            }
            catch (InputException fault) when (runs.Count == 0 && files.Count > 1 && options.Files is null && File.Exists(group[0]))
            {
                throw NoRuns(paths, fault);
            }
        }

        return runs;
    }

    private static InputException NoRuns(IReadOnlyList<string> paths, InputException fault) => Ambiguity.Of(
        $"{FileSeries.NameOf(paths)}: {(paths.Count == 1 && Directory.Exists(paths[0]) ? "it is a folder" : "these are several files")}. "
        + "Give --files x if each file is one sensor, or --files t if each is one frame. "
        + $"As a whole recording, the first cannot be read: {fault.Message}",
        Ambiguity.FlagsOf(fault) is ["--axes", ..] flags ? flags : ["--files", "x"]);

    private static RunContext Like(RunContext earlier)
    {
        var context = new RunContext { Cancellation = earlier.Cancellation, MaxThreads = earlier.MaxThreads };
        earlier.Warnings.ToList().ForEach(warning => context.Warn(warning.Code, warning.Message));
        earlier.Choices.ToList().ForEach(choice => context.Record(choice.Key, choice.Value));
        return context;
    }

    /// <summary>The runs in one source, given the axes as the user named them. A source without runs is its own, with no label.</summary>
    private static IEnumerable<(string? Label, Source Source)> Split(Source source, IReadOnlyList<string> axes)
    {
        var (variables, declared) = (source.Contents.Variables, axes.ToList().IndexOf(AxisNames.Runs));
        var lead = variables.Where(variable => variable.IsNumeric && variable.Size > 0)
            .Where(variable =>
                source.Options.Fields.Count == 0 || source.Options.Fields.SelectMany(source.Contents.Find).Contains(variable))
            .MaxBy(variable => variable.Size);
        (string?, Source) Run(double number, IEnumerable<Variable> own) => ($"run {Wording.Number(number)}",
            source with { Name = $"{source.Name}, run {Wording.Number(number)}", Contents = new(source.Contents.Format, [.. own]) });
        if (lead is { Rank: 1 } && variables.FirstOrDefault(column => IsRuns(column.ShortName) && column.Size == lead.Size) is { } labels
            && (labels.IsNumeric || declared >= 0))
        {
            var values = FileLayout.Usable(labels).ReadAll();
            return values.Distinct().Select(value => Run(value, variables.Where(column => column != labels)
                .Select(column => column.Size == lead.Size ? Rows(column, Array.ConvertAll(values, value.Equals)) : column)));
        }

        var dimension = declared >= 0 || axes.Count > 0 ? declared : Array.FindIndex(lead?.Dimensions ?? [], IsRuns);
        if (dimension < 0 || lead is null)
        {
            return [(null, source)];
        }

        if (declared >= 0 && lead.Shape.Length != axes.Count)
        {
            throw new InputException($"--axes {string.Join(',', axes)} names {axes.Count} dimensions, but {lead} has {lead.Shape.Length}. "
                + "Name each once; files that each hold one run need no run among their axes.");
        }

        Limits.RequireShallow("", 0, (int)Math.Min(lead.Shape[dimension], int.MaxValue));
        return Enumerable.Range(0, (int)lead.Shape[dimension]).Select(run => Run(run + 1, variables.Select(variable =>
            variable.IsNumeric && DimensionOfRuns(variable, lead, dimension) is var own and >= 0
                ? variable.Slice(own, run) with { Name = variable.Name, ShortName = variable.ShortName, Parent = variable.Parent }
                : variable)));
    }

    private static bool IsRuns(string name) => name.Equals(AxisNames.Runs, StringComparison.OrdinalIgnoreCase);

    private static Variable Rows(Variable column, bool[] kept) =>
        (column.IsNumeric ? KeptValues.Of(column.Squeezed(), [kept]) : column) with
        {
            Shape = [kept.Count(isKept => isKept)],
            Lines = column.Lines?.Where((_, row) => kept[row]).ToArray(),
        };

    /// <summary>Which dimension of a variable, such as the times t[run, frame], runs over the recordings; or -1.</summary>
    private static int DimensionOfRuns(Variable variable, Variable lead, int dimension)
    {
        var count = lead.Shape[dimension];
        var isTold = lead.Shape.Count(length => length == count) == 1 && variable.Shape.Count(length => length == count) == 1;
        return variable.Dimensions is { } names && lead.Dimensions is not null ? Array.IndexOf(names, lead.Dimensions[dimension])
            : variable.Shape.SequenceEqual(lead.Shape) ? dimension
            : isTold ? Array.IndexOf(variable.Shape, count)
            : -1;
    }
}
