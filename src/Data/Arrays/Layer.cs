namespace GpIdent.Data;

/// <summary>A real array on the grid, between the file and the trajectory. It owns its values, and repairs change them in place.</summary>
internal sealed class Layer(Variable variable, Part part, double[] values)
{
    public Variable Variable { get; } = variable;

    public Part Part { get; } = part;

    public double[] Values { get; set; } = values;

    public bool IsHalfOfComplex { get; init; }

    public bool IsInput { get; set; }

    /// <summary>Its name in equations.</summary>
    public string Name { get; set; } = "";

    /// <summary>Which derivative it is, if it is not a field.</summary>
    public Factor? Derivative { get; set; }

    /// <summary>The ascending indices of the values that were not measured, which a grid fills in.</summary>
    public int[] Filled { get; set; } = [];

    /// <summary>Those among <see cref="Filled"/> that held a spike.</summary>
    public int[] Spikes { get; set; } = [];

    public List<Marker> Markers { get; set; } = [];

    public RobustScales Scales { get; set; }

    /// <summary>Where in the file it comes from.</summary>
    public string Source => IsHalfOfComplex ? $"{(Part == Part.Real ? "Re" : "Im")} {Variable.Name}" : Variable.Name;

    /// <summary>A copy with other values.</summary>
    public Layer With(double[] values)
    {
        var copy = (Layer)MemberwiseClone();
        copy.Values = values;
        return copy;
    }
}
