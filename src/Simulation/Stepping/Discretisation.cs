using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Turns a PDE into ordinary equations for a flat state, and takes linearly implicit Euler steps of them.
/// The implicit part needs only to resemble the Jacobian: it gives stability, and has no bearing on the order of accuracy.
/// </summary>
internal abstract class Discretisation
{
    private const int MostIterations = 200;
    private const double Converged = 1e-11;

    private readonly double[][] atStart;
    private readonly double[][] current;
    private readonly double[] frame;
    private readonly double[] input;
    private readonly double[] guess;
    private readonly double[] guessedRates;
    private readonly double[] correction;

    /// <param name="dynamics">The equations.</param>
    /// <param name="length">How many numbers stand for one variable.</param>
    protected Discretisation(Dynamics dynamics, int length)
    {
        (Dynamics, Length) = (dynamics, length);
        (frame, input) = (new double[dynamics.Space.PointCount], new double[length]);
        atStart = [.. dynamics.Partials.Select(_ => new double[frame.Length])];
        current = [.. dynamics.Partials.Select(_ => new double[frame.Length])];
        var size = dynamics.IsImplicit ? length * dynamics.Variables.Length : 0;
        (guess, guessedRates, correction) = (new double[size], new double[size], new double[size]);
    }

    public Dynamics Dynamics { get; }

    /// <summary>How many numbers of the state stand for one variable.</summary>
    public int Length { get; }

    /// <summary>For each state variable, its conditions along each axis. Empty if all axes are periodic.</summary>
    public virtual IReadOnlyList<Ends[]> Conditions => [];

    /// <summary>How often the right-hand side was evaluated to find rates that stand in it.</summary>
    public long Iterations { get; private set; }

    /// <summary>The size of the Euler steps that were prepared last.</summary>
    protected double Substep { get; private set; }

    /// <summary>Fourier modes where all axes are periodic; otherwise finite differences, with each variable's ends.</summary>
    public static Discretisation Of(Dynamics dynamics, IReadOnlyList<Ends[]> ends) =>
        Array.TrueForAll(dynamics.Space.Axes, axis => axis.IsPeriodic)
            ? new SpectralDiscretisation(dynamics)
            : new StencilDiscretisation(dynamics, ends);

    /// <summary>The part of a state that belongs to a variable.</summary>
    public Span<double> Part(double[] state, int variable) => state.AsSpan(variable * Length, Length);

    public abstract void Encode(ReadOnlySpan<double> values, Span<double> part);

    public abstract void Decode(ReadOnlySpan<double> part, Span<double> values);

    /// <summary>The mean of a variable over space, and the root mean square of the rest.</summary>
    public abstract (double Mean, double Spread) Measure(ReadOnlySpan<double> part);

    /// <summary>Whether the equations hold at a point, as opposed to boundary values.</summary>
    public virtual bool IsFree(int point) => true;

    /// <summary>Makes a state obey the conditions at the ends.</summary>
    public virtual void Impose(double time, double[] state)
    {
    }

    /// <summary>Linearises at the start of a step.</summary>
    public void Begin(double time, double[] state, double step)
    {
        if (!Dynamics.DifferentiatesProducts)
        {
            Array.Clear(guessedRates);
            Differentiate(time, state, atStart, inputsOnly: false);
        }

        Dynamics.Linearise(time, atStart);
        Freeze(step);
    }

    /// <summary>Prepares for Euler steps of one size.</summary>
    public void Prepare(double substep)
    {
        Substep = substep;
        Factor();
    }

    /// <summary>Writes the change in one Euler step.</summary>
    /// <param name="end">When the step ends. Coefficients are taken there, so that stiff modes follow them without lag.</param>
    /// <param name="state">The state before the step.</param>
    /// <param name="isStart">Whether that is the state given to <see cref="Begin"/>.</param>
    /// <param name="change">The result.</param>
    public void Euler(double end, double[] state, bool isStart, double[] change)
    {
        if (Dynamics.IsImplicit)
        {
            BackwardEuler(end, state, change);
        }
        else
        {
            LinearlyImplicitEuler(end, state, isStart, change);
        }
    }

