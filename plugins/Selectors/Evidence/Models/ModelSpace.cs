namespace GpIdent.Plugins.Selectors;

/// <summary>The models open to one equation: each term's modes and their priors.</summary>
internal sealed class ModelSpace
{
    private readonly int[] fixedAxes;
    private CoefficientModes[][] modes;

    public ModelSpace(SelectionProblem problem, EvidenceOptions options)
    {
        (Problem, Options, Rank) = (problem, options, problem.Grid.Rank);
        (Rows, Prices) = (problem.Regression.Assemble([], null).IndependentRows, new(this, options));
        var known = new Dictionary<AxisFunctions, CoefficientModes>();
        modes = new CoefficientModes[problem.Terms.Count][];
        fixedAxes = new int[problem.Terms.Count];
        for (var term = 0; term < modes.Length; term++)
        {
            modes[term] = new CoefficientModes[Rank];
            for (var axis = 0; axis < Rank; axis++)
            {
                var sizes = problem.Sizes(term, axis);
                var basis = problem.Functions(axis, sizes[^1]);
                modes[term][axis] = known.TryGetValue(basis, out var along)
                    ? along : known[basis] = new(basis, problem.Grid.Axes[axis].IsPeriodic);
                fixedAxes[term] |= sizes[0] > 1 ? 1 << axis : 0;
            }
        }
    }

    public SelectionProblem Problem { get; }

    public EvidenceOptions Options { get; }

    public int Rank { get; }

    /// <summary>How many rows with independent noise the form's are worth.</summary>
    public double Rows { get; }

    public Prices Prices { get; }

    public bool HasFixedSizes => fixedAxes.Any(axes => axes != 0);

    /// <summary>The factor by which the noise's variance is overstated, so that very clean data do not make a case for trifles.</summary>
    public double Blur { get; private set; } = 1;

    /// <summary>Whether the terms and the axes that they vary along are settled, so that only shapes are compared.</summary>
    public bool IsFinal { get; init; }

    public int TermCount => modes.Length;

    /// <summary>The same models under another <see cref="Blur"/>. Costs of the two are not comparable.</summary>
    public ModelSpace Blurred(double blur)
    {
        var copy = (ModelSpace)MemberwiseClone();
        copy.Blur = Math.Max(blur, 1);
        return copy;
    }

    /// <summary>The models of a wider problem, with costs that are comparable to these.</summary>
    public ModelSpace On(SelectionProblem wider) => new ModelSpace(wider, Options).Blurred(Blur);

    /// <summary>The same models, with modes that end otherwise on one open axis.</summary>
    public ModelSpace WithEnds(int axis, ModeEnds ends)
    {
        var replaced = modes.Select(along => along[axis]).Distinct()
            .ToDictionary(old => old, old => new CoefficientModes(old.Basis, isPeriodic: false, ends));
        var copy = (ModelSpace)MemberwiseClone();
        copy.modes = [.. modes.Select(along => along.Select((each, index) => index == axis ? replaced[each] : each).ToArray())];
        return copy;
    }

    /// <summary>The row weights that a fitted model implies.</summary>
    public RowWeights Weigh(IReadOnlyList<FittedGroup> model)
    {
        var weights = Problem.Regression.Weigh(model);
        return Blur == 1 || weights.Misfit is not { } misfit ? weights : new RowWeights
        {
            PerRow = weights.PerRow,
            Scale = weights.Scale * Math.Sqrt(Math.Max(misfit, 1) / Math.Max(misfit, Blur)),
            Deviance = weights.Deviance + (Rows * (RowDeviance.Of(misfit / Blur) - RowDeviance.Of(misfit))),
            Misfit = misfit / Blur,
        };
    }

    /// <summary>The powers of the frequency by which the variances of an axis' modes may fall.</summary>
    public double[] Decays(int axis) => IsHeld(axis) ? [Tuning.Prior.HeldDecay] : Tuning.Prior.Decays;

    public CoefficientModes Modes(int term, int axis) => modes[term][axis];

