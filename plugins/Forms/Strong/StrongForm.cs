using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Forms.Strong;

internal sealed class StrongOptions
{
    [Description("Derivatives that together need no more megabytes than this stay in memory. Larger ones are made again when needed.")]
    [Range(0, 1_000_000)]
    public int CacheMegabytes { get; set; } = 128;
}

[Plugin(typeof(IForm), "strong", Description = "A row for each trusted grid point. The feature matrix is never stored.")]
internal sealed class StrongForm(StrongOptions options) : IForm, ITermCheck
{
    public bool Accepts(Term term, Factor leftSide) => true;

    public IReadOnlyList<Regression> Build(FormInput input, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var grid = input.Trajectory.Grid;
        var (trusted, independentShare) = (new IndexRange[grid.Rank], 1.0);
        for (var position = 0; position < grid.Rank; position++)
        {
            var (axis, range) = (grid.Axes[position], trusted[position] = input.Derivatives.Trusted(position));
            if (range.Count < 1)
            {
                throw new InputException($"Axis {axis.Name} has {axis.Count} points, but the differentiator needs at least "
                    + $"{axis.Count - range.Count + 1} to trust any. Record more points, or smooth less.");
            }

            var share = input.Derivatives.IndependentShare(position) ?? (input.Derivatives.Bandwidth(position) * axis.Step / Math.PI) ?? 1;
            independentShare *= Math.Clamp(share, 1.0 / range.Count, 1);
        }

        var factors = new FactorStore(input, new TileLayout(grid, trusted), (long)options.CacheMegabytes << 20);
        var (rows, catalog) = (MeasuredRows(input.Trajectory, factors, context), new WeightCatalog(factors.Layout));
        return [.. input.LeftSides.Select(side =>
            new StrongRegression(rows, catalog, factors.Spell(new(side)), independentShare, context))];
    }

    /// <summary>Leaves out the points that were filled in, unless that would leave under a quarter of the rows.</summary>
    private static RowSet MeasuredRows(Trajectory trajectory, FactorStore factors, RunContext context)
    {
        var all = new RowSet(factors, []);
        if (trajectory.Fields.All(field => field.Filled.IsEmpty))
        {
            return all;
        }

        var measured = new RowSet(factors, [.. trajectory.Fields.Select(field => field.Filled)]);
        if (measured.Count == all.Count || 4L * measured.Count < all.Count)
        {
            return all;
        }

        context.Record("rows", $"{measured.Count} of {all.Count}, without the points that were filled in");
        return measured;
    }
}

/// <summary>One equation on the grid's points.</summary>
/// <param name="rows">The points.</param>
/// <param name="catalog">The products of basis functions.</param>
/// <param name="response">The left-hand side, as a <see cref="Monomial"/>.</param>
/// <param name="independentShare">How many rows with independent noise one row is worth.</param>
/// <param name="context">The calling run.</param>
internal sealed class StrongRegression(
    RowSet rows, WeightCatalog catalog, string response, double independentShare, RunContext context) : Regression
{
    public WeightCatalog Catalog => catalog;

    public string Response => response;

    public double IndependentShare => independentShare;

    public RunContext Context => context;

    public override IReadOnlyList<Term> Add(IReadOnlyList<Term> terms) => rows.Factors.Add(terms);

    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights)
    {
        if (weights is { PerRow.IsEmpty: false })
        {
            throw new ArgumentException("The strong form weighs all rows alike. Use the weights that its Weigh returns.", nameof(weights));
        }

        var grid = rows.Layout.Grid;
        foreach (var group in groups)
        {
            if (group.Functions.Count != grid.Rank
                || group.Functions.Where((along, axis) => along.PointCount != grid.Axes[axis].Count).Any())
            {
                throw new ArgumentException($"The functions of {group.Term} are not sampled on the grid {grid}.", nameof(groups));
            }

            if (group.Functions.Count(along => along.IsSliced) > 1
                || ColumnLayout.SlicedAxis(group.Functions) != ColumnLayout.SlicedAxis(groups[0].Functions))
            {
                throw new InputException(
                    "With slices, every term must vary along the one sliced axis. Use another basis to keep some terms constant.");
            }
        }

        return new StrongEquations(this, rows, [.. groups], weights?.Scale ?? 1);
    }
}
