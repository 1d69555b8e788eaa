namespace GpIdent;

/// <summary>A quantity recorded at every point of a grid.</summary>
/// <param name="Name">Letters only, as it appears in terms.</param>
/// <param name="Values">Finite values in the order of <see cref="Grid"/>. They are never copied or changed.</param>
public sealed record Field(string Name, ReadOnlyMemory<double> Values)
{
    /// <summary>Whether the field is a known input, which appears in terms but gets no equation.</summary>
    public bool IsInput { get; init; }

    /// <summary>The ascending flat indices of values that were not measured but filled in from their neighbours.</summary>
    public ReadOnlyMemory<int> Filled { get; init; }
}

/// <summary>A derivative that the user computed. It is used untouched in place of the differentiator's.</summary>
/// <param name="Factor">Which derivative of which field this is.</param>
/// <param name="Values">Its values in the order of <see cref="Grid"/>.</param>
public sealed record SuppliedDerivative(Factor Factor, ReadOnlyMemory<double> Values);
