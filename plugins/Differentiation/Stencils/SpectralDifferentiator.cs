using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using MathNet.Numerics;

namespace GpIdent.Plugins.Differentiation;

internal sealed class SpectralOptions
{
    [Description("The share of the Fourier modes that is kept along a periodic axis, from the lowest.")]
    [Range(0.001, 1.0)]
    public double Cutoff { get; set; } = 1;

    [Description("The accuracy of the finite differences used along time and other open axes.")]
    [AllowedValues(2, 4, 6, 8, 10)]
    public int Accuracy { get; set; } = 6;
}

/// <summary>Applies the Fourier derivative as a convolution, so that a slab can be made without transforming the whole field.</summary>
[Plugin(typeof(IDifferentiator), "spectral", Description = "Fourier derivatives along periodic axes, finite differences along open ones.")]
internal sealed class SpectralDifferentiator(SpectralOptions options) : IDifferentiator
{
    /// <summary>On a longer axis the cut-off is rounded, which makes the stencil fall below rounding error within this reach.</summary>
    private const int MostReach = 256;

    /// <summary>erfc of this is under 1e-14.</summary>
    private const double Tail = 5.5;

    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return new FilteredDerivatives(trajectory, factors, (axis, highest) => axis.IsPeriodic
            ? new([.. Enumerable.Range(0, highest + 1).Select(order => Fourier(axis, order))], 0)
            : AxisScheme.Differences(axis, highest, options.Accuracy, "spectral"));
    }

    private AxisFilter Fourier(Axis axis, int order)
    {
        if (order == 0 && options.Cutoff >= 1)
        {
            return AxisFilter.Identity(axis);
        }

        // A stencil that fades out is the same on every long axis, so a shorter period gives its taps.
        var reach = Math.Min(axis.Count / 2, MostReach);
        var period = Math.Min(axis.Count, 4 * MostReach);
        var taps = new double[(2 * reach) + 1];
        for (var mode = 0; 2 * mode <= period; mode++)
        {
            var share = 2.0 * mode / period;
            var gain = (mode == 0 || 2 * mode == period ? 1 : 2) * Kept(share, axis.Count)
                * Math.Pow(Math.PI * share / axis.Step, order) / period;
            for (var offset = -reach; offset <= reach && gain != 0; offset++)
            {
                taps[reach + offset] += gain * double.CosPi((order / 2.0) - (2.0 * (mode * offset % period) / period));
            }
        }

        if (2 * reach == axis.Count)
        {
            // The two ends of the stencil are the same point.
            (taps[0], taps[^1]) = (taps[0] / 2, taps[^1] / 2);
        }

        return AxisFilter.Wrapped(axis, taps);
    }

    private double Kept(double share, int count)
    {
        if (count / 2 <= MostReach)
        {
            return share <= options.Cutoff + 1e-12 ? 1 : 0;
        }

        const double Width = 2 * Tail / (MostReach * Math.PI);
        var edge = Math.Clamp(options.Cutoff, Tail * Width, 1 - (Tail * Width));
        return SpecialFunctions.Erfc((share - edge) / Width) / 2;
    }
}
