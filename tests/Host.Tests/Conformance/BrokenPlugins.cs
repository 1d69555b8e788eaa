using System.Runtime.InteropServices;
using SamplePlugins;
using Solvers;

namespace GpIdent.Host.Tests;

/// <summary>Makes a sound plugin fail one named check.</summary>
internal abstract class Broken(string check)
{
    private readonly Thread home = Thread.CurrentThread;
    private int calls;
    private int visitors;

    protected static void Spoil(ReadOnlyMemory<double> values) => MemoryMarshal.AsMemory(values).Span[0] += 1e-9;

    protected bool Breaks(string name) => check == name;

    protected RunContext Passed(RunContext context) => Breaks("cancellation") ? new RunContext() : context;

    /// <summary>A factor for the answer: 1, or a hair less when state leaks between calls or between threads.</summary>
    protected double Skew()
    {
        if (Breaks("threads") && Thread.CurrentThread != home)
        {
            Interlocked.Increment(ref visitors);
            return SpinWait.SpinUntil(() => visitors > 1, TimeSpan.FromSeconds(10)) ? 1 - 1e-9 : 1;
        }

        return Breaks("repeatability") ? 1 - (1e-10 * Interlocked.Increment(ref calls)) : 1;
    }
}

internal sealed class BrokenSolver(string check) : Broken(check), ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        var (found, skew) =
            (new GreedySolver(new GreedyOptions { MaxTerms = Breaks("planted answer") ? 1 : 3 }).Solve(system, Passed(context)), Skew());
        if (Breaks("untouched inputs"))
        {
            Spoil(system.Unscaled.Moment(0));
        }

        return [.. (Breaks("shapes") ? found.Reverse() : found)
            .Select(candidate => candidate with { Residual = candidate.Residual * skew })];
    }
}

internal sealed class BrokenSelector(string check) : Broken(check), IModelSelector
{
    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        var options = new ToleranceOptions { Tolerance = Breaks("planted answer") ? 0.9 : 0.01 };
        var (selection, skew) = (new ToleranceSelector(options).Choose(problem, Passed(context)), Skew());
        if (Breaks("untouched inputs"))
        {
            Array.Reverse((int[])problem.Candidates[^1].Support);
        }

        var scores = selection.Scores.Select(scored => scored with { Score = scored.Score * skew });
        return selection with { Scores = Breaks("shapes") ? [] : [.. scores] };
    }
}

internal sealed class BrokenRefiner(string check) : Broken(check), IRefiner
{
    public IReadOnlyList<FittedGroup> Refine(SelectionProblem problem, Selection selection, RunContext context)
    {
        Passed(context).Cancellation.ThrowIfCancellationRequested();
        var skew = Breaks("planted answer") ? 2 : Skew();
        if (Breaks("untouched inputs"))
        {
            Spoil(selection.Fit![0].Weights);
        }

        var fit = selection.Fit!.Select(part => part with { Weights = Array.ConvertAll(part.Weights.ToArray(), weight => weight * skew) });
        return [.. Breaks("shapes") ? fit.Reverse() : fit];
    }
}

internal sealed class BrokenLawSelector(string check) : Broken(check), ILawSelector
{
    public IReadOnlyList<double> Score(IReadOnlyList<FittedLaw> laws, RunContext context)
    {
        var (scores, skew) = (new ElbowSelector(new()).Score(laws, Passed(context)), Breaks("planted answer") ? -1 : Skew());
        if (Breaks("untouched inputs"))
        {
            ((FittedLaw[])laws)[0] = laws[0] with { Deviance = laws[0].Deviance + 1 };
        }

        return [.. scores.Skip(Breaks("shapes") ? 1 : 0).Select(score => score * skew)];
    }
}

internal sealed class BrokenJointFit(string check) : Broken(check), IJointFit
{
    private readonly PolynomialJointFit sound = new(new() { SpaceDegree = check == "planted answer" ? 2 : 8, TimeDegree = 3 });

    public JointSolution Fit(JointProblem problem, RunContext context)
    {
        var solution = new Skewed(sound.Fit(problem, Passed(context)), Breaks("shapes") ? double.NaN : Skew());
        if (Breaks("untouched inputs"))
        {
            Spoil(problem.Observations.Fields[0].Values);
        }

        return solution;
    }

    public Reconstruction Reconstruct(Observations observations, Identification law, RunContext context) =>
        sound.Reconstruct(observations, law, context);

    private sealed class Skewed(JointSolution solution, double skew) : JointSolution
    {
        public override IReadOnlyList<FittedLaw> Laws => [.. solution.Laws.Select(law => law with { Deviance = law.Deviance * skew })];

        public override Identification Finish(int law, RunContext context) => solution.Finish(law, context);
    }
}

internal sealed class BrokenBasis(string check) : Broken(check), IBasis
{
    private readonly double[] scratch = new double[10_000];

    public IReadOnlyList<int> Sizes(Axis axis) => Breaks("shapes") ? [2, 1, 16] : Breaks("planted answer") ? [1, 2] : [1, 2, 16];

    public AxisFunctions Sample(Axis axis, int size)
    {
        var (sound, skew) = (new StepBasis().Sample(axis, size), size == 1 ? 1 : Skew());
        var samples = (Breaks("untouched inputs") ? scratch : new double[size * axis.Count]).AsMemory(0, size * axis.Count);
        for (var index = 0; index < samples.Length; index++)
        {
            samples.Span[index] = sound[index / axis.Count][index % axis.Count] * skew;
        }

        return new AxisFunctions(size, samples);
    }
}

internal sealed class BrokenDifferentiator(string check) : Broken(check), IDifferentiator
{
    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        var (grid, sound) = (trajectory.Grid, new CentralDifferences().Differentiate(trajectory, factors, Passed(context)));
        var skew = Breaks("planted answer") ? 2 : Skew();
        if (Breaks("untouched inputs"))
        {
            Spoil(trajectory.Fields[0].Values);
        }

        return new StoredDerivatives(grid, factors.ToDictionary(factor => factor, Scaled), margin: Breaks("shapes") ? -1 : 2);

        double[] Scaled(Factor factor)
        {
            var values = new double[grid.PointCount];
            sound.Read(factor, new IndexRange(0, grid.Axes[0].Count), values);
            return Array.ConvertAll(values, value => value * skew);
        }
    }
}

internal sealed class BrokenForm(string check) : Broken(check), IForm
{
    public IReadOnlyList<Regression> Build(FormInput input, RunContext context)
    {
        if (Breaks("untouched inputs"))
        {
            Spoil(input.Trajectory.Fields[0].Values);
        }

        var (sound, skew) = (new ThinnedForm().Build(input, Passed(context)), Skew());
        return [.. sound.Take(Breaks("shapes") ? 1 : sound.Count).Select(rows => new Skewed(rows, skew, Breaks("planted answer")))];
    }

    private sealed class Skewed(Regression sound, double skew, bool swapsTerms) : Regression
    {
        public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) => sound.Assemble(
            [.. groups.Select((group, index) => swapsTerms ? group with { Term = groups[^(index + 1)].Term } : group)],
                new RowWeights { Scale = skew });
    }
}
