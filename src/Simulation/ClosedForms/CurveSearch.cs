namespace GpIdent.Simulation;

/// <summary>Fits every family of curves to a coefficient along one axis.</summary>
internal static class CurveSearch
{
    private const int SparePoints = 3;

    private static readonly Shape[][] PeriodicFamilies = [[Shape.Sine], [Shape.Bump], [Shape.Sine, Shape.Sine]];

    private static readonly Shape[][] OpenFamilies =
    [
        [Shape.Linear], [Shape.Reciprocal], [Shape.Exponential], [Shape.Linear, Shape.Square], [Shape.Sine], [Shape.Step], [Shape.Bump],
        [Shape.Linear, Shape.Square, Shape.Cube], [Shape.Linear, Shape.Sine], [Shape.Step, Shape.Step],
    ];

    /// <summary>The best member of each family that the points can put to a test.</summary>
    public static List<ClosedForm> Fit(CoefficientSamples line)
    {
        List<ClosedForm> fits = [];
        foreach (var family in line.Axes[0].IsPeriodic ? PeriodicFamilies : OpenFamilies)
        {
            // A second piece is worth trying only where one does not do.
            if (family[^1] >= Shape.Sine && family.Length > 1 && fits.Exists(fit => fit.Misfit < 1))
            {
                continue;
            }

            ClosedForm? form = new(line, IsProduct: false, [new(-1, Shape.Constant, new(0))]);
            foreach (var shape in family)
            {
                form = form is null ? null : Extend(form, shape);
            }

            if (form is not null && form.Complexity + SparePoints <= line.Values.Length)
            {
                fits.Add(form);
            }
        }

        return fits;
    }

    /// <summary>Adds the piece that best explains what the form leaves, and refits the whole.</summary>
    private static ClosedForm? Extend(ClosedForm form, Shape shape)
    {
        var (line, values) = (form.Samples, form.Evaluate());
        var rest = line with { Values = [.. line.Values.Zip(values, (value, explained) => value - explained)] };
        var (curve, mostExplained, best) = (new double[values.Length], -1.0, (ClosedForm?)null);
        foreach (var seed in Seeds(shape, line.Axes[0]))
        {
            Array.Clear(curve);
            seed.AddTo(curve, line.Axes[0].Positions);
            if (rest.Regress(curve) is var (intercept, slope, explained) && explained > mostExplained)
            {
                mostExplained = explained;
                best = new(line, IsProduct: false,
                    [new(-1, Shape.Constant, new(form.Pieces[0].Amplitude.Value + intercept)), .. form.Pieces[1..], seed.Times(slope)]);
            }
        }

        return best?.Fit();
    }

    private static List<Piece> Seeds(Shape shape, SampledAxis axis)
    {
        var (first, last, zero) = (axis.Positions[0], axis.Positions[^1], -axis.Origin / axis.Length);
        var piece = new Piece(0, shape, new(1));
        List<Piece> seeds = [];
        switch (shape)
        {
            case Shape.Reciprocal:
                seeds.AddRange(zero < first || zero > last ? [piece with { Shift = new(zero, IsFree: false) }] : []);
                break;
            case Shape.Exponential:
                seeds.AddRange(((double[])[-12, -6, -3, -1, 1, 3, 6, 12]).Select(rate => piece with { Rate = new(rate) }));
                break;
            case Shape.Sine:
                var (fewest, spacing) = axis.IsPeriodic ? (1, 1) : (0.5, 0.25);
                var most = Math.Min(12, axis.Positions.Length / 4);
                for (var periods = fewest; periods <= most; periods += spacing)
                {
                    for (var eighth = 0; eighth < 4; eighth++)
                    {
                        var frequency = new Parameter(2 * Math.PI * periods, IsFree: !axis.IsPeriodic);
                        seeds.Add(piece with { Rate = frequency, Shift = new(eighth * Math.PI / 4) });
                    }
                }

                break;
            case Shape.Step or Shape.Bump:
                foreach (var sharpness in (ReadOnlySpan<double>)[3, 8, 20])
                {
                    for (var place = 0; place <= 16; place++)
                    {
                        var rate = shape == Shape.Bump ? sharpness * sharpness : sharpness;
                        seeds.Add(piece with { Rate = new(rate), Shift = new(first + ((last - first) * place / 16)) });
                    }
                }

                break;
            default:
                seeds.Add(piece);
                break;
        }

        return seeds;
    }
}
