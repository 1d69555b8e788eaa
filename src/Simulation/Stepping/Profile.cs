namespace GpIdent.Simulation;

/// <summary>A known function of space and time: a coefficient, an input field or boundary values. It serves one thread.</summary>
internal abstract class Profile
{
    /// <summary>Whether it can change abruptly at a time that is not known beforehand.</summary>
    public virtual bool MayJump => false;

    /// <summary>A profile that never changes: a value for each point of space, or one for all.</summary>
    public static Profile Of(params double[] values) => new Steady(values);

    /// <summary>The value at each point of space, or one value if it is the same everywhere. It lasts until the next call.</summary>
    public abstract ReadOnlySpan<double> At(double time);

    /// <summary>Writes the value at each point of space.</summary>
    public void Write(double time, Span<double> destination)
    {
        var values = At(time);
        if (values.Length == 1)
        {
            destination.Fill(values[0]);
        }
        else
        {
            values.CopyTo(destination);
        }
    }

    private sealed class Steady(double[] values) : Profile
    {
        public override ReadOnlySpan<double> At(double time) => values;
    }
}
