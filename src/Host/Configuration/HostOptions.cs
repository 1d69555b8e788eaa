using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Host;

/// <summary>The keys of a configuration that belong to no plugin.</summary>
internal sealed record HostOptions
{
    [Description("The order of the time derivative on the left side: 1 for u_t, 2 for u_tt.")]
    [Range(1, 2)]
    public int TimeOrder { get; init; } = 1;

    [Description("grid differentiates a full, even grid; joint fits field and equation to the measured values; auto lets the data decide. "
        + "Unset: auto with the differentiator, form, basis and selector of the preset auto, and otherwise grid.")]
    public RouteChoice? Route { get; init; }

    [Description("cylindrical and spherical: the one space axis is a radius. polar: the two are a radius and an angle. Unset: flat.")]
    public Geometry? Geometry { get; init; }

    [Description("The left side for data without time, such as u_xx.")]
    public Term? Lhs { get; init; }

    [Description("The terms that may appear on the right side.")]
    public DictionaryOptions Dictionary { get; init; } = new();
}

/// <summary>Which <see cref="Route"/> a run takes.</summary>
internal enum RouteChoice
{
    Auto,
    Grid,
    Joint,
}

/// <summary>In which directions a dictionary may grow.</summary>
[Flags]
internal enum Widen
{
    None = 0,
    Degree = 1,
    Order = 2,
    All = Degree | Order,
}

/// <summary>What the user knows about the terms of one equation, or of all.</summary>
internal record TermOptions
{
    public const int HighestOrder = 12;
    public const int HighestDegree = 12;

    [Description("The highest order of a derivative. Unset: 4 for one field, 3 for several, 2 on two or three space axes.")]
    [Range(0, HighestOrder)]
    public int? MaxDerivative { get; init; }

    [Description("The most factors in a product. Unset: 3, or 2 on two or three space axes.")]
    [Range(1, HighestDegree)]
    public int? MaxDegree { get; init; }

    [Description("The terms outright, in place of all products up to maxDerivative and maxDegree.")]
    public IReadOnlyList<Term>? Terms { get; init; }

    [Description("Terms that are in every model.")]
    public IReadOnlyList<Term> Include { get; init; } = [];

    [Description("Terms that are in no model.")]
    public IReadOnlyList<Term> Exclude { get; init; } = [];

    [Description("Terms whose coefficients are known to be constant, or \"all\".")]
    public IReadOnlyList<Term> Constant { get; init; } = [];

    [Description("Where the selector may add terms: degree (higher ones, and functions), order (higher ones, and u_xxt), all or none. "
        + "Unset: wherever maxDegree, maxDerivative and terms are unset too.")]
    public Widen? Widen { get; init; }

    public bool IsAllConstant => Constant is [var only] && only.ToString().ToUpperInvariant() is "ALL" or "TRUE";

    /// <summary>The directions that the other keys say nothing about.</summary>
    public Widen LeftOpen =>
        Terms is not null ? 0 : (MaxDegree is null ? Host.Widen.Degree : 0) | (MaxDerivative is null ? Host.Widen.Order : 0);
}

/// <summary>What the user knows about the terms.</summary>
internal sealed record DictionaryOptions : TermOptions
{
    [Description("Whether to put terms under one coefficient where theirs agree, as in lap(u). "
        + "Unset: with the selector of the preset auto.")]
    public bool? Tie { get; init; }

    [Description("By field, the keys that hold for its equation alone. Its include, exclude and constant add to the shared ones.")]
    public IReadOnlyDictionary<string, TermOptions>? Equations { get; init; }

    /// <summary>These options for one equation, whose own keys win.</summary>
    public DictionaryOptions Under(TermOptions own) => new()
    {
        MaxDerivative = own.MaxDerivative ?? MaxDerivative,
        MaxDegree = own.MaxDegree ?? MaxDegree,
        Terms = own.Terms ?? (own.LeftOpen == Host.Widen.All ? Terms : null),
        Include = [.. Include.Except(own.Exclude).Union(own.Include)],
        Exclude = [.. Exclude.Except(own.Include).Except(own.Terms ?? []).Union(own.Exclude)],
        Constant = own.IsAllConstant ? own.Constant : IsAllConstant ? Constant : [.. Constant.Union(own.Constant)],
        Widen = own.Widen ?? (Widen & own.LeftOpen),
    };
}

/// <summary>The number of basis functions along each axis, where the user fixed it.</summary>
internal sealed record BasisSizes
{
    public const string Key = "sizes";

    private const int Largest = 4096;

    [Description("The number of basis functions along x. 1 means constant.")]
    [Range(1, Largest)]
    public int? X { get; init; }

    [Description("The number of basis functions along y. 1 means constant.")]
    [Range(1, Largest)]
    public int? Y { get; init; }

    [Description("The number of basis functions along z. 1 means constant.")]
    [Range(1, Largest)]
    public int? Z { get; init; }

    [Description("The number of basis functions along t. 1 means constant.")]
    [Range(1, Largest)]
    public int? T { get; init; }

    public int? Along(string axis) => axis switch { "x" => X, "y" => Y, "z" => Z, _ => T };
}
