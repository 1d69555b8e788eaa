using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Differentiation;

internal sealed class FiniteDifferenceOptions
{
    [Description("The power of the step at which the error falls.")]
    [AllowedValues(2, 4, 6, 8, 10)]
    public int Accuracy { get; set; } = 4;
}

[Plugin(typeof(IDifferentiator), "finite-difference", Description = "Central differences with no smoothing, for clean data.")]
internal sealed class FiniteDifferentiator(FiniteDifferenceOptions options) : IDifferentiator
{
    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return new FilteredDerivatives(
            trajectory, factors, (axis, highest) => AxisScheme.Differences(axis, highest, options.Accuracy, "finite-difference"));
    }
}