    /// <summary>Whether the user fixed the basis size along this one axis, so that the effect keeps all its modes.</summary>
    public bool IsFixed(int term, int axes) => int.IsPow2(axes) && (fixedAxes[term] & axes) != 0;

    /// <summary>The effect along some axes with up to some number of modes along each, or null if the term cannot vary so.</summary>
    public Effect? Widest(int term, int axes, Func<int, int> mostModes)
    {
        var bands = new Band[Rank];
        for (var axis = 0; axis < Rank; axis++)
        {
            var available = modes[term][axis].Varying;
            bands[axis] = (axes & (1 << axis)) == 0
                ? Band.Constant : new(1, IsFixed(term, axes) ? available : Math.Min(available, mostModes(axis)));
        }

        return Array.Exists(bands, band => band.Count == 0) ? null : new(term, bands);
    }

    /// <summary>All products of up to some number of varying modes per axis, the mean included.</summary>
    public Band[] Leading(int term, int[] shape) =>
        [.. shape.Select((most, axis) => new Band(0, 1 + Math.Min(most, modes[term][axis].Varying)))];

    public Group GroupOf(int term, Band[] bands)
    {
        var functions = new AxisFunctions[Rank];
        for (var axis = 0; axis < Rank; axis++)
        {
            functions[axis] = modes[term][axis].Functions.Subset(bands[axis].First, bands[axis].Count);
        }

        return new(Problem.Terms[term], functions);
    }

    public Group[] GroupsOf(Model model) =>
        Array.ConvertAll(model.Effects, effect => effect.Product?.Group ?? GroupOf(effect.Term, effect.Bands));

    /// <summary>The prior variance of each of an effect's weights.</summary>
    public double[] Variances(Effect effect)
    {
        double[] variances = [effect.Variance];
        for (var axis = 0; axis < Rank; axis++)
        {
            var (band, along) = (effect.Bands[axis], modes[effect.Term][axis]);
            var longer = new double[variances.Length * band.Count];
            for (var mode = 0; mode < band.Count; mode++)
            {
                var share = band.Decay == 0 ? 1
                    : Math.Pow(Math.Max(along.Frequency(band.First + mode) / (IsHeld(axis) ? 2.0 : 1), 1), -band.Decay);
                for (var i = 0; i < variances.Length; i++)
                {
                    longer[(i * band.Count) + mode] = variances[i] * share;
                }
            }

            variances = longer;
        }

        return variances;
    }

    /// <summary>The number of a term's factors and derivatives.</summary>
    public int Symbols(int term) => Problem.Terms[term].Degree + Problem.Terms[term].Order;

    /// <summary>Whether a term is as short as those of the usual equations, such as u_xxxx, u*u_xx and u^2*u_x.</summary>
    public bool IsSimple(int term) => Symbols(term) <= Tuning.Search.SimpleSymbols + (Problem.Terms[term].Degree == 1 ? 1 : 0);

    /// <summary>Whether a term is one of growth, transport or diffusion, such as u^2, u*u_x and u_xx.</summary>
    public bool IsPlain(int term) => Symbols(term) is >= 1 and <= Tuning.Search.PlainSymbols;

    /// <summary>Some terms with constant coefficients.</summary>
    public Model Constants(IEnumerable<int> terms) => new(terms.Select(term => Widest(term, 0, _ => 0)!));

    /// <summary>The variations of other terms in a model whose source varies. A free source could stand in for any of them.</summary>
    public IEnumerable<Effect> BesideSource(Model model) =>
        model.Effects.Any(effect => effect.Axes > 0 && Problem.Terms[effect.Term].Degree == 0)
            ? model.Effects.Where(effect => effect.Axes > 0 && Problem.Terms[effect.Term].Degree > 0 && !IsFixed(effect.Term, effect.Axes))
            : [];

    // No row sees an open end in space, so under a flat prior the last mode could bend a coefficient there at will.
    // Its slope and its bend are free, and the modes after them are held back.
    private bool IsHeld(int axis) => IsFinal && Problem.Grid.Axes[axis] is { IsPeriodic: false, IsTime: false };
}
