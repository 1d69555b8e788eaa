namespace GpIdent.Data.Hdf5;

/// <summary>A data set under one of its names, or else a member that is no data set or cannot be read.</summary>
/// <param name="Variable">Its name, and for the latter all that is known of it.</param>
/// <param name="Dataset">The data set.</param>
/// <param name="Depth">How deeply the name is nested. A soft link counts as a little deeper than a hard one.</param>
/// <param name="Group">The group that gives it this name.</param>
internal sealed record Leaf(Variable Variable, Dataset? Dataset = null, double Depth = 0, ObjectHeader? Group = null);

/// <summary>Walks the groups and links of an HDF5 file, and the cells of a MATLAB one.</summary>
internal sealed class Hdf5Tree(Hdf5File file, bool isMatlab)
{
    private const int MostSoftLinks = 16;

    private readonly Dictionary<long, SortedDictionary<string, Link>> groups = [];
    private readonly Dictionary<long, Dataset> datasets = [];
    private readonly HashSet<long> ancestors = [];
    private readonly List<Leaf> leaves = [];
    private int visited;

    public List<Leaf> Walk()
    {
        AddGroup(file.Object(file.Root), "", 0);
        return leaves;
    }

    private SortedDictionary<string, Link> LinksOf(ObjectHeader group) =>
        groups.TryGetValue(group.Address, out var known) ? known : groups[group.Address] = Link.In(group);

    private void AddGroup(ObjectHeader group, string name, int depth)
    {
        var links = LinksOf(group);
        ancestors.Add(group.Address);

        // MATLAB keeps the members of cells, and its own objects, in groups whose names start with #.
        foreach (var link in links.Values.Where(link => !(isMatlab && link.Name.StartsWith('#'))))
        {
            // NetCDF marks a variable that has the name of a dimension but is not its coordinates.
            var own = link.Name.Replace("_nc4_non_coord_", "", StringComparison.Ordinal);
            Add(group, link, Named(name == "" ? own : $"{name}{(isMatlab ? '.' : '/')}{own}", own, name), depth + 1);
        }

        ancestors.Remove(group.Address);
    }

    private Variable Named(string name, string shortName, string parent) =>
        new(name, [], "broken link", null) { ShortName = shortName, Parent = Wording.Printable(parent), IsColumnMajor = isMatlab };

    private void Add(ObjectHeader group, Link link, Variable variable, int depth)
    {
        Limits.RequireShallow(variable.Name, depth, ++visited);
        try
        {
            var hops = 0;
            var item = Follow(group, link, ref hops);
            if (item is null || (item.IsGroup && isMatlab && new Attributes(item).Has("MATLAB_sparse")))
            {
                leaves.Add(new(item is null ? variable : variable with { Type = "sparse matrix" }));
            }
            else if (item.IsGroup && !ancestors.Contains(item.Address))
            {
                AddGroup(item, variable.Name, depth);
            }
            else if (item.Has(Message.Layout) && Dataspace.Parse(item.Get(Message.Dataspace)) is { } space)
            {
                var dataset = datasets.TryGetValue(item.Address, out var known) ? known : datasets[item.Address] = new(item, space);
                if (isMatlab && dataset.Type.Name == Datatype.Reference)
                {
                    AddCell(dataset, variable, depth);
                }
                else
                {
                    leaves.Add(new(variable, dataset, depth + (hops > 0 ? 0.5 : 0), group));
                }
            }
        }
        catch (Exception failure) when (Variable.IsOwnFault(failure))
        {
            leaves.Add(new(variable.Unreadable(failure)));
        }
    }

    /// <summary>Null for a link that leads nowhere.</summary>
    private ObjectHeader? Follow(ObjectHeader group, Link link, ref int hops)
    {
        if (link.OtherFile is not null)
        {
            throw new NotSupportedException(
                $"it is an external link to {Wording.Quote(link.OtherFile)}. Name that file, or copy it in with h5repack --merge");
        }

        if (link.Path is null || ++hops > MostSoftLinks)
        {
            return link.Address == Cursor.Undefined ? null : file.Object(link.Address);
        }

        var item = link.Path.StartsWith('/') ? file.Object(file.Root) : group;
        foreach (var step in link.Path.Split('/').Where(step => step is not ("" or ".")))
        {
            item = item is { IsGroup: true } && LinksOf(item).TryGetValue(step, out var next) ? Follow(item, next, ref hops) : null;
        }

        return item;
    }

    /// <summary>A cell, or one member of all elements of a struct array. Both are arrays of addresses.</summary>
    private void AddCell(Dataset cell, Variable variable, int depth)
    {
        var count = (int)Math.Min(cell.Space.Size, int.MaxValue);
        Limits.RequireShallow(variable.Name, depth, count);
        using var items = cell.Storage.Open();
        var item = new byte[cell.Type.Size];
        for (var i = 1; i <= count; i++)
        {
            items.ReadExactly(item);
            var member = Named($"{variable.Name}{{{i}}}", count == 1 ? variable.ShortName : $"{variable.ShortName}{{{i}}}", variable.Name);
            Add(cell.Header, new("", new Cursor(file, item).Address()), member, depth + 1);
        }
    }
}
