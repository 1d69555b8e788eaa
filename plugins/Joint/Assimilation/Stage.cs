namespace GpIdent.Plugins.Joint;

/// <summary>A fit with the fitter that scored it.</summary>
internal sealed record Stage(Assimilation Fitter, FieldFit Fit)
{
    private const int Rounds = 6;

    /// <summary>A smoothing spline takes up much of the sensors' offsets. Only a law can tell that they are smaller than this.</summary>
    private const double FirstOffset = 0.05;

    /// <summary>The share of its left side by which each equation may fail.</summary>
    public double Share { get; init; }

    /// <summary>The axes along which a finer mesh has proved far worse, and is not tried again.</summary>
    public int[] FineEnough { get; init; } = [];

    public Mesh Mesh => Fitter.Space.Mesh;

    public ErrorLevels Levels => Fitter.Levels;

    /// <summary>The same law, refitted under other error levels.</summary>
    public Stage Under(ErrorLevels levels, int rounds = Rounds)
    {
        var fitter = Fitter.With(levels);
        return this with { Fitter = fitter, Fit = fitter.Refine(Fit, rounds) };
    }

    /// <summary>The same law, refitted on another mesh.</summary>
    public Stage On(Mesh mesh)
    {
        var old = Fitter.Space;
        var keepsModes = mesh.Axes.Zip(Mesh.Axes).All(pair => pair.First.Period == pair.Second.Period);

        return On(new Discretisation(old.Vocabulary, old.Readings, mesh, keepsModes ? old.Modes : null));
    }

    /// <inheritdoc cref="On(Mesh)"/>
    public Stage On(Discretisation space)
    {
        // More nodes must not make the equation stricter, or the evidence of two meshes could not be compared.
        var looser = Math.Sqrt(space.Mesh.CellCount / Mesh.CellCount);
        var fitter = Fitter.With(Levels with { Tolerance = Array.ConvertAll(Levels.Tolerance, tolerance => looser * tolerance) }, space);
        var adopted = Fit with { Fields = Array.ConvertAll(Fit.Fields, field => space.Mesh.Adopt(field, Mesh)) };
        return this with { Fitter = fitter, Fit = fitter.Refine(adopted, Rounds) };
    }

    /// <summary>The same law with each equation held to a share of its left side's size, and the other levels learnt to match.</summary>
    public Stage HeldTo(double share) => Under(Tolerating(share)).Learnt() with { Share = share };

    /// <summary>A smoothing spline as the start of a search, which any law can beat.</summary>
    public Stage Unlawful(double share)
    {
        var beaten = Fit with { Deviance = double.PositiveInfinity, Excess = 0 };
        return new(Fitter.With(WithRoomForOffsets(Tolerating(share))), beaten) { Share = share };
    }

    /// <summary>The same law under levels at which other laws may have the offsets that this one has no use for.</summary>
    public Stage OpenToOffsets() =>
        Fitter.Sensors.Count > 0 && Levels.Offset.Min() < FirstOffset ? Under(WithRoomForOffsets(Levels), 2) : this;

    public Reconstruction Reconstruct()
    {
        var (record, readings) = (Fitter.Vocabulary.Record, Fitter.Space.Readings);
        double ErrorAt(int field, int value, double time) => readings[field].SensorCount == 0 ? 0
            : Fitter.Sensors.ErrorAt(Fit.SensorWeights, field, readings[field].SensorOf[readings[field].BinOf[value]], time);
        return ResultGrid.Reconstruct(record, Mesh, Fit.Fields,
            [.. record.Fields.Select((series, field) => series.Points[^1].Select((time, value) => ErrorAt(field, value, time)).ToArray())]);
    }

    /// <summary>These levels, with each equation's tolerance a share of its left side's size.</summary>
    public ErrorLevels Tolerating(double share)
    {
        var (factors, scales) = (Fitter.Space.FactorsOf(Fit.Fields), Fitter.Space.NodeScales);
        double Size(int equation) => Math.Sqrt(factors(equation).Zip(scales, (rate, scale) => rate * rate * scale * scale).Average());

        // A field that hardly changes still needs a tolerance that rounding can meet.
        return Levels with
        {
            Tolerance = [.. Enumerable.Range(0, Fitter.Vocabulary.LeftSides.Count)
                .Select(equation => share * Math.Max(Size(equation), 0.1))],
        };
    }

    /// <summary>The same law under the levels of noise, offset and drift that it points to.</summary>
    public Stage Learnt(bool chargesEquations = true)
    {
        var stage = this;
        for (var round = 0; round < Rounds; round++)
        {
            var (old, levels) = (stage.Levels, stage.Fitter.Learn(stage.Fit, chargesEquations));
            var noiseChange = levels.Noise.Zip(old.Noise, (now, before) => Math.Abs(Math.Log(now / before))).Max();
            var sensorChange = levels.Offset.Concat(levels.Drift)
                .Zip(old.Offset.Concat(old.Drift), (now, before) => Math.Abs(Math.Log(now / before))).Max();
            stage = noiseChange > 0.02 || sensorChange > 0.7 ? stage.Under(levels) : stage;
            if (noiseChange < 0.15)
            {
                break;
            }
        }

        return stage;
    }

    private static ErrorLevels WithRoomForOffsets(ErrorLevels levels) =>
        levels with { Offset = Array.ConvertAll(levels.Offset, level => Math.Max(level, FirstOffset)) };
}
