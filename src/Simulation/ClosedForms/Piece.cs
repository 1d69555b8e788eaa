namespace GpIdent.Simulation;

/// <summary>The functions of one position s from which closed forms are built. The first four are the powers of s.</summary>
internal enum Shape
{
    Constant,
    Linear,
    Square,
    Cube,

    /// <summary>1 / (s − shift), where the shift is the place of the coordinate's zero.</summary>
    Reciprocal,

    /// <summary>exp(rate·s)</summary>
    Exponential,

    /// <summary>sin(rate·s + shift)</summary>
    Sine,

    /// <summary>tanh(rate·(s − shift))</summary>
    Step,

    /// <summary>exp(−rate·(s − shift)²)</summary>
    Bump,
}

/// <summary>The numbers of a piece.</summary>
internal enum Slot
{
    Amplitude,
    Rate,
    Shift,
}

/// <summary>A number of a closed form, in the units of <see cref="CoefficientSamples"/>.</summary>
/// <param name="Value">Its value.</param>
/// <param name="IsFree">Whether a fit may change it.</param>
/// <param name="PiOver">If it is written as a multiple of pi, the denominator of that multiple; otherwise 0.</param>
internal readonly record struct Parameter(double Value, bool IsFree = true, int PiOver = 0)
{
    /// <summary>Whether it drops out of the formula.</summary>
    public bool IsZero => !IsFree && Value == 0;
}

/// <summary>A multiple of one shape along one axis.</summary>
/// <param name="Axis">A position in <see cref="CoefficientSamples.Axes"/>, or -1 for the constant that is added to everything.</param>
/// <param name="Shape">The shape.</param>
/// <param name="Amplitude">Its multiple.</param>
/// <param name="Rate">See <see cref="Simulation.Shape"/>.</param>
/// <param name="Shift">See <see cref="Simulation.Shape"/>.</param>
internal readonly record struct Piece(int Axis, Shape Shape, Parameter Amplitude, Parameter Rate = default, Parameter Shift = default)
{
    public Parameter this[Slot slot] => slot == Slot.Amplitude ? Amplitude : slot == Slot.Rate ? Rate : Shift;

    public Piece With(Slot slot, Parameter value) => slot switch
    {
        Slot.Amplitude => this with { Amplitude = value },
        Slot.Rate => this with { Rate = value },
        _ => this with { Shift = value },
    };

    public Piece Times(double factor) => this with { Amplitude = Amplitude with { Value = factor * Amplitude.Value } };

    /// <summary>Adds the piece's values at some positions to a curve.</summary>
    public void AddTo(Span<double> curve, double[] positions)
    {
        var (rate, shift) = (Rate.Value, Shift.Value);
        for (var i = 0; i < positions.Length; i++)
        {
            var s = positions[i];
            curve[i] += Amplitude.Value * Shape switch
            {
                Shape.Constant => 1,
                Shape.Linear => s,
                Shape.Square => s * s,
                Shape.Cube => s * s * s,
                Shape.Reciprocal => 1 / (s - shift),
                Shape.Exponential => Math.Exp(rate * s),
                Shape.Sine => Math.Sin((rate * s) + shift),
                Shape.Step => Math.Tanh(rate * (s - shift)),
                _ => Math.Exp(-rate * (s - shift) * (s - shift)),
            };
        }
    }
}
