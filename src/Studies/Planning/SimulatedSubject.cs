using System.Text.Json;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>A problem given as formulas.</summary>
internal sealed class SimulatedSubject(Problem problem) : Subject
{
    public override DataSource Source { get; } = new() { Problem = problem.Json };

    public override string Fingerprint { get; } = FingerprintOf(problem);

    public override IReadOnlyList<StatedEquation> Truth => problem.Equations;

    public override PaperSettings? Paper => problem.Paper;

    public override Geometry Geometry => problem.Geometry;

    public override Grid Grid => problem.Grid;

    /// <summary>
    /// Simulates once and keeps the result. Rounding differs between processors and a chaotic problem magnifies it,
    /// so the first file to be written is the one that every machine uses.
    /// </summary>
    public override Measurement Load(string folder, RunContext context)
    {
        var file = Path.Combine(folder, $"{Fingerprint}.npz");
        if (!File.Exists(file))
        {
            var draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.part");
            TrajectoryFile.Write(draft, Simulator.Run(problem, context));
            try
            {
                File.Move(draft, file, overwrite: false);
            }
            catch (IOException) when (File.Exists(file))
            {
                File.Delete(draft);
            }
        }

        try
        {
            using var stored = new NpzReader(file);
            var unstated = new Grid(Grid.Axes.Select(axis => axis.WithBoundary(Boundary.Unknown)));
            return new(Observations.Of(new(unstated, FieldNames().Select(name => FieldOf(name, stored.Read(name).Values)))));
        }
        catch (InputException damage)
        {
            throw new InputException($"{damage.Message} Delete {file}, and the study will simulate it again.", damage);
        }
    }

    public override Observations Sample(CancellationToken cancellation)
    {
        // A smooth wave whose ends neither repeat nor jump, so that the checks see the problem's own grid.
        var (values, step) = (new double[Grid.PointCount], Grid.Stride(0));
        for (var point = 0; point < values.Length; point++)
        {
            values[point] = Math.Sin(2 * Math.PI * (((double)(point / step) / Grid.Axes[0].Count) + ((double)(point % step) / step)));
        }

        return Observations.Of(new(Grid, FieldNames().Select(name => FieldOf(name, values))));
    }

    private static string FingerprintOf(Problem problem)
    {
        using var document = JsonDocument.Parse(problem.Json, JsonSource.Lenient);
        var parts = document.RootElement.EnumerateObject()
            .Where(part => part.Name is not ("name" or "description" or "paper" or "$schema"));
        return Digest.Of([Digest.Release, .. parts.SelectMany(part => new[] { part.Name, JsonSerializer.Serialize(part.Value) })]);
    }

    private IEnumerable<string> FieldNames() =>
        problem.Equations.Select(equation => equation.LeftSide.Field).Concat(problem.Inputs.Select(input => input.Name));

    private Field FieldOf(string name, ReadOnlyMemory<double> values) =>
        new(name, values) { IsInput = problem.Inputs.Any(input => input.Name == name) };
}
