using GpIdent.Conformance;
using NUnit.Framework;

namespace Solvers.Tests;

public sealed class ConformanceTests
{
    [Test]
    public void KeepsTheSolverContract() =>
        PluginConformance.CheckSolver(new GreedySolver(new GreedyOptions())).ThrowIfFailed();
}