    /// <summary>
    /// Writes a bound on what Euler steps miss because they never look at the coefficients before their own ends: the substep times
    /// the highest difference of the rates across the step, with the state held. It is tiny unless a coefficient jumps.
    /// </summary>
    public void BlindSpot(double time, double step, int substeps, double[] bound)
    {
        for (var variable = 0; variable < Dynamics.Variables.Length; variable++)
        {
            var sum = input.AsSpan(0, frame.Length);
            sum.Clear();
            var weight = step / substeps;
            for (var node = 0; node <= substeps; node++)
            {
                Dynamics.Rate(variable, time + (step * node / substeps), atStart, frame);
                Vectors.AddScaled(frame, weight, sum);
                weight *= (node - substeps) / (node + 1.0);
            }

            Encode(sum, Part(bound, variable));
        }
    }

    protected abstract void Differentiate(ReadOnlySpan<double> part, int partial, Span<double> values);

    /// <summary>Builds the implicit part W from <see cref="Dynamics.Sensitivities"/>.</summary>
    protected abstract void Freeze(double step);

    /// <summary>Factors I − B − hW, where B is the part of W that acts on rates, and h is <see cref="Substep"/>.</summary>
    protected abstract void Factor();

    /// <summary>Replaces the rates f by (I − B − hW)⁻¹·h·f.</summary>
    protected abstract void Solve(double end, double[] state, double[] rates);

    private void LinearlyImplicitEuler(double end, double[] state, bool isStart, double[] change)
    {
        var values = isStart || Dynamics.DifferentiatesProducts ? atStart : current;
        if (Dynamics.DifferentiatesProducts)
        {
            Dynamics.Linearise(end, values);
        }
        else
        {
            Differentiate(end, state, values, inputsOnly: isStart);
        }

        for (var variable = 0; variable < Dynamics.Variables.Length; variable++)
        {
            Dynamics.Rate(variable, end, values, frame);
            if (Dynamics.DifferentiatesProducts)
            {
                AddDerivativesOfProducts(variable, state);
            }

            Encode(frame, Part(change, variable));
        }

        Solve(end, state, change);
    }

    /// <summary>B is only approximate, but unlike W it bears on the answer. So the step is iterated until its equation holds.</summary>
    private void BackwardEuler(double end, double[] state, double[] change)
    {
        Array.Clear(change);
        var (size, left) = (Vectors.Dot(state, state), 0.0);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            state.CopyTo(guess, 0);
            Vectors.AddScaled(change, 1, guess);
            change.CopyTo(guessedRates, 0);
            Vectors.Scale(guessedRates, 1 / Substep);
            Differentiate(end, guess, current, inputsOnly: false);
            for (var variable = 0; variable < Dynamics.Variables.Length; variable++)
            {
                Dynamics.Rate(variable, end, current, frame);
                Encode(frame, Part(correction, variable));
            }

            Vectors.AddScaled(guessedRates, -1, correction);
            Solve(end, guess, correction);
            Vectors.AddScaled(correction, 1, change);
            (left, Iterations) = (Vectors.Dot(correction, correction), Iterations + 1);
            if (!(left > Converged * Converged * (size + Vectors.Dot(change, change))))
            {
                break;
            }
        }

        // A step that is far from settled is spoilt, and so repeated shorter.
        if (!(left <= Converged * (size + Vectors.Dot(change, change))))
        {
            Array.Fill(change, double.NaN);
        }
    }

    /// <summary>The partials stay zero for such equations, so the rate so far holds only their sources.</summary>
    private void AddDerivativesOfProducts(int variable, double[] state)
    {
        foreach (var (target, index, partial, coefficient) in Dynamics.Sensitivities)
        {
            if (target == variable)
            {
                var product = current[index];
                Decode(Part(state, partial.Variable), product);
                Vectors.Multiply(product, coefficient, product);
                if (partial.Order > 0)
                {
                    Encode(product, input);
                    Differentiate(input, index, product);
                }

                Vectors.AddScaled(product, 1, frame);
            }
        }
    }

    private void Differentiate(double time, double[] state, double[][] values, bool inputsOnly)
    {
        for (var index = 0; index < values.Length; index++)
        {
            var partial = Dynamics.Partials[index];
            if (partial.Input is not null)
            {
                partial.Input.Write(time, frame);
                Encode(frame, input);
                Differentiate(input, index, values[index]);
            }
            else if (!inputsOnly)
            {
                Differentiate(Part(partial.OfRate ? guessedRates : state, partial.Variable), index, values[index]);
            }
        }
    }
}
