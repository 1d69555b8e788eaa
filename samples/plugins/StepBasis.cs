using GpIdent;

namespace SamplePlugins;

[Plugin(typeof(IBasis), "steps", Description = "Coefficients that are constant on equal stretches, as in layered media.")]
public sealed class StepBasis : IBasis
{
    public IReadOnlyList<int> Sizes(Axis axis) => [.. Enumerable.Range(1, Math.Clamp(axis.Count / 3, 1, 16))];

    public AxisFunctions Sample(Axis axis, int size)
    {
        if (size > axis.Count)
        {
            throw new InputException($"basis.sizes.{axis.Name} is {size}. Use at most {axis.Count}, one step a point.");
        }

        var samples = new double[size * axis.Count];
        for (var point = 0; point < axis.Count; point++)
        {
            var step = point * size / axis.Count;
            samples[(step * axis.Count) + point] = 1;
        }

        return new AxisFunctions(size, samples);
    }
}
