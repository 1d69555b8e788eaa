using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>One equation, ready to be evaluated.</summary>
internal sealed record Law(Factor LeftSide, IReadOnlyList<(Term Term, Profile Coefficient)> Terms);

/// <summary>A space derivative, possibly of order zero, of a state variable or of a known input.</summary>
/// <param name="Factor">Its name.</param>
/// <param name="Variable">The state variable, or -1 for an input or a coefficient.</param>
/// <param name="Input">The input's values.</param>
/// <param name="Orders">The order along each space axis.</param>
internal sealed record Partial(Factor Factor, int Variable, Profile? Input, int[] Orders)
{
    public int Order { get; } = Orders.Sum();

    /// <summary>Whether it is taken of the variable's rate, as u_xxt is beside u_t. The rate is then known only implicitly.</summary>
    public bool OfRate { get; init; }
}

/// <summary>How the rate of a state variable answers to a change in one partial, at each point.</summary>
internal sealed record Sensitivity(int Target, int PartialIndex, Partial Partial, double[] Values);

/// <summary>
/// Equations as a first-order system: u_tt = f has the variables u and u_t. It works point by point on given derivatives.
/// </summary>
internal sealed class Dynamics
{
    private readonly List<Partial> partials = [];
    private readonly List<Contribution> contributions = [];
    private readonly List<Sensitivity> sensitivities = [];
    private readonly TermEvaluator evaluator;
    private readonly Func<int, double[]> inputs;
    private readonly double[][] coordinates;
    private readonly double[]? clock;
    private readonly double[] product;
    private double[][] given = [];

    /// <param name="space">Where the fields live.</param>
    /// <param name="laws">Equations in which <see cref="FaultOf"/> finds nothing.</param>
    /// <param name="input">Gives a field that has no equation, or one of its time derivatives.</param>
    public Dynamics(SpaceGrid space, IReadOnlyList<Law> laws, Func<Factor, Profile>? input = null)
    {
        (Space, product) = (space, new double[space.PointCount]);
        Variables = [.. laws.SelectMany(law => VariablesOf(law.LeftSide))];
        var parts = laws.SelectMany(PartsOf).ToArray();
        evaluator = new([.. parts.Select(part => part.Term)], []);
        partials.AddRange(evaluator.Factors.Select(factor => PartialOf(factor, laws, input)));
        clock = evaluator.Coordinates.Contains("t") ? new double[space.PointCount] : null;
        coordinates = [.. evaluator.Coordinates.Select(axis => axis == "t" ? clock! : space.TidyCoordinates(axis))];
        inputs = index => index < evaluator.Factors.Count ? given[index] : coordinates[index - evaluator.Factors.Count];
        foreach (var (target, term, coefficient, slopeAxis) in parts)
        {
            if (slopeAxis is not null)
            {
                var slope = new Factor("coefficient", slopeAxis);
                partials.Add(new(slope, -1, coefficient, [.. space.Axes.Select(slope.OrderAlong)]));
            }

            var slopeIndex = slopeAxis is null ? (int?)null : partials.Count - 1;
            contributions.Add(new(target, coefficient, slopeIndex, [.. term.Factors.Select(factor => SensitivityTo(factor, target))]));
        }

        IsImplicit = partials.Exists(partial => partial.OfRate);
        Inputs = [.. partials.Take(evaluator.Factors.Count).Where(partial => partial.Variable < 0)
            .Select(partial => partial.Factor.Field).Distinct()];
    }

    public SpaceGrid Space { get; }

    /// <summary>The fields and those of their time derivatives that belong to the state.</summary>
    public Factor[] Variables { get; }

    /// <summary>Whether each term c·u_x stands for (c·u)_x, as in adjoint equations. The equations must then be linear.</summary>
    public bool DifferentiatesProducts { get; init; }

    /// <summary>Whether a coefficient can change abruptly.</summary>
    public bool MayJump => contributions.Exists(contribution => contribution.Coefficient.MayJump);

    /// <summary>Whether a rate stands on the right too.</summary>
    public bool IsImplicit { get; }

