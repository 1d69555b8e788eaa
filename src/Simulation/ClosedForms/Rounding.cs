using System.Globalization;

namespace GpIdent.Simulation;

/// <summary>
/// Fixes the numbers of a closed form one by one at the simplest values that the band allows, refitting the rest each time.
/// </summary>
internal static class Rounding
{
    private const int MostDigits = 9;

    /// <summary>How much misfit a stage may add. The truth itself lies about this far from the best fit.</summary>
    private const double Slack = 0.25;

    /// <summary>Drops the pieces, shifts and phases that are not needed.</summary>
    public static ClosedForm Prune(ClosedForm form)
    {
        var limit = Math.Min(1, form.Misfit + Slack);
        for (var index = 0; index < form.Pieces.Length; index++)
        {
            var piece = form.Pieces[index];
            var hasCompany =
                form.Pieces.Count(other => other.Axis == piece.Axis && other.Shape != Shape.Constant && !other.Amplitude.IsZero) > 1;
            if (piece.Amplitude.IsFree && (piece.Shape == Shape.Constant || hasCompany))
            {
                form = FirstWithin(limit, form, index, Slot.Amplitude, [default]) ?? form;
            }

            if (piece.Shift.IsFree && !form.Pieces[index].Amplitude.IsZero)
            {
                var quarter =
                    new Parameter(Math.Round(form.Pieces[index].Shift.Value / (Math.PI / 2)) * Math.PI / 2, IsFree: false, PiOver: 2);
                form = FirstWithin(limit, form, index, Slot.Shift, [piece.Shape == Shape.Sine ? quarter : default]) ?? form;
            }
        }

        return form;
    }

    /// <summary>
    /// The shortest spelling found. Rounding the first numbers boldly can make the later ones long, so a cautious pass competes.
    /// </summary>
    public static string Spell(ClosedForm form)
    {
        var (cautious, bold) = (FormulaText.Of(Round(form, Slack / 8)), FormulaText.Of(Round(form, Slack)));
        return bold.Length < cautious.Length ? bold : cautious;
    }

    /// <summary>Fixes every number that is still free.</summary>
    private static ClosedForm Round(ClosedForm form, double slack)
    {
        var limit = Math.Min(1, form.Misfit + slack);
        form = Normalise(form);
        foreach (var slot in (ReadOnlySpan<Slot>)[Slot.Rate, Slot.Shift, Slot.Amplitude])
        {
            for (var index = form.Pieces.Length - 1; index >= 0; index--)
            {
                var (piece, unit) = (form.Pieces[index], FormulaText.Unit(form, index, slot));
                var isFrequency = piece.Shape == Shape.Sine && slot == Slot.Rate;
                if (piece.Amplitude.IsZero || !(piece[slot].IsFree || isFrequency))
                {
                    continue;
                }

                // The period of a periodic axis is known, so its spelling has to be all but exact.
                Parameter[] choices = [.. Choices(piece[slot].Value * unit, isFrequency)
                    .Select(choice => choice with { Value = choice.Value / unit })
                    .Where(choice => piece[slot].IsFree || Math.Abs((choice.Value / piece[slot].Value) - 1) < 1e-4)];
                form = FirstWithin(limit, form, index, slot, choices) ?? form.With(index, slot, choices[^1]);
            }
        }

        return form;
    }

    private static ClosedForm? FirstWithin(double limit, ClosedForm form, int piece, Slot slot, Parameter[] choices) =>
        choices.DistinctBy(choice => choice.Value).Select(choice => form.With(piece, slot, choice).Fit())
            .FirstOrDefault(fit => fit.Misfit <= limit);

    /// <summary>Ever longer spellings of a number.</summary>
    private static IEnumerable<Parameter> Choices(double value, bool isFrequency)
    {
        for (var digits = 1; digits <= MostDigits; digits++)
        {
            yield return new(Significant(value, digits), IsFree: false);
            for (var multiple = 1; isFrequency && digits <= 2 && multiple <= (digits == 1 ? 4 : 24); multiple++)
            {
                var over = Math.Round(multiple * Math.PI / value);
                if (over >= 1 && over <= (digits == 1 ? 5 : 1000)
                    && Math.Abs((multiple * Math.PI / over / value) - 1) < (digits == 1 ? 0.02 : 1e-6))
                {
                    yield return new(multiple * Math.PI / over, IsFree: false, (int)over);
                }
            }
        }
    }

    private static double Significant(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Picks one of the spellings of the same function: positive rates, small phases, and factors that begin with 1.</summary>
    private static ClosedForm Normalise(ClosedForm form)
    {
        Piece[] pieces = [.. form.Pieces.Select(Normalise).OrderBy(piece =>
            (piece.Axis, piece.Shape, piece.Shape == Shape.Sine ? piece.Rate.Value : piece.Shift.Value))];
        var last = form.Samples.Axes.Length - 1;
        for (var axis = 0; form.IsProduct && axis < last; axis++)
        {
            var leader = Array.FindIndex(pieces, piece => piece.Axis == axis && !piece.Amplitude.IsZero);
            var scale = pieces[leader].Amplitude.Value * FormulaText.Unit(form, leader, Slot.Amplitude);
            pieces = [.. pieces.Select(piece =>
                piece.Axis == axis ? piece.Times(1 / scale) : piece.Axis == last ? piece.Times(scale) : piece)];
            pieces[leader] = pieces[leader] with { Amplitude = pieces[leader].Amplitude with { IsFree = false } };
        }

        return new(form.Samples, form.IsProduct, pieces);
    }

    private static Piece Normalise(Piece piece)
    {
        if (piece.Shape is Shape.Sine or Shape.Step && piece.Rate.Value < 0)
        {
            var shift = piece.Shape == Shape.Sine ? -piece.Shift.Value : piece.Shift.Value;
            piece = piece.Times(-1)
                .With(Slot.Rate, piece.Rate with { Value = -piece.Rate.Value })
                .With(Slot.Shift, piece.Shift with { Value = shift });
        }

        // Half turns become signs. That leaves a fixed phase at 0 for a sine and at a quarter turn for a cosine.
        var halfTurns = piece.Shape == Shape.Sine ? Math.Round((piece.Shift.Value / Math.PI) - 1e-6) : 0;
        var phase = piece.Shift with { Value = piece.Shift.Value - (halfTurns * Math.PI) };
        return piece.Times(halfTurns % 2 == 0 ? 1 : -1).With(Slot.Shift, phase);
    }
}
