namespace GpIdent;

/// <summary>How much less than usual a differentiator is asked to smooth.</summary>
public enum Smoothing
{
    /// <summary>For products of low order, which amplify little noise.</summary>
    Light,

    /// <summary>For lone factors, whose noise the form itself filters.</summary>
    Least,
}

/// <summary>
/// The denoised derivatives of a trajectory. They are read slab by slab, so they need never be in memory together.
/// Several threads may read at once.
/// </summary>
public abstract class Derivatives
{
    /// <summary>The points along an axis at which every derivative can be trusted.</summary>
    /// <param name="axis">A position in <see cref="Grid.Axes"/>.</param>
    public abstract IndexRange Trusted(int axis);

    /// <summary>Writes a slab of one derivative. Values outside the trusted ranges are finite but may be poor.</summary>
    /// <param name="factor">One of the factors given to the differentiator.</param>
    /// <param name="slab">The points along the first axis. All other axes are written whole.</param>
    /// <param name="destination">Room for the slab, in the order of <see cref="Grid"/>.</param>
    public abstract void Read(Factor factor, IndexRange slab, Span<double> destination);

    /// <summary>Whether a factor can be read even if it was not among those given to the differentiator.</summary>
    public virtual bool Offers(Factor factor) => false;

    /// <summary>The same derivatives with less smoothing, or null if the method offers none.</summary>
    public virtual Derivatives? WithLessSmoothing(Smoothing smoothing) => null;

    /// <summary>The angular wave number above which the data hold only noise along an axis, if the method knows it.</summary>
    public virtual double? Bandwidth(int axis) => null;

    /// <summary>The share of an axis' points whose noise is still independent after smoothing, if the method knows it.</summary>
    public virtual double? IndependentShare(int axis) => null;

    /// <summary>The standard deviation of the noise in a field, if the method knows it.</summary>
    public virtual double? NoiseLevel(string field) => null;

    /// <summary>All that the method knows of the errors in a field. By default white noise of <see cref="NoiseLevel"/>.</summary>
    public virtual NoiseModel? Noise(string field) => NoiseLevel(field) is { } level ? NoiseModel.White(level) : null;

    /// <summary>
    /// The covariance of the noise left in two factors, at each point in space, if the method knows it.
    /// It is what noise adds on average to their product.
    /// </summary>
    public virtual double[]? NoiseCovariance(Factor factor, Factor other) => null;
}
