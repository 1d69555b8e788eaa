using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Forms;

internal sealed record WeakOptions
{
    [Description("The most test functions to use as rows.")]
    [Range(200, 100_000)]
    public int MaxRows { get; init; } = 2000;

    [Description("The ratio of power to noise from which a test function and its neighbours become rows.")]
    [Range(0.0, 1e12)]
    public double RowSignal { get; init; } = 4;

    [Description("The least noise to assume, in percent of each field's standard deviation. Even clean data carry a solver's error.")]
    [Range(1e-8, 100.0)]
    public double NoiseFloor { get; init; } = 1;
}

/// <summary>Projects each equation on test functions, and weights each row by the noise that reaches it.</summary>
[Plugin(typeof(IForm), "weak", Description = "A row for each test function on which the data stand above the noise.")]
internal sealed class WeakForm(WeakOptions options) : IForm, IPipelineCheck, ITermCheck
{
    private const int FewestPoints = 5;

    // Vanishing more steeply than this wastes the data near open ends.
    private const int SteepestVanishing = 3;

    public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced
        ? ["The weak form's rows span whole axes, so it cannot fit a coefficient per grid line. "
            + "Set form.name=strong, or choose another basis."]
        : [];

    public bool Accepts(Term term, Factor leftSide) => true;

    public IReadOnlyList<Regression> Build(FormInput input, RunContext context)
    {
        var (trajectory, grid) = (input.Trajectory, input.Trajectory.Grid);
        Factor[] factors = [.. input.Terms.SelectMany(term => term.Factors).Distinct()];
        var least = input.Derivatives.WithLessSmoothing(Smoothing.Least);
        var tests = Enumerable.Range(0, grid.Rank).Select(axis => Tests(input, factors, axis, (least ?? input.Derivatives).Trusted(axis)))
            .ToArray();
        var spreads = trajectory.Fields.ToDictionary(field => field.Name, field => NoiseEstimate.Spread(field, context));
        var measured = trajectory.Fields.ToDictionary(field => field.Name, field =>
            input.Derivatives.Noise(field.Name) ?? NoiseLearner.Learn(grid, field, spreads[field.Name]));
        var noise = measured.ToDictionary(entry => entry.Key, entry =>
            entry.Value.AtLeast(Math.Max(options.NoiseFloor / 100 * spreads[entry.Key], 1e-100)));

        context.Progress?.Report("projecting on test functions");
        var rows = RowSet.Choose(input, tests, noise, options, context);
        context.Record("form.maxRows", $"{rows.Count} rows used");

        // A time derivative moves onto the test function where the data may stay unsmoothed. Any other is used as it is given.
        bool IsMoved(Factor leftSide) => least is not null && leftSide.OrderAlong(grid.Time) > 0
            && trajectory.Supplied.All(supplied => supplied.Factor != leftSide);
        Term[] gathered =
            [.. input.Terms.Union(input.LeftSides.Where(leftSide => !IsMoved(leftSide)).Select(leftSide => new Term(leftSide)))];
        var system = new WeakSystem(input, gathered, tests, rows, noise, context);
        return [.. input.LeftSides.Select(leftSide =>
        {
            var rate = tests[^1].Integrals(rows.Counts[^1], leftSide.OrderAlong(grid.Time));
            var (variance, inSpace) =
                (system.Variances[leftSide.Field].Against(rate), new RowSymbols(tests, rows).InSpace(leftSide).Values);
            Vectors.Multiply(variance, Array.ConvertAll(inSpace, gain => gain * gain), variance);
            var response = IsMoved(leftSide)
                ? Project(trajectory[leftSide.Field], tests, rate, rows, context)
                : system.Columns.Of(new(new Term(leftSide), [.. grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))]))[0];
            return new WeakRegression(system, leftSide, response, variance,
                measured[leftSide.Field].Variance / noise[leftSide.Field].Variance);
        })];
    }

    private static TestFunctions Tests(FormInput input, Factor[] factors, int axis, IndexRange trusted)
    {
        var along = input.Trajectory.Grid.Axes[axis];
        if (trusted.Count < FewestPoints && along is not { IsTime: true, Count: 1 })
        {
            throw new InputException($"Axis {along.Name} has {along.Count} points, of which {Math.Max(trusted.Count, 0)} can be trusted, "
                + $"and the minimum is {FewestPoints}. Record more of it, or smooth over a shorter window.");
        }

        var order = factors.Concat(input.LeftSides).Max(factor => factor.OrderAlong(along));
        return new(along, trusted, Math.Clamp(order, 1, SteepestVanishing));
    }

    private static double[] Project(Field field, TestFunctions[] tests, AxisMatrix rate, RowSet rows, RunContext context)
    {
        AxisMatrix[] integrals = [.. tests[..^1].Select((along, axis) => along.Integrals(rows.Counts[axis])), rate];
        var all = RowSet.Project(field.Values, [.. tests.Select(along => along.Axis.Count)], integrals, context);
        return [.. Enumerable.Range(0, rows.Count).Select(row => all[rows.Place(row)])];
    }
}
