using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;

namespace SamplePlugins;

public sealed class ElbowOptions
{
    [Description("By what factor a further term must shrink what a law leaves unexplained.")]
    [Range(1.0, 100.0)]
    public double Gain { get; set; } = 1.2;
}

[Plugin(typeof(ILawSelector), "elbow", Description = "The law after which a further term gains too little.")]
public sealed class ElbowSelector(ElbowOptions options) : ILawSelector
{
    // The host calls a lead of less than 12 ambiguous, which on this scale is a difference of 12% in what is left.
    private const double Scale = 100;

    public IReadOnlyList<double> Score(IReadOnlyList<FittedLaw> laws, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        double Of(Rung equation) => Math.Log(Math.Max(equation.Unexplained, 1e-12)) + (equation.Terms.Count * Math.Log(options.Gain));
        return [.. laws.Select(law => Scale * law.Equations.Sum(Of))];
    }
}
