using System.Text.Json;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>A data file. It is read again for each use, so that a study of many large files holds only one at a time.</summary>
internal sealed class RecordedSubject : Subject
{
    public RecordedSubject(DataSource source, CancellationToken cancellation)
    {
        Source = source;
        var data = Sample(cancellation);
        Grid = data.Grid;
        var axes = Grid.Axes.Select(axis => axis.Name).ToArray();
        Truth = [.. (source.Equations ?? []).Select(equation => StatedEquation.Parse(equation.Key, equation.Value, axes))];
        RequireOneEquationPerField(data);
        var options = source.Options! with
        {
            Grid = source.Options.Grid.ToDictionary(
                entry => entry.Key, entry => File.Exists(entry.Value) ? Digest.OfFile(entry.Value) : entry.Value),
        };
        Fingerprint = Digest.Of(Digest.OfFile(source.File!), JsonSerializer.Serialize(options), JsonSerializer.Serialize(source.Equations));
    }

    public override DataSource Source { get; }

    public override string Fingerprint { get; }

    public override IReadOnlyList<StatedEquation> Truth { get; }

    public override Grid Grid { get; }

    public override Recording Load(string folder, RunContext context) => DataFile.Read(Source.File!, Source.Options, context.Cancellation);

    public override Trajectory Sample(CancellationToken cancellation) =>
        DataFile.Read(Source.File!, Source.Options, cancellation).Trajectory;

    /// <summary>A truth that no run could match would score every pipeline as wrong.</summary>
    private void RequireOneEquationPerField(Trajectory data)
    {
        string[] fields = [.. data.Fields.Where(field => !field.IsInput).Select(field => field.Name)];
        if (Truth.Count > 0 && !Truth.Select(equation => equation.LeftSide.Field).Order().SequenceEqual(fields.Order()))
        {
            throw new InputException(
                $"\"equations\" must have one equation for each field. The file's fields are read as {string.Join(", ", fields)}.");
        }

        var names = string.Join(", ", data.Fields.Select(field => field.Name));
        string[] faults =
        [
            .. Truth.Where(equation => equation.LeftSide.Derivative is not ("t" or "tt"))
                .Select(equation => $"the left side {equation.LeftSide} is no time derivative. Write it like u_t or u_tt."),
            .. Truth.SelectMany(equation => equation.Terms).SelectMany(term => term.Term.Factors).Distinct()
                .Where(factor => data.Fields.All(field => field.Name != factor.Field)
                    || factor.Derivative.Any(axis => Grid.IndexOf($"{axis}") < 0))
                .Select(factor => $"the equations use {factor}, but the file has {names} on {Grid}."),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }
}
