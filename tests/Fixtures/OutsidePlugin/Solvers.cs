using System.ComponentModel.Composition;
using GpIdent;

namespace OutsidePlugin;

/// <summary>Proposes the best single term, and reports the version of its own dependency as its iterations.</summary>
public abstract class BestSingleTerm : ISolver
{
    public virtual IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        var best = Enumerable.Range(0, system.GroupCount).Select(group => system.Fit([group])).MinBy(fit => fit.Residual)!;
        return [new Candidate(best.Support, best.Residual) { Iterations = MathNet.Numerics.Release.Major }];
    }
}

[Plugin(typeof(ISolver), "outsider", Description = "Brings its own MathNet.")]
public sealed class Outsider : BestSingleTerm;

[Export(typeof(ISolver))]
[ExportMetadata("Name", "plain-export")]
public sealed class PlainExport : BestSingleTerm;

[Plugin(typeof(ISolver), "thrower")]
public sealed class Thrower : BestSingleTerm
{
    public override IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) => throw new ArithmeticException("boom");
}

[Plugin(typeof(ISolver), "sleeper")]
public sealed class Sleeper : BestSingleTerm
{
    public override IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        Console.WriteLine("asleep");
        context.Cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1));
        context.Cancellation.ThrowIfCancellationRequested();
        return [];
    }
}

[Plugin(typeof(ISolver), "gpsp")]
public sealed class Duplicate : BestSingleTerm;

[Plugin(typeof(ISolver), "unbuildable")]
public sealed class Unbuildable : BestSingleTerm
{
    public Unbuildable() => throw new InvalidOperationException("no licence file");
}

[Export(typeof(ISolver))]
public sealed class Nameless : BestSingleTerm;

[Plugin(typeof(ISolver), "importer")]
public sealed class Importer : BestSingleTerm
{
    [Import]
    public IFormatProvider? Culture { get; set; }
}

[Plugin(typeof(IBasis), "impostor")]
public sealed class Impostor : BestSingleTerm;

[Plugin(typeof(ISolver), "customer")]
public sealed class Customer : BestSingleTerm
{
    public Customer(MathNet.Numerics.Service service) => ArgumentNullException.ThrowIfNull(service);
}
