using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Differentiation;

internal sealed class SddOptions
{
    [Description("The Savitzky-Golay window in points, an odd number. 0 means no smoothing.")]
    [Range(0, 501)]
    public int Window { get; set; } = 9;

    [Description("The degree of the filter's polynomial.")]
    [Range(0, 10)]
    public int Degree { get; set; } = 2;
}

/// <summary>With a smoother S and the five-point difference D, a derivative of order n is (SD)ⁿS. In time the last S is left out.</summary>
[Plugin(typeof(IDifferentiator), "sdd",
    Description = "Successively denoised differentiation: Savitzky-Golay smoothing between differences.")]
internal sealed class SddDifferentiator : IDifferentiator
{
    private const int DifferenceReach = 2;

    private readonly int window;
    private readonly int degree;

    public SddDifferentiator(SddOptions options)
    {
        (window, degree) = (options.Window, options.Degree);
        if (window != 0 && (window % 2 == 0 || window <= degree))
        {
            throw new InputException(
                $"differentiator.window is {window}. Use an odd number above differentiator.degree ({degree}), or 0 for no smoothing.");
        }
    }

    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return new FilteredDerivatives(trajectory, factors, Scheme);
    }

    private AxisScheme Scheme(Axis axis, int highest)
    {
        var smoothings = axis.IsTime ? Math.Max(highest, 1) : highest + 1;
        var reach = (smoothings * (window / 2)) + (highest * DifferenceReach);
        var margin = axis.IsPeriodic ? 0 : axis.IsTime && highest > 0 ? Math.Max(reach, window) : reach;
        var widest = Math.Max(window, highest > 0 ? (2 * DifferenceReach) + 1 : 1);
        AxisScheme.RequirePoints(axis, Math.Max(widest, (2 * margin) + 1), $"sdd with window {window}", "differentiator.window");

        var smooth = window == 0 ? AxisFilter.Identity(axis) : AxisFilter.Fitted(axis, window, degree, 0);
        var filters = new AxisFilter[highest + 1];
        var smoothed = filters[0] = smooth;
        for (var order = 1; order <= highest; order++)
        {
            var differenced = smoothed.Then(AxisFilter.Difference(axis, 1, 2 * DifferenceReach));
            smoothed = differenced.Then(smooth);
            filters[order] = axis.IsTime ? differenced : smoothed;
        }

        return new(filters, margin);
    }
}