    /// <summary>The fields without an equation that the terms need.</summary>
    public string[] Inputs { get; }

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
                + $"Available: {string.Join(", ", leftSides.Select(side => side.Field).Union(inputs))}.";
        }

        if (factor.Derivative.FirstOrDefault(letter => letter != 't' && !spaceAxes.Contains($"{letter}")) is var axis and not '\0')
        {
            return $"there is no axis {axis}. Available: {string.Join(", ", spaceAxes)}.";
        }

        var inTime = factor.Derivative.Count(letter => letter == 't');
        return leftSide is not null && (inTime > leftSide.Order || factor == leftSide)
            ? $"{factor} cannot stand on the right of an equation, since {leftSide} is being solved for. "
                + "Write it in terms of space derivatives."
            : null;
    }

    /// <summary>Writes the rate of one variable, given the values of all <see cref="Partials"/>.</summary>
    public void Rate(int variable, double time, double[][] values, Span<double> rate)
    {
        Use(time, values);
        rate.Clear();
        for (var term = 0; term < contributions.Count; term++)
        {
            if (contributions[term].Target == variable)
            {
                var scale = StartProduct(contributions[term], time);
                evaluator.Multiply(term, inputs, product);
                Vectors.AddScaled(product, scale, rate);
            }
        }
    }

    /// <summary>Updates <see cref="Sensitivities"/>.</summary>
    public void Linearise(double time, double[][] values)
    {
        Use(time, values);
        sensitivities.ForEach(sensitivity => Array.Clear(sensitivity.Values));
        for (var term = 0; term < contributions.Count; term++)
        {
            for (var factor = 0; factor < contributions[term].ByFactor.Length; factor++)
            {
                if (contributions[term].ByFactor[factor] is { } sensitivity)
                {
                    var scale = StartProduct(contributions[term], time);
                    evaluator.MultiplyByPartial(term, factor, inputs, product);
                    Vectors.AddScaled(product, scale, sensitivity.Values);
                }
            }
        }
    }

    /// <summary>What adds to each variable's rate: a term times a coefficient, or times its slope along an axis.</summary>
    private IEnumerable<(int Target, Term Term, Profile Coefficient, string? SlopeAxis)> PartsOf(Law law)
    {
        var target = Array.IndexOf(Variables, new Factor(law.LeftSide.Field));
        for (var last = target + law.LeftSide.Order - 1; target < last; target++)
        {
            yield return (target, new(Variables[target + 1]), Profile.Of(1), null);
        }

        foreach (var (term, coefficient) in law.Terms)
        {
            yield return (target, term, coefficient, null);
            foreach (var flux in term.Fluxes.Where(_ => coefficient.At(0).Length > 1))
            {
                yield return (target, flux.Carried, coefficient, flux.Axis);
            }
        }
    }

    private Partial PartialOf(Factor factor, IReadOnlyList<Law> laws, Func<Factor, Profile>? input)
    {
        var source = new Factor(factor.Field, factor.Derivative.TrimStart('x', 'y', 'z'));
        var ofRate = laws.Any(law => law.LeftSide == source);
        var variable = Array.IndexOf(Variables, ofRate ? new(source.Field, source.Derivative[1..]) : source);
        return new(factor, variable, variable < 0 ? input!(source) : null, [.. Space.Axes.Select(factor.OrderAlong)]) { OfRate = ofRate };
    }

    private Sensitivity? SensitivityTo(Factor factor, int target)
    {
        var index = partials.FindIndex(partial => partial.Factor == factor);
        var sensitivity = sensitivities.Find(known => known.Target == target && known.PartialIndex == index);
        if (sensitivity is null && partials[index].Variable >= 0)
        {
            sensitivities.Add(sensitivity = new(target, index, partials[index], new double[Space.PointCount]));
        }

        return sensitivity;
    }

    private void Use(double time, double[][] values)
    {
        given = values;
        clock.AsSpan().Fill(time);
    }

    /// <summary>Starts the product with what varies in space, and gives the number that is left to scale it.</summary>
    private double StartProduct(Contribution contribution, double time)
    {
        var weights = contribution.Slope is { } slope ? given[slope] : contribution.Coefficient.At(time);
        if (weights.Length == 1)
        {
            Array.Fill(product, 1);
            return weights[0];
        }

        weights.CopyTo(product);
        return 1;
    }

    /// <summary>The evaluator's term with the same index.</summary>
    /// <param name="Target">The variable to whose rate it adds.</param>
    /// <param name="Coefficient">Its coefficient.</param>
    /// <param name="Slope">The partial that is the coefficient's slope, if that is to multiply the term instead.</param>
    /// <param name="ByFactor">Where its derivative by each of its factors goes. Null for an input.</param>
    private sealed record Contribution(int Target, Profile Coefficient, int? Slope, Sensitivity?[] ByFactor);
}
