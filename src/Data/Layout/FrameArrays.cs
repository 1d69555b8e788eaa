namespace GpIdent.Data;

/// <summary>Joins the arrays of a file that each hold one frame or one sensor, such as u/12 or frames(12).u.</summary>
internal static class FrameArrays
{
    public const int FewestMembers = 3;

    /// <summary>The contents with each series as one array. Fields or recordings that are merely numbered stay apart.</summary>
    public static Contents Join(Contents contents, ReadOptions options, RunContext context)
    {
        var numbered = contents.Variables.Where(variable => variable is { IsNumeric: true, Lines: null, Size: > 0 }
            && variable.Name.AsSpan().ContainsAnyInRange('0', '9')).ToList();
        if (numbered.Count < FewestMembers || options.Fields.Any(name => numbered.Exists(member => member.Name == name.TrimStart('/'))))
        {
            return contents;
        }

        var all = numbered.GroupBy(variable => SeriesNames.Template(variable.Name)).Select(alike => Ordered([.. alike])).OfType<Run>()
            .ToList();
        if (all.MaxBy(run => run.Members[0].Size * run.Members.Count) is not { Members: [{ Rank: > 0 } one, ..] } lead)
        {
            return contents;
        }

        var runs = all.FindAll(run => run.Members.Count == lead.Members.Count);
        var rest = contents.Variables.Except(runs.SelectMany(run => run.Members)).ToList();
        if (Along(lead, runs, rest, options) is not var (axis, dimension))
        {
            return contents;
        }

        var stacked = runs.ConvertAll(run => Series.Stacked(run.Members, dimension) with
        {
            Name = run.Name,
            ShortName = run.Members.TrueForAll(member => member.ShortName == run.Members[0].ShortName)
                ? run.Members[0].ShortName
                : run.Name,
            Parent = "",
        });
        if (!stacked.Concat(rest).Any(variable => ColumnRoles.AxisOf(variable) == axis)
            && SeriesNames.AxisIn(lead.Members[^1].Name) == axis)
        {
            stacked.Add(Variable.InMemory(axis, [lead.Numbers.Length], lead.Numbers) with { Dimensions = [dimension] });
        }

        context.Record(lead.Name, $"{Wording.Count(lead.Members.Count)} arrays along {axis}, from {one.Name} to {lead.Members[^1].Name}");
        return contents with { Variables = [.. stacked, .. rest] };
    }

    /// <summary>Null unless the variables have one shape and their names differ in one number.</summary>
    private static Run? Ordered(List<Variable> alike)
    {
        if (alike.Count < FewestMembers || !alike.TrueForAll(member => member.Extents.SequenceEqual(alike[0].Extents))
            || SeriesNames.Numbers(alike.ConvertAll(member => member.Name)) is not { } texts)
        {
            return null;
        }

        var ordered = alike.Zip(texts.Select(SeriesNames.Value)).OrderBy(member => member.Second).ToList();
        return new(
            SeriesNames.Stem(alike[0].Name), ordered.ConvertAll(member => member.First), [.. ordered.Select(member => member.Second)]);
    }

    /// <summary>The axis that the members run along, and the name of that dimension. Null if each is a recording by itself.</summary>
    private static (string Axis, string Dimension)? Along(Run lead, List<Run> runs, List<Variable> rest, ReadOptions options)
    {
        var (one, count) = (lead.Members[0], lead.Members.Count);
        string? AxisOf(Variable variable) =>
            options.Grid.FirstOrDefault(flag => flag.Value == variable.Name || flag.Value == variable.ShortName).Key
                ?? ColumnRoles.AxisOf(variable);
        var isMany = count > FileLayout.MostUnnamedFields;
        var own = runs.Select(run => run.Members[0]).Where(member => member.Size == 1)
            .Concat(rest.Where(vector => vector.Rank == 1 && vector.Size == count && (isMany || !one.Extents.Contains(count))))
            .Where(vector => AxisOf(vector) is not null).MaxBy(vector => AxisOf(vector) == "t");
        var hasTime = runs.Select(run => run.Members[0]).Concat(rest)
            .Any(vector => AxisOf(vector) == "t" && vector.Rank == 1 && one.Extents.Contains((long)vector.Size) && vector != own);
        if (own is not null && AxisOf(own) is { } axis && (axis == "t") != hasTime)
        {
            return (axis, own.Squeezed().Dimensions?.FirstOrDefault() ?? axis);
        }

        var hasSpace = rest.Exists(vector => vector.Size == one.Size && AxisOf(vector) is not (null or "t"));
        return !hasTime && (isMany || SeriesNames.AxisIn(lead.Members[^1].Name) == "t") ? ("t", "t")
            : hasTime && isMany && one.Rank == 1 && !hasSpace ? ("x", "x")
            : null;
    }

    private sealed record Run(string Name, List<Variable> Members, double[] Numbers);
}
