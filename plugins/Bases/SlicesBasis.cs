using System.ComponentModel;

namespace GpIdent.Plugins.Bases;

internal sealed class SlicesOptions
{
    [Description("The axis along which the coefficients vary: x, y, z or t.")]
    public string Along { get; set; } = "t";
}

[Plugin(typeof(IBasis), "slices", Description = "A separate coefficient on each grid line of one axis, constant along the others.")]
internal sealed class SlicesBasis(SlicesOptions options) : ISlicedBasis
{
    public string Along { get; } = options.Along is "x" or "y" or "z" or "t"
        ? options.Along
        : throw new InputException($"along is \"{options.Along}\", which is no axis. Use x, y, z or t.");

    public IReadOnlyList<int> Sizes(Axis axis) => [axis.Name == Along ? axis.Count : 1];

    public AxisFunctions Sample(Axis axis, int size)
    {
        if (size == 1)
        {
            return AxisFunctions.Constant(axis.Count);
        }

        return axis.Name == Along && size == axis.Count
            ? AxisFunctions.Slices(axis.Count)
            : throw new InputException(
                $"Slices along {Along} cannot have size {size} along {axis.Name}: the grid sets their sizes. Leave out basis.sizes.");
    }
}
