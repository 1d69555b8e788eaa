using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>One equation, ready to be evaluated.</summary>
internal sealed record Law(Factor LeftSide, IReadOnlyList<(Term Term, Profile Coefficient)> Terms);

/// <summary>A space derivative, possibly of order zero, of a state variable or of a known input.</summary>
/// <param name="Factor">Its name.</param>
/// <param name="Variable">The state variable, or -1 for an input.</param>
/// <param name="Input">The input's values.</param>
/// <param name="Orders">The order along each space axis.</param>
internal sealed record Partial(Factor Factor, int Variable, Profile? Input, int[] Orders)
{
    public int Order { get; } = Orders.Sum();
}

/// <summary>How the rate of a state variable answers to a change in one partial, at each point.</summary>
internal sealed record Sensitivity(int Target, int PartialIndex, Partial Partial, double[] Values);

/// <summary>
/// Equations as a first-order system: u_tt = f has the variables u and u_t. It works point by point on given derivatives.
/// </summary>
internal sealed class Dynamics
{
    private readonly List<Partial> partials = [];
    private readonly List<(int Target, Profile Coefficient, int[] Factors)> terms = [];
    private readonly List<Sensitivity> sensitivities = [];
    private readonly double[] product;

    /// <param name="space">Where the fields live.</param>
    /// <param name="laws">Equations in which <see cref="FaultOf"/> finds nothing.</param>
    /// <param name="input">Gives a field that has no equation, or one of its time derivatives.</param>
    public Dynamics(SpaceGrid space, IReadOnlyList<Law> laws, Func<Factor, Profile>? input = null)
    {
        (Space, product) = (space, new double[space.PointCount]);
        Variables = [.. laws.SelectMany(law => VariablesOf(law.LeftSide))];
        foreach (var law in laws)
        {
            var (first, order) = (Array.IndexOf(Variables, new Factor(law.LeftSide.Field)), law.LeftSide.Order);
            for (var variable = first; variable < first + order - 1; variable++)
            {
                Add(variable, new Term(Variables[variable + 1]), new FormulaProfile(new Formula.Number(1), space), input);
            }

            foreach (var (term, coefficient) in law.Terms)
            {
                Add(first + order - 1, term, coefficient, input);
            }
        }
    }

    public SpaceGrid Space { get; }

    /// <summary>The fields and those of their time derivatives that belong to the state.</summary>
    public Factor[] Variables { get; }

    /// <summary>Whether each term c·u_x stands for (c·u)_x, as in adjoint equations. The equations must then be linear.</summary>
    public bool DifferentiatesProducts { get; init; }

    /// <summary>Whether a coefficient can change abruptly.</summary>
    public bool MayJump => terms.Exists(term => term.Coefficient.MayJump);

    public IReadOnlyList<Partial> Partials => partials;

    /// <summary>The Jacobian as of the last call of <see cref="Linearise"/>.</summary>
    public IReadOnlyList<Sensitivity> Sensitivities => sensitivities;

    /// <summary>The state variables of an equation: u for u_t; u and u_t for u_tt.</summary>
    public static IEnumerable<Factor> VariablesOf(Factor leftSide) =>
        Enumerable.Range(0, leftSide.Order).Select(order => new Factor(leftSide.Field, new string('t', order)));

    /// <summary>Why a factor cannot stand on the right of these equations, or null.</summary>
    public static string? FaultOf(
        Factor factor, IReadOnlyList<Factor> leftSides, IReadOnlyList<string> spaceAxes, IReadOnlyList<string> inputs)
    {
        var leftSide = leftSides.FirstOrDefault(candidate => candidate.Field == factor.Field);
        if (leftSide is null && !inputs.Contains(factor.Field))
        {
            return $"no field is called {factor.Field}. "
                + $"Available: {string.Join(", ", leftSides.Select(side => side.Field).Concat(inputs))}.";
        }

        if (factor.Derivative.FirstOrDefault(letter => letter != 't' && !spaceAxes.Contains($"{letter}")) is var axis and not '\0')
        {
            return $"there is no axis {axis}. Available: {string.Join(", ", spaceAxes)}.";
        }

        return leftSide is not null && factor.Derivative.Count(letter => letter == 't') >= leftSide.Order
            ? $"{factor} cannot stand on the right of an equation, since {leftSide} is being solved for. "
                + "Write it in terms of space derivatives."
            : null;
    }

    /// <summary>Writes the rate of one variable, given the values of all <see cref="Partials"/>.</summary>
    public void Rate(int variable, double time, double[][] values, Span<double> rate)
    {
        rate.Clear();
        foreach (var (target, coefficient, factors) in terms)
        {
            if (target == variable)
            {
                AddProduct(coefficient.At(time), factors, -1, values, rate);
            }
        }
    }

    /// <summary>Updates <see cref="Sensitivities"/> by the product rule.</summary>
    public void Linearise(double time, double[][] values)
    {
        sensitivities.ForEach(sensitivity => Array.Clear(sensitivity.Values));
        foreach (var (target, coefficient, factors) in terms)
        {
            var weights = coefficient.At(time);
            for (var position = 0; position < factors.Length; position++)
            {
                if (Find(target, factors[position]) is { } sensitivity)
                {
                    AddProduct(weights, factors, position, values, sensitivity.Values);
                }
            }
        }
    }

    private Sensitivity? Find(int target, int partial)
    {
        foreach (var sensitivity in sensitivities)
        {
            if (sensitivity.Target == target && sensitivity.PartialIndex == partial)
            {
                return sensitivity;
            }
        }

        return null;
    }

    private void AddProduct(ReadOnlySpan<double> coefficient, int[] factors, int skipped, double[][] values, Span<double> sum)
    {
        var (scale, running) = (coefficient.Length == 1 ? coefficient[0] : 1, coefficient.Length > 1);
        var partial = coefficient;
        for (var position = 0; position < factors.Length; position++)
        {
            if (position != skipped)
            {
                if (running)
                {
                    Vectors.Multiply(partial, values[factors[position]], product);
                }

                partial = running ? product : values[factors[position]];
                running = true;
            }
        }

        if (!running)
        {
            Array.Fill(product, 1);
        }

        Vectors.AddScaled(running ? partial : product, scale, sum);
    }

    private void Add(int target, Term term, Profile coefficient, Func<Factor, Profile>? input)
    {
        int[] factors = [.. term.Factors.Select(factor => IndexOf(factor, input))];
        terms.Add((target, coefficient, factors));
        foreach (var index in factors)
        {
            if (partials[index].Variable >= 0 && Find(target, index) is null)
            {
                sensitivities.Add(new(target, index, partials[index], new double[Space.PointCount]));
            }
        }
    }

    private int IndexOf(Factor factor, Func<Factor, Profile>? input)
    {
        if (partials.FindIndex(partial => partial.Factor == factor) is var known and >= 0)
        {
            return known;
        }

        var source = new Factor(factor.Field, factor.Derivative.TrimStart('x', 'y', 'z'));
        var variable = Array.IndexOf(Variables, source);
        partials.Add(new(factor, variable, variable < 0 ? input!(source) : null, [.. Space.Axes.Select(factor.OrderAlong)]));
        return partials.Count - 1;
    }
}
