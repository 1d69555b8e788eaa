namespace GpIdent.Plugins.Forms;

/// <summary>What the equations of one trajectory share: the columns of the terms so far, and the noise that these carry.</summary>
internal sealed class WeakSystem
{
    private readonly Derivatives derivatives;
    private readonly TestFunctions[] tests;
    private readonly RowSet rows;
    private readonly CoarseQuadrature[] quadrature;
    private readonly SampledFactors samples;

    public WeakSystem(
        FormInput input, Term[] terms, TestFunctions[] tests, RowSet rows, Dictionary<string, NoiseModel> noise, RunContext context)
    {
        (derivatives, this.tests, this.rows, Context) = (input.Derivatives, tests, rows, context);

        // The half waves that a coefficient may add to a test function's. Each one costs more with every further axis.
        var variation = tests.Length == 2 ? 32 : tests.Length == 3 ? 22 : 12;
        quadrature = [.. tests.Select((along, axis) => new CoarseQuadrature(along, rows.Counts[axis] + variation))];
        int[][] points = [.. tests.Select((along, axis) => SampledFactors.Thin(along.Trusted, (int)(1.5 * rows.Counts[axis]) + 8))];
        (samples, Columns) = (new(input.Trajectory.Grid, points, []), new(rows, quadrature));
        Gather(terms, input.Terms.SelectMany(term => term.Factors).Union(
            noise.Where(entry => !entry.Value.IsEven || entry.Value.Gains + entry.Value.Offsets > 0)
                .Select(entry => new Factor(entry.Key))));
        Variances = noise.ToDictionary(entry => entry.Key, entry => new RowVariances(tests, rows, entry.Key, entry.Value, samples));
        (Noise, Influence) = (new(tests, rows, samples, Variances), new(tests, rows, samples, Variances));
    }

    public ColumnCache Columns { get; }

    /// <summary>By field, what its noise gives to each row.</summary>
    public Dictionary<string, RowVariances> Variances { get; }

    public RowNoise Noise { get; private set; }

    public NoiseInfluence Influence { get; }

    public RunContext Context { get; }

    /// <summary>Gathers those of some terms whose factors can be read, and returns them.</summary>
    public Term[] Add(IReadOnlyList<Term> terms)
    {
        Term[] readable = [.. terms.Where(term => term.Factors.Except(samples.Factors).All(derivatives.Offers))];
        Term[] fresh = [.. readable.Distinct().Where(term => !Columns.Has(term))];
        Factor[] factors = [.. readable.SelectMany(term => term.Factors).Except(samples.Factors)];
        Gather(fresh, factors);
        Noise = factors.Length == 0 ? Noise : new(tests, rows, samples, Variances);
        return readable;
    }

    private void Gather(Term[] terms, IEnumerable<Factor> factors)
    {
        var more = new SampledFactors(samples.Grid, samples.Points, factors);
        foreach (var (term, feature) in FeaturePass.Run(derivatives, terms, quadrature, more, Context))
        {
            Columns.Add(term, feature);
        }

        samples.Include(more);
    }
}
