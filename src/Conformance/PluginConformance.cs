namespace GpIdent.Conformance;

/// <summary>
/// Checks that a plugin keeps its contract: the shapes of its answers, recovery of a planted answer, untouched inputs,
/// repeatability, cancellation and use from several threads. One instance serves every check, as it would in a study.
/// </summary>
public static class PluginConformance
{
    /// <summary>Checks a solver on small systems with a planted support, one of them block diagonal.</summary>
    public static ConformanceReport CheckSolver(ISolver solver) => Checks.Run(new SolverTrial(Given(solver)));

    /// <summary>Checks a selector on paths of candidates that pass through a planted support.</summary>
    public static ConformanceReport CheckSelector(IModelSelector selector) => Checks.Run(new SelectorTrial(Given(selector)));

    /// <summary>Checks a refiner on least-squares fits of planted terms.</summary>
    public static ConformanceReport CheckRefiner(IRefiner refiner) => Checks.Run(new RefinerTrial(Given(refiner)));

    /// <summary>Checks a basis on periodic and open axes. Its methods take no token, so cancellation is not checked.</summary>
    public static ConformanceReport CheckBasis(IBasis basis) => Checks.Run(new BasisTrial(Given(basis)));

    /// <summary>Checks a differentiator on clean waves, whose derivatives are known.</summary>
    public static ConformanceReport CheckDifferentiator(IDifferentiator differentiator) =>
        Checks.Run(new DifferentiatorTrial(Given(differentiator)));

    /// <summary>Checks a form on waves that obey a known equation, with their exact derivatives.</summary>
    public static ConformanceReport CheckForm(IForm form) => Checks.Run(new FormTrial(Given(form)));

    /// <summary>Checks a joint fit on heat that was measured by a few sensors, and in a few frames.</summary>
    public static ConformanceReport CheckJointFit(IJointFit joint) => Checks.Run(new JointFitTrial(Given(joint)));

    /// <summary>Checks a ranking of laws on ladders whose second rung is plainly the best.</summary>
    public static ConformanceReport CheckLawSelector(ILawSelector selector) => Checks.Run(new LawSelectorTrial(Given(selector)));

    internal static ConformanceReport Check(Type contract, object plugin) =>
        contract == typeof(ISolver) ? CheckSolver((ISolver)plugin)
        : contract == typeof(IModelSelector) ? CheckSelector((IModelSelector)plugin)
        : contract == typeof(IRefiner) ? CheckRefiner((IRefiner)plugin)
        : contract == typeof(IBasis) ? CheckBasis((IBasis)plugin)
        : contract == typeof(IDifferentiator) ? CheckDifferentiator((IDifferentiator)plugin)
        : contract == typeof(IJointFit) ? CheckJointFit((IJointFit)plugin)
        : contract == typeof(ILawSelector) ? CheckLawSelector((ILawSelector)plugin)
        : CheckForm((IForm)plugin);

    private static T Given<T>(T plugin) => plugin ?? throw new ArgumentNullException(nameof(plugin));
}
