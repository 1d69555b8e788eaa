namespace GpIdent.Data;

/// <summary>Joins files that each hold one sensor or one frame.</summary>
internal static class FileSeries
{
    public static Source Open(IReadOnlyList<string> paths, List<string> files, ReadOptions options, RunContext context)
    {
        // A mistyped name, or a stray word on the command line, is the likelier fault.
        files.ForEach(file => InputFile.Open(file).Dispose());
        var (name, axis) = (NameOf(paths), options.Files!);
        if (files.Count < 2)
        {
            throw new InputException($"--files {axis} needs a file for each value of {axis}, and there is only {files[0]}. Name more.");
        }

        var each = options with { Grid = options.Grid.Where(flag => flag.Key != axis).ToDictionary() };
        var loaded = files.ToDictionary(file => file, file => FileFormats.Guard(file, () => Load(file, each, context)));
        var own = files.ConvertAll(file => OwnCoordinate(loaded[file], axis, options)!);
        var isOwn = own.TrueForAll(found => found is not null);
        var inside = isOwn ? FileFormats.Guard(name, () => Series.Appended(own.ConvertAll(First))) : null;
        var coordinate = inside is not null && inside.ReadAll().Distinct().Count() == files.Count
            && (!options.Grid.TryGetValue(axis, out var stated) || loaded[files[0]].Find(stated).Count > 0)
            ? inside
            : null;
        if (coordinate is null)
        {
            (files, coordinate) = FileFormats.Guard(name, () => Coordinates(files, axis, options, context));
        }
        else
        {
            context.Record($"--grid {axis}", $"{own[0].Name} in each file");
        }

        var spent = isOwn ? own.ToHashSet() : [];
        var parts = files.ConvertAll(file =>
            (Name: file, Contents: loaded[file] with { Variables = [.. loaded[file].Variables.Where(kept => !spent.Contains(kept))] }));
        var (variables, joined) = FileFormats.Guard(name, () => Series.Join(parts, coordinate, axis, each with { Files = null }));
        return new(name, files[0], new($"{Wording.Count(files.Count, "file")} of {parts[0].Contents.Format}", variables), joined);
    }

    public static string NameOf(IReadOnlyList<string> paths) =>
        paths.Count == 1 ? paths[0] : $"{paths[0]} and {Wording.Count(paths.Count - 1, "more file")}";

    /// <summary>The files named, with a * expanded, and a folder replaced by those in it that have its commonest extension.</summary>
    public static List<string> Expand(IReadOnlyList<string> paths)
    {
        static IEnumerable<string> Inside(string folder, string pattern) =>
            !Directory.Exists(folder == "" ? "." : folder) ? [] : new DirectoryInfo(folder == "" ? "." : folder)
                .EnumerateFiles(pattern, new EnumerationOptions()).Select(file => Path.Combine(folder, file.Name))
                .Order(SeriesNames.Natural);
        static IEnumerable<string> Named(string path) => Directory.Exists(path)
            ? Inside(path, "*").GroupBy(Path.GetExtension).MaxBy(alike => alike.Count())
                ?? throw new InputException($"{path} is a folder with no file that can be read. Name the data files, or their folder.")
            : File.Exists(path) || !path.Contains('*', StringComparison.Ordinal) ? [path]
            : Inside(Path.GetDirectoryName(path) ?? "", Path.GetFileName(path)).DefaultIfEmpty(path);
        List<string> files = [.. paths.SelectMany(Named)];
        return files.GroupBy(file => file).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new InputException($"The file {twice.Key} is named twice. Name each file once.")
            : files;
    }

    /// <summary>The scalar or constant column with which a file gives its own place along the axis.</summary>
    private static Variable? OwnCoordinate(Contents file, string axis, ReadOptions options) =>
        (options.Grid.TryGetValue(axis, out var stated) && file.Find(stated) is [_] named
            ? named
            : file.Variables.Where(variable => ColumnRoles.AxisOf(variable) is { } own && (own == axis || (own != "t" && axis == "x"))))
        .FirstOrDefault(variable => variable is { Rank: <= 1, Size: > 0 } && variable.ReadAll() is var values
            && Array.TrueForAll(values, value => value == values[0]));

    private static Variable First(Variable constant) => constant with { Shape = [1], Dimensions = null, Lines = null };

    /// <summary>The files in the order of the numbers in their names, whatever order the shell gave them, and their coordinates.</summary>
    private static (List<string> Files, Variable Coordinate) Coordinates(
        List<string> files, string axis, ReadOptions options, RunContext context)
    {
        var names = files.ConvertAll(file => Path.GetFileNameWithoutExtension(file));
        var dated = axis == "t" && SeriesNames.Dates(names) is { } dates && dates.Distinct().Count() == files.Count
            ? Epoch.Vector(axis, dates)
            : null;
        var values = dated?.ReadAll() ?? NumbersIn(names) ?? NumbersIn(files);
        files = values is null ? files : [.. files.Zip(values).OrderBy(file => file.Second).Select(file => file.First)];
        var span = $"from {Wording.Printable(Path.GetFileName(files[0]))} to {Wording.Printable(Path.GetFileName(files[^1]))}";
        if (options.Grid.TryGetValue(axis, out var stated))
        {
            values = CoordinateSearch.Stated(axis, stated, files[0], new("", []), context).Values(files.Count);
            context.Record("order of the files", span);
            return values.Length == files.Count ? (files, Variable.InMemory(axis, [files.Count], values)) : throw new InputException(
                $"--grid {axis}={stated} has {values.Length} coordinates, but there are {files.Count} files. Give one for each.");
        }

        if (values is null)
        {
            throw Ambiguity.Of(
                $"The names of the files do not differ in exactly one number, so they do not give {axis}. "
                + $"Give --grid {axis}=FIRST:LAST or a list, in the order {span}.",
                "--grid",
                $"{axis}=FIRST:LAST");
        }

        context.Record($"--grid {axis}", $"the {(dated is null ? "numbers" : "dates, in seconds,")} in the names, {span}");
        return (files, Variable.InMemory(axis, [files.Count], values.Order().ToArray()) with { Epoch = dated?.Epoch });
    }

    /// <summary>The number that differs between names. Lengths such as 5cm and 1m take the unit of the first.</summary>
    private static double[]? NumbersIn(List<string> names)
    {
        var places = names.ConvertAll(name => Heading.Of(name).Place!);
        return places.TrueForAll(place => place is { Unit: not "" } && Units.IsUnit(place.Unit)) && places.Distinct().Count() == names.Count
            ? Place.Vector("", places).ReadAll()
            : SeriesNames.Numbers(names)?.Select(SeriesNames.Value).ToArray();
    }

    /// <summary>Takes a file's numbers into memory, so that thousands of files need not stay open.</summary>
    private static Contents Load(string file, ReadOptions options, RunContext context)
    {
        using var contents = FileFormats.Open(file, options, new RunContext { Cancellation = context.Cancellation });
        if (contents.Refusal is { } fault)
        {
            throw fault;
        }

        Variable Held(Variable variable)
        {
            var real = variable.ReadAll();
            var imaginary = variable.IsComplex ? (variable with { Open = _ => variable.Open!(Part.Imaginary) }).ReadAll() : null;
            return variable with { IsColumnMajor = false, Open = part => new MemoryValues(part == Part.Real ? real : imaginary) };
        }

        return new(contents.Format, [.. contents.Variables.Where(variable => variable.IsNumeric).Select(Held)]);
    }
}
