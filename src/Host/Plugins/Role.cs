namespace GpIdent.Host;

/// <summary>A place in a pipeline: its configuration key, and the contract of the plugins that can fill it.</summary>
internal sealed record Role(string Key, Type Contract, string Job)
{
    public const string NameKey = "name";

    public static Role Differentiator { get; } =
        new("differentiator", typeof(IDifferentiator), "Estimates the derivatives of noisy fields.");

    public static Role Form { get; } = new("form", typeof(IForm), "Decides what a row of the feature system is.");

    public static Role Basis { get; } = new("basis", typeof(IBasis), "Gives the functions that coefficients are built from.");

    public static Role Solver { get; } = new("solver", typeof(ISolver), "Proposes sets of terms.");

    public static Role Selector { get; } = new("selector", typeof(IModelSelector), "Chooses one model and scores its rivals.");

    public static Role Refiner { get; } =
        new("refiner", typeof(IRefiner), "Fits the chosen terms for the last time, and finds their errors.") { IsOptional = true };

    public static Role Joint { get; } =
        new("joint", typeof(IJointFit), "Fits fields and equations together, to values at any points.") { IsOptional = true };

    public static Role Ladder { get; } = new("ladder", typeof(ILawSelector), "Ranks the laws of a joint fit.") { IsOptional = true };

    public static IReadOnlyList<Role> All { get; } = [Differentiator, Form, Basis, Solver, Selector, Refiner, Joint, Ladder];

    /// <summary>Whether a pipeline is complete without it. Roles that are newer than release 1.0 must be.</summary>
    public bool IsOptional { get; private init; }

    /// <summary>The keys of this role's section that the host reads itself.</summary>
    public string[] HostKeys => Contract == typeof(IBasis) ? [NameKey, BasisSizes.Key] : [NameKey];
}
