using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Joint;

internal sealed record SplineJointFitOptions
{
    [Description("The most terms in one equation.")]
    [Range(1, 30)]
    public int MaxTerms { get; init; } = 8;
}

/// <summary>Fits each field as a tensor spline, together with its equation.</summary>
[Plugin(typeof(IJointFit), "spline", Description = "Fits each field as a tensor spline that passes its readings and obeys its equation.")]
internal sealed class SplineJointFit(SplineJointFitOptions options) : IJointFit, ITermCheck
{
    public bool Accepts(Term term, Factor leftSide) => leftSide.Derivative.All(axis => axis == 't');

    public JointSolution Fit(JointProblem problem, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var vocabulary = new Vocabulary(new(problem.Observations), problem.LeftSides, problem.Terms);
        var (mesh, pricing) = (FirstMesh(vocabulary), new LawPricing(problem, options.MaxTerms));
        return IsAffordable(vocabulary, mesh)
            ? new AssimilatedSolution(vocabulary, mesh, pricing, context)
            : new WindowedSolution(vocabulary, mesh, pricing, context);
    }

    public Reconstruction Reconstruct(Observations observations, Identification law, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var (vocabulary, fit) = KnownLaw.Of(law, new(observations));
        var (mesh, record) = (FirstMesh(vocabulary), vocabulary.Record);
        if (!IsAffordable(vocabulary, mesh))
        {
            return WindowedSolution.Reconstruct(new(vocabulary, mesh, context), context).Fields;
        }

        foreach (var (at, axis) in law.Grid.Axes.Index().Where(entry => entry.Item.IsPeriodic))
        {
            // Data that cover only a part of the ring, or more than it, are not on that ring.
            var period = axis.Length / record.Span(at);
            mesh = record.Axes[at].Boundary == Boundary.Open || period is < 0.99 or > 1.5 ? mesh
                : mesh.With(at, new(default, mesh.Axes[at].Cells, mesh.Axes[at].Degree, period));
        }

        return AssimilatedSolution.Reconstruct(vocabulary, mesh, fit, context);
    }

    private static bool IsAffordable(Vocabulary vocabulary, Mesh mesh) => mesh.Work(vocabulary.Record.Fields.Length) <= MeshChoice.MostWork;

    // Windows need data that can be smoothed alone. Sparser ones are assimilated, on a coarser mesh if need be.
    private static Mesh FirstMesh(Vocabulary vocabulary)
    {
        var (record, mesh) = (vocabulary.Record, Resolution.FirstMesh(vocabulary.Record, vocabulary.SpaceOrder, vocabulary.TimeOrder));
        var isSparse = record.Fields.Any(series => series.Sensors.Length > 0 || series.Values.Length < mesh.Size / 2);
        while (isSparse && !IsAffordable(vocabulary, mesh)
            && mesh.Axes.Index().MaxBy(axis => axis.Item.Cells) is { Item.Cells: > 4 } widest)
        {
            mesh = mesh.With(widest.Index, widest.Item.WithCells(widest.Item.Cells * 9 / 10));
        }

        return mesh;
    }
}
