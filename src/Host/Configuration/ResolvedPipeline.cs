namespace GpIdent.Host;

/// <summary>A configuration that has passed every check that needs no data, with its plugins made.</summary>
internal sealed record ResolvedPipeline(IReadOnlyList<Part> Parts, HostOptions Options, BasisSizes Sizes)
{
    private static readonly string[] NoteKeys = ["$schema", "description", Layering.PresetKey];

    public Part this[Role role] => Parts.First(part => part.Plugin.Role == role);

    /// <summary>The route that the user chose or left open.</summary>
    public RouteChoice Route { get; private init; }

    /// <summary>Whether coefficients that agree are tied.</summary>
    public bool Ties { get; private init; }

    public bool Has(Role role) => Parts.Any(part => part.Plugin.Role == role);

    public ISlicedBasis? SlicedBasis => this[Role.Basis].Instance as ISlicedBasis;

    /// <exception cref="InputException">Lists every fault of the configuration.</exception>
    public static ResolvedPipeline Resolve(PipelineConfiguration configuration, PluginCatalog catalog)
    {
        var faults = new List<string>();
        var (root, hasBase) = Layering.Merge(configuration.Layers, faults);
        var options = OptionBinder.Bind<HostOptions>(root, "", faults, [.. Role.All.Select(role => role.Key), .. NoteKeys]);
        var sizes = root[Role.Basis.Key]?[BasisSizes.Key] is { Kind: not SettingKind.Null } given
            ? OptionBinder.Bind<BasisSizes>(given, $"{Role.Basis.Key}.{BasisSizes.Key}", faults)
            : new BasisSizes();
        var route = options.Route ?? (KeepsDefaultGrid(root) ? RouteChoice.Auto : RouteChoice.Grid);
        root = route == RouteChoice.Grid ? root : WithJointRoute(root);
        bool IsWanted(Role role) => role.IsOptional ? root[role.Key] is not null : hasBase || root[role.Key]?[Role.NameKey] is not null;
        var parts = PartFactory.Create([.. Role.All.Where(IsWanted)], root, catalog, faults);
        faults.AddRange(TermDictionary.Check(options));
        if (parts.FirstOrDefault(part => part.Plugin.Role == Role.Basis) is { } basis)
        {
            faults.AddRange(CheckTogether(parts, basis, options));
        }

        var ties = options.Dictionary.Tie ?? KeepsDefault(root, Role.Selector);
        return faults.Count == 0
            ? new ResolvedPipeline(parts, options, sizes) { Route = route, Ties = ties }
            : throw new InputException([.. faults.Distinct()]);
    }

    /// <summary>Makes one part alone, so that a stored configuration serves even where its other plugins are not loaded.</summary>
    public static Part ResolvePart(Role role, PipelineConfiguration configuration, PluginCatalog catalog)
    {
        var faults = new List<string>();
        var parts = PartFactory.Create([role], WithJointRoute(Layering.Merge(configuration.Layers, faults).Root), catalog, faults);
        return faults.Count == 0 ? parts[0] : throw new InputException(faults);
    }

    /// <summary>What the solver finds in a system, once its answer has been checked.</summary>
    public IReadOnlyList<Candidate> Propose(GroupedSystem system, RunContext context)
    {
        var solver = this[Role.Solver];
        var found = solver.Call((ISolver plugin) => plugin.Solve(system, context));
        solver.Reject(solver.Guard(() => Answers.CheckCandidates(found, system.GroupCount)));
        return found;
    }

    /// <summary>A complete configuration that gives the same pipeline.</summary>
    public string ToJson()
    {
        var root = OptionWriter.Write(Options);
        foreach (var part in Parts)
        {
            var section = part.Options is null ? [] : OptionWriter.Write(part.Options);
            section.Insert(0, Role.NameKey, part.Plugin.Name);
            if (part.Plugin.Role == Role.Basis && SlicedBasis is null && OptionWriter.Write(Sizes) is { Count: > 0 } sizes)
            {
                section[BasisSizes.Key] = sizes;
            }

            root[part.Plugin.Role.Key] = section;
        }

        return JsonText.Of(root);
    }

    // A plugin that the user chose must not be passed by in silence.
    private static bool KeepsDefaultGrid(Setting root) => new[] { Role.Differentiator, Role.Form, Role.Basis, Role.Selector }.All(role =>
        KeepsDefault(root, role));

    private static bool KeepsDefault(Setting root, Role role) => string.Equals(
        root[role.Key]?[Role.NameKey]?.Text, Presets.DefaultRoot[role.Key]![Role.NameKey]!.Text, StringComparison.OrdinalIgnoreCase);

    private static Setting WithJointRoute(Setting root) => root with
    {
        Children = [.. root.Children,
            .. new[] { Role.Joint, Role.Ladder }.Where(role => root[role.Key] is null).Select(role => Presets.DefaultRoot[role.Key]!)],
    };

    private static List<string> CheckTogether(IReadOnlyList<Part> parts, Part basis, HostOptions options)
    {
        var traits = new PipelineTraits { IsSliced = basis.Instance is ISlicedBasis };
        var faults = new List<string>();
        foreach (var part in parts.Where(part => part.Instance is IPipelineCheck))
        {
            var reasons = part.Call((IPipelineCheck check) => check.Check(traits).ToArray());
            faults.AddRange(reasons.Select(reason => $"{part.Plugin.Role.Key} \"{part.Plugin.Name}\": {reason}"));
        }

        if (traits.IsSliced && options.Dictionary.Constant.Count > 0)
        {
            faults.Add(
                $"dictionary.constant: the basis \"{basis.Plugin.Name}\" fits each slice apart, so no coefficient can be held constant. "
                + "Choose another basis, such as bspline.");
        }

        return faults;
    }
}
