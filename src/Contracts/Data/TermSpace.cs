namespace GpIdent;

/// <summary>What the space axes measure.</summary>
public enum Geometry
{
    /// <summary>Lengths along straight axes.</summary>
    Flat,

    /// <summary>The one space axis is the distance from a line.</summary>
    Cylindrical,

    /// <summary>The one space axis is the distance from a point.</summary>
    Spherical,

    /// <summary>The two space axes are a radius and an angle in radians.</summary>
    Polar,
}

/// <summary>What gives a term its meaning: the axes that <c>lap</c> sums over, and the names that are fields and so no constants.</summary>
/// <param name="Axes">The names of the axes, a radius first.</param>
/// <param name="Fields">The names of all fields, inputs included.</param>
/// <param name="Geometry">What the axes measure.</param>
public sealed record TermSpace(IReadOnlyList<string> Axes, IReadOnlyList<string> Fields, Geometry Geometry = Geometry.Flat);

/// <summary>One monomial of a sum.</summary>
/// <param name="Multiple">The number before it.</param>
/// <param name="Term">The monomial.</param>
public sealed record Summand(double Multiple, Term Term);

/// <summary>A part of a term whose coefficient c stands inside a derivative, as in (c·u_x)_x.</summary>
/// <param name="Axis">The axis of that derivative.</param>
/// <param name="Carried">What c multiplies inside it. The equation gains this times the slope of c along the axis.</param>
public sealed record TermFlux(string Axis, Term Carried);
