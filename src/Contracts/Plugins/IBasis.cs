namespace GpIdent;

/// <summary>Functions along one axis, from which varying coefficients are built as tensor products.</summary>
public interface IBasis
{
    /// <summary>
    /// The sizes worth trying on an axis, ascending. The first is used where the configuration gives none,
    /// and a selector that tunes sizes may go up to the last.
    /// </summary>
    IReadOnlyList<int> Sizes(Axis axis);

    /// <summary>Samples the functions at the axis' points. Their span holds the constants, and size 1 is the constant 1.</summary>
    /// <exception cref="InputException">The basis has no such size on this axis.</exception>
    AxisFunctions Sample(Axis axis, int size);
}

/// <summary>A basis that gives <see cref="AxisFunctions.Slices"/> along one axis, which makes the system block diagonal.</summary>
public interface ISlicedBasis : IBasis
{
    /// <summary>The name of the sliced axis.</summary>
    string Along { get; }
}
