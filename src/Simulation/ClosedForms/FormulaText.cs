using System.Globalization;

namespace GpIdent.Simulation;

/// <summary>Writes a closed form in the data's units and the syntax of problem files.</summary>
internal static class FormulaText
{
    /// <summary>What a parameter is multiplied by to give the number that is written.</summary>
    public static double Unit(ClosedForm form, int index, Slot slot)
    {
        var (piece, axes) = (form.Pieces[index], form.Samples.Axes);
        var length = piece.Axis < 0 ? 1 : axes[piece.Axis].Length;
        var size = form.IsProduct && piece.Axis >= 0 && piece.Axis < axes.Length - 1 ? 1 : form.Samples.Unit;
        return (slot, piece.Shape) switch
        {
            (Slot.Amplitude, <= Shape.Cube) => size / Math.Pow(length, (int)piece.Shape),
            (Slot.Amplitude, Shape.Reciprocal) => size * length,
            (Slot.Amplitude, _) => size,
            (Slot.Rate, Shape.Bump) => 1 / (length * length),
            (Slot.Rate, _) => 1 / length,
            (_, Shape.Sine) => 1,
            _ => length,
        };
    }

    public static string Of(ClosedForm form)
    {
        string[] Terms(int axis) =>
            [.. form.Pieces.Index().Where(entry => entry.Item.Axis == axis && !entry.Item.Amplitude.IsZero)
                .Select(entry => Term(form, entry.Index))];
        var curves = form.Samples.Axes.Select((_, axis) => Terms(axis)).ToArray();
        if (!form.IsProduct)
        {
            return Sum([.. Terms(-1), .. curves.SelectMany(terms => terms)]);
        }

        // The last curve carries the size. If it is a single term, its number reads best in front.
        var last = Array.FindLastIndex(form.Pieces, piece => !piece.Amplitude.IsZero);
        var factors = curves.Select(terms => terms.Length > 1 ? $"({Sum(terms)})" : terms[0]).ToArray();
        var product = curves[^1].Length > 1
            ? string.Join('*', factors)
            : Times(Value(form, last, Slot.Amplitude), string.Join('*', [.. factors[..^1], Function(form, last)]));
        return Sum([.. Terms(-1), product.Replace("*1/", "/", StringComparison.Ordinal)]);
    }

    private static double Value(ClosedForm form, int index, Slot slot) => form.Pieces[index][slot].Value * Unit(form, index, slot);

    private static string Term(ClosedForm form, int index) => form.Pieces[index].Shape == Shape.Constant
        ? Number(Value(form, index, Slot.Amplitude))
        : Times(Value(form, index, Slot.Amplitude), Function(form, index));

    private static string Function(ClosedForm form, int index)
    {
        var piece = form.Pieces[index];
        var (axis, rate, shift) = (form.Samples.Axes[piece.Axis], Value(form, index, Slot.Rate), Value(form, index, Slot.Shift));
        var variable = Shifted(axis.Name, axis.Origin);
        var angle = piece.Rate.PiOver is var over and > 0
            ? Times(Math.Round(rate * over / Math.PI), $"pi*{variable}") + (over > 1 ? $"/{Number(over)}" : "")
            : Times(rate, variable);
        var centred = Shifted(axis.Name, axis.Origin + shift);
        return piece.Shape switch
        {
            Shape.Linear => variable,
            Shape.Square => $"{variable}^2",
            Shape.Cube => $"{variable}^3",
            Shape.Reciprocal => $"1/{axis.Name}",
            Shape.Exponential => Call("exp", angle),
            Shape.Sine when piece.Shift.PiOver > 0 => Call(shift > 1 ? "cos" : "sin", angle),
            Shape.Sine => Call("sin", Sum([angle, Number(shift)])),
            Shape.Step => Call("tanh", Times(rate, centred)),

            // Spreadsheets read -x^2 as (-x)^2, so the number stays even when it is 1.
            _ => Call("exp", $"{Number(-rate)}*{centred}^2"),
        };
    }

    private static string Call(string function, string argument) =>
        argument[0] == '(' && argument.IndexOf(')', StringComparison.Ordinal) == argument.Length - 1
            ? function + argument
            : $"{function}({argument})";

    private static string Shifted(string name, double origin) => origin == 0 ? name : $"({Sum([name, Number(-origin)])})";

    private static string Sum(string[] terms) =>
        terms[0] + string.Concat(terms[1..].Select(term => term[0] == '-' ? $" - {term[1..]}" : $" + {term}"));

    private static string Times(double factor, string text) => Number(factor) switch
    {
        "1" => text,
        "-1" => $"-{text}",
        var number => text.StartsWith("1/", StringComparison.Ordinal) ? number + text[1..] : $"{number}*{text}",
    };

    private static string Number(double value) => value.ToString(
        Math.Abs(value) is >= 1e-4 and < 1e6 or 0 ? "G13" : "0.############e0", CultureInfo.InvariantCulture);
}
