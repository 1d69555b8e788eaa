using GpIdent.Host;
using GpIdent.Numerics;

namespace GpIdent.Conformance;

internal sealed class BasisTrial(IBasis basis) : Trial
{
    private const double Tolerance = 0.1;

    private static readonly Axis[] Axes = [Waves.Ring.Axes[0], Waves.Segment.Axes[0], Waves.Ring.Time];

    public override IReadOnlyList<string> Cases { get; } = ["a periodic axis", "an open axis", "the time axis"];

    public override bool IsCancellable => false;

    public override Setup Prepare(int scenario)
    {
        // An axis is immutable. What a basis can spoil is the functions that it gave out before, which callers keep.
        var axis = Axes[scenario];
        var earlier = new Lazy<AxisFunctions>(() => basis.Sample(axis, basis.Sizes(axis)[^1]));
        return new Setup(() => NumbersOf(earlier.Value), _ =>
        {
            var sizes = basis.Sizes(axis);
            return new Answer(() => JudgeShapes(axis, sizes), () => JudgeSpan(axis, sizes), () =>
                [.. sizes, .. Some(sizes).Reverse().SelectMany(size => NumbersOf(basis.Sample(axis, size)))]);
        });
    }

    private static IEnumerable<int> Some(IReadOnlyList<int> sizes) => sizes.Take(8).Union(sizes.TakeLast(2));

    private static double[] NumbersOf(AxisFunctions functions) =>
        [.. Enumerable.Range(0, functions.Size).SelectMany(function => functions[function].ToArray())];

    private static double Miss(AxisFunctions functions, double[] curve) =>
        Math.Sqrt(
            new ScaledSystem(new DenseNormalEquations([NumbersOf(functions)], curve), new RunContext { MaxThreads = 1 }).Fit([0]).Residual);

    private string? JudgeShapes(Axis axis, IReadOnlyList<int> sizes)
    {
        var breach = Answers.CheckSizes(sizes, axis)
            ?? Some(sizes).Union([1]).Select(size => Answers.CheckFunctions(basis.Sample(axis, size), axis, size))
                .FirstOrDefault(found => found is not null);
        return breach is not null ? $"it returned {breach}"
            : NumbersOf(basis.Sample(axis, 1)).Any(value => Math.Abs(value - 1) > 1e-12) ? "size 1 is not the constant 1"
            : null;
    }

    private string? JudgeSpan(Axis axis, IReadOnlyList<int> sizes)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, axis.Count)];
        if (Some(sizes).FirstOrDefault(size => !(Miss(basis.Sample(axis, size), ones) < 1e-3)) is > 0 and var lacking)
        {
            return $"its {lacking} functions cannot make a constant";
        }

        var curve = Array.ConvertAll(axis.Coordinates(), at => 1 + (0.5 * Math.Cos(2 * Math.PI * (at - axis.Start) / axis.Length)));
        return sizes[^1] == 1 || Miss(basis.Sample(axis, sizes[^1]), curve) < Tolerance
            ? null
            : $"its largest size, {sizes[^1]}, misses one smooth wave by more than 10%";
    }
}
