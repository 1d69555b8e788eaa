namespace GpIdent;

/// <summary>One equation's rows, as a form made them. Several threads may use it at once.</summary>
public abstract class Regression
{
    /// <summary>The least-squares problem of some groups. A term may appear in more than one.</summary>
    /// <param name="groups">The groups, whose terms are in the form's dictionary.</param>
    /// <param name="weights">Weights from <see cref="Weigh"/>, or null for the form's own.</param>
    public abstract NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights);

    /// <summary>Weights under which a model's squared residual is a χ², and how well the model then fits.</summary>
    /// <remarks>The default suits a form that knows nothing of the noise: it takes the residual for the noise.</remarks>
    public virtual RowWeights Weigh(IReadOnlyList<FittedGroup> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        var equations = Assemble([.. model.Select(part => part.Group)], null);
        var residual = equations.SquaredResidual([.. model.Select(part => part.Weights)]);
        var variance = Math.Max(residual, (1e-14 * equations.Energy) + double.Epsilon) / equations.IndependentRows;
        return new RowWeights
        {
            Scale = 1 / Math.Sqrt(variance),
            Deviance = equations.IndependentRows * (1 + Math.Log(variance)),
        };
    }

    /// <summary>
    /// The covariance that the data's noise gives to the moments Aᵀy of a model's columns, row-major,
    /// or null if rows are independent, when it equals the weighted Gram matrix.
    /// </summary>
    public virtual double[]? MomentCovariance(IReadOnlyList<FittedGroup> model, RowWeights weights) => null;

    /// <summary>
    /// The expected value of Aᵀ(y − Ac) at the true weights c, or null if it is zero. Noise in the features
    /// makes it differ from zero, which shrinks a plain least-squares fit.
    /// </summary>
    public virtual double[]? MomentBias(IReadOnlyList<FittedGroup> model, RowWeights weights) => null;

    /// <summary>
    /// Makes further terms ready to be assembled on the same rows, and returns those that now can be. By default none can.
    /// The host needs this to widen a dictionary and to fit capitals, and never calls it while the rows are in other use.
    /// </summary>
    public virtual IReadOnlyList<Term> Add(IReadOnlyList<Term> terms) => [];
}

/// <summary>One over the noise in each row under some model. Row <c>r</c> is multiplied by <c>Scale * PerRow[r]</c>.</summary>
public sealed class RowWeights
{
    /// <summary>A factor common to all rows.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>A factor for each row. Empty if all rows are alike.</summary>
    public ReadOnlyMemory<double> PerRow { get; init; }

    /// <summary>Minus twice the model's log-likelihood, up to a constant that all models share.</summary>
    public double Deviance { get; init; }

    /// <summary>The squared residual over what noise alone would give, or null if the form does not know the noise.</summary>
    public double? Misfit { get; init; }
}
