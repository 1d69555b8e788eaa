namespace GpIdent.Simulation;

/// <summary>How a variable behaves at an end of an open axis.</summary>
internal enum EndKind
{
    /// <summary>Nothing is known, so a strip of points follows given values. That holds for all variables at an end or for none.</summary>
    Followed,

    /// <summary>The last point takes given values, and the variable is odd about them.</summary>
    Fixed,

    /// <summary>The variable is even about the end, so it has no slope there.</summary>
    NoFlux,

    /// <summary>The centre of a polar grid, beyond which lie the values at the opposite angle.</summary>
    Pole,
}

/// <summary>The condition on one variable at one end of an axis.</summary>
/// <param name="Kind">Which condition.</param>
/// <param name="Values">What followed and fixed points take.</param>
/// <param name="IsHalfStepOut">Whether the wall or the centre lies half a step beyond the last point, as on a grid of cells.</param>
internal sealed record End(EndKind Kind, Profile? Values = null, bool IsHalfStepOut = false)
{
    /// <summary>The end of a radius that is the axis or the centre, or null if it starts further out.</summary>
    public static End? AtCentre(Geometry geometry, Axis radius) =>
        geometry != Geometry.Flat && 2 * radius.Start / radius.Step is var halves
        && (Math.Abs(halves) < 2 * SpaceGrid.Rounding || Math.Abs(halves - 1) < 0.02)
            ? new(geometry == Geometry.Polar ? EndKind.Pole : EndKind.NoFlux, IsHalfStepOut: halves > 0.5)
            : null;

    /// <summary>Whether an angle goes all the way round, as it must about a pole.</summary>
    public static bool IsFullTurn(Axis angle) => angle.IsPeriodic && Math.Abs(angle.Length - (2 * Math.PI)) < 0.1 * angle.Step;

    /// <summary>How many points take <see cref="Values"/>, under stencils that span so many on each side.</summary>
    public int GivenPoints(int reach) => Kind switch { EndKind.Followed => reach, EndKind.Fixed => 1, _ => 0 };

    /// <summary>How far inside the end lies the mirror image of a point that is so far outside.</summary>
    public int Mirror(int outside) => outside - (IsHalfStepOut ? 1 : 0);
}

/// <summary>The conditions on one variable at both ends of an axis. A periodic axis ignores them.</summary>
internal sealed record Ends(End Low, End High)
{
    /// <summary>Ends that both follow some values.</summary>
    public static Ends Following(Profile? values) => new(new(EndKind.Followed, values), new(EndKind.Followed, values));

    /// <summary>The same kinds of ends with other values.</summary>
    public Ends With(Profile values) => new(Low with { Values = values }, High with { Values = values });
}
