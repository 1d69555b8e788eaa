using System.Text.Json;
using System.Text.Json.Nodes;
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
        var axes = data.Axes.Select(axis => axis.Name).ToArray();
        Truth = [.. (source.Equations ?? []).Select(equation => StatedEquation.Parse(equation.Key, equation.Value, axes))];
        RequireOneEquationPerField(data, axes);
        var options = source.Options! with
        {
            Grid = source.Options.Grid.ToDictionary(
                entry => entry.Key, entry => File.Exists(entry.Value) ? Digest.OfFile(entry.Value) : entry.Value),
        };

        // The names of several files give their coordinates.
        var content = options.Files is null && FileSeries.Expand([source.File!]) is [var only]
            ? Digest.OfFile(only)
            : Digest.Of([.. FileSeries.Expand([source.File!]).SelectMany(file => new[] { Path.GetFileName(file), Digest.OfFile(file) })]);
        Fingerprint = Digest.Of(content, Spell(options), JsonSerializer.Serialize(source.Equations));
    }

    public override DataSource Source { get; }

    public override string Fingerprint { get; }

    public override IReadOnlyList<StatedEquation> Truth { get; }

    public override Measurement Load(string folder, RunContext context) => Observe(context.Cancellation)[0];

    public override IReadOnlyList<Measurement> LoadRuns(string folder, RunContext context) => Observe(context.Cancellation);

    public override Observations Sample(CancellationToken cancellation) => Observe(cancellation)[0].Observations;

    /// <summary>The options as JSON. Those that release 1.0.0 lacked are left out unless they are set, so its records stay valid.</summary>
    private static string Spell(ReadOptions options)
    {
        var (json, unset) = (JsonSerializer.SerializeToNode(options)!.AsObject(), JsonSerializer.SerializeToNode(new ReadOptions())!);
        var later = json.Select(option => option.Key).SkipWhile(key => key != nameof(ReadOptions.KeepSpikes)).Skip(1).ToList();
        later.FindAll(key => JsonNode.DeepEquals(json[key], unset[key])).ForEach(key => json.Remove(key));
        return json.ToJsonString();
    }

    private IReadOnlyList<Measurement> Observe(CancellationToken cancellation) =>
        DataFile.ObserveRuns([Source.File!], Source.Options, cancellation);

    /// <summary>A truth that no run could match would score every pipeline as wrong.</summary>
    private void RequireOneEquationPerField(Observations data, string[] axes)
    {
        string[] fields = [.. data.FieldNames.Except(data.Inputs)];
        if (Truth.Count > 0 && !Truth.Select(equation => equation.LeftSide.Field).Order().SequenceEqual(fields.Order()))
        {
            throw new InputException(
                $"\"equations\" must have one equation for each field. The file's fields are read as {string.Join(", ", fields)}.");
        }

        var names = string.Join(", ", data.FieldNames);
        string[] faults =
        [
            .. Truth.Where(equation => equation.LeftSide.Derivative is not ("t" or "tt"))
                .Select(equation => $"the left side {equation.LeftSide} is no time derivative. Write it like u_t or u_tt."),
            .. Truth.SelectMany(equation => equation.Terms).SelectMany(term => term.Term.Factors).Distinct()
                .Where(factor => !data.FieldNames.Contains(factor.Field) || factor.Derivative.Any(axis => !axes.Contains($"{axis}")))
                .Select(factor => $"the equations use {factor}, but the file has {names} along {string.Join(", ", axes)}."),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }
}
