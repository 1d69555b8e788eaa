namespace GpIdent.Plugins.Solvers;

/// <summary>Minimises ½‖y − Ax‖² + λ·Σ‖x_g‖, starting each penalty λ from the last one's answer.</summary>
/// <remarks>
/// Terms are so collinear that descent on x takes thousands of steps. But λ‖x_g‖ is the minimum over d_g ≥ 0 of
/// ‖x_g‖²/2d_g + λ²d_g/2, and for fixed d the best x is a ridge fit. That leaves a smooth convex function of one number
/// per group, f(d) = (λ²·Σd_g − xᵀAᵀy)/2, which a few projected Newton steps minimise. With c = Aᵀ(y − Ax), x_g = d_g·c_g
/// and ∂f/∂d_g = (λ² − ‖c_g‖²)/2.
/// </remarks>
internal sealed class GroupLasso
{
    private const int MostIterations = 100;
    private const int MostHalvings = 25;
    private const int MostNewcomers = 8;

    private readonly PathSystem system;
    private readonly double[] moments;
    private readonly RunContext context;
    private readonly int[] allGroups;
    private readonly int[] allColumns;
    private Point current;
    private double lastPenalty;

    public GroupLasso(PathSystem system, double[] moments, RunContext context)
    {
        (this.system, this.moments, this.context) = (system, moments, context);
        allGroups = [.. Enumerable.Range(0, system.GroupCount)];
        allColumns = system.ColumnsOf(allGroups);
        current = Evaluate(new double[system.GroupCount]);
        lastPenalty = EmptyingPenalty = Pulls(Correlate(current)).DefaultIfEmpty().Max();
    }

    /// <summary>The smallest penalty that leaves no group.</summary>
    public double EmptyingPenalty { get; }

    public LassoSolution Solve(double penalty, double tolerance)
    {
        // The weights change little between penalties, and d_g = ‖x_g‖/λ.
        current = Evaluate([.. current.Freedom.Select(freedom => freedom * lastPenalty / penalty)]);
        lastPenalty = penalty;
        for (var iteration = 0; ; iteration++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var correlation = Correlate(current);
            var pulls = Pulls(correlation);
            int[] newcomers =
            [
                .. allGroups.Where(group => current.Freedom[group] == 0 && pulls[group] > penalty * (1 + tolerance))
                    .OrderByDescending(group => pulls[group])
                    .Take(MostNewcomers),
            ];
            var converged = newcomers.Length == 0 && current.Support.All(group => Math.Abs(pulls[group] - penalty) <= tolerance * penalty);
            if (converged || iteration == MostIterations
                || !TryStep([.. current.Support.Concat(newcomers).Order()], correlation, pulls, penalty))
            {
                return new LassoSolution(current.Support, current.Weights, iteration, converged);
            }
        }
    }

    private bool TryStep(int[] working, double[] correlation, double[] pulls, double penalty)
    {
        double[] gradient = [.. working.Select(group => (penalty - pulls[group]) * (penalty + pulls[group]) / 2)];
        double[] start = [.. working.Select(group => current.Freedom[group])];
        var step = BoundedQuadratic.Step(Hessian(working, correlation), gradient, start);
        var slope = Vectors.Dot(gradient, step);
        var length = 1.0;
        for (var halvings = 0; halvings < MostHalvings && slope < 0; halvings++, length /= 2)
        {
            var freedom = new double[system.GroupCount];
            for (var i = 0; i < working.Length; i++)
            {
                freedom[working[i]] = Math.Max(0, start[i] + (length * step[i]));
            }

            // Near the minimum the gain is lost in the rounding of f, and there the full step is the right one.
            var trial = Evaluate(freedom);
            if (trial.Objective(penalty) <= current.Objective(penalty) + (1e-4 * length * slope) + (1e-13 * current.Explained))
            {
                current = trial;
                return true;
            }
        }

        return false;
    }

    /// <summary>The ridge fit x = S·(S·G·S + I)⁻¹·S·Aᵀy with S = √d, a form that stays finite as d goes to 0.</summary>
    private Point Evaluate(double[] freedom)
    {
        int[] support = [.. allGroups.Where(group => freedom[group] > 0)];
        var (columns, scales) = (system.ColumnsOf(support), ScalesOf(support, freedom));
        var factor = system.Gram.Factor(columns, scales, 1);
        var weights = system.Restrict(moments, support);
        ScaleColumns(weights, scales);
        factor.Solve(weights);
        ScaleColumns(weights, scales);
        return new Point(freedom, support, weights, factor, Vectors.Dot(weights, system.Restrict(moments, support)));
    }

    private double[] Correlate(Point point)
    {
        var correlation = new double[moments.Length];
        system.Gram.Multiply(allColumns, system.ColumnsOf(point.Support), point.Weights, correlation);
        Vectors.Scale(correlation, -1);
        Vectors.AddScaled(moments, 1, correlation);
        return correlation;
    }

    private double[] Pulls(double[] correlation) =>
        [.. allGroups.Select(group => Math.Sqrt(Vectors.Dot(system.Part(correlation, group), system.Part(correlation, group))))];

    /// <summary>CᵀGC − WᵀW, where column g of C holds c_g alone and W = L⁻¹·S·G·C for the current factor L.</summary>
    private double[] Hessian(int[] working, double[] correlation)
    {
        var (count, scales, rows) = (working.Length, ScalesOf(current.Support, current.Freedom), system.ColumnsOf(working));
        var length = current.Weights.Length;
        var (hessian, whitened) = (new double[count * count], new double[count * length]);
        var product = new double[rows.Length * system.Gram.Stride];
        for (var i = 0; i < count; i++)
        {
            system.Gram.Multiply(rows, system.ColumnsOf([working[i]]), system.Part(correlation, working[i]), product);
            for (int j = 0, from = 0, to = i * length; j < count; from += system.Length(working[j++]))
            {
                var part = product.AsSpan(from, system.Length(working[j]));
                hessian[(i * count) + j] = Vectors.Dot(part, system.Part(correlation, working[j]));
                if (current.Freedom[working[j]] > 0)
                {
                    part.CopyTo(whitened.AsSpan(to));
                    to += part.Length;
                }
            }

            ScaleColumns(whitened.AsSpan(i * length, length), scales);
        }

        if (length > 0)
        {
            current.Factor.Whiten(whitened, count);
            var view = new MatrixView(whitened, count, length);
            MatrixProduct.Add(view, view.Transposed, hessian, count, -1);
        }

        return hessian;
    }

    private double[] ScalesOf(int[] support, double[] freedom) =>
        system.PerColumn(support, (position, _) => Math.Sqrt(freedom[support[position]]));

    private void ScaleColumns(Span<double> vector, double[] scales)
    {
        for (var column = 0; column < scales.Length; column++)
        {
            Vectors.Scale(vector.Slice(column * system.Gram.Stride, system.Gram.Stride), scales[column]);
        }
    }

    /// <summary>The numbers d, with the ridge fit that they give and its product with Aᵀy.</summary>
    private sealed record Point(double[] Freedom, int[] Support, double[] Weights, SliceFactor Factor, double Explained)
    {
        public double Objective(double penalty) => ((penalty * penalty * Freedom.Sum()) - Explained) / 2;
    }
}

/// <summary>The groups with weights other than 0, ascending, and those weights.</summary>
internal sealed record LassoSolution(int[] Support, double[] Weights, int Iterations, bool Converged);
