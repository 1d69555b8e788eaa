using System.Globalization;
using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace GpIdent.Simulation;

/// <summary>Reads formulas such as <c>0.1 + 0.05*sin(pi*x)^2</c> over some coordinates.</summary>
internal sealed class FormulaParser
{
    public const int LongestText = 4000;
    public const int DeepestNesting = 64;

    private static readonly (string Name, Func<double, double> Function)[] Functions =
    [
        ("sin", Math.Sin), ("cos", Math.Cos), ("tan", Math.Tan), ("asin", Math.Asin), ("acos", Math.Acos), ("atan", Math.Atan),
        ("sinh", Math.Sinh), ("cosh", Math.Cosh), ("tanh", Math.Tanh), ("sech", value => 1 / Math.Cosh(value)),
        ("exp", Math.Exp), ("log", Math.Log), ("log10", Math.Log10), ("sqrt", Math.Sqrt), ("abs", Math.Abs),
        ("sign", value => double.IsNaN(value) ? value : Math.Sign(value)),
    ];

    private readonly IReadOnlyList<string> axes;
    private readonly Parser<Formula> grammar;

    /// <param name="axes">The coordinates that formulas may use.</param>
    public FormulaParser(IReadOnlyList<string> axes)
    {
        this.axes = axes;
        var sum = Deferred<Formula>();
        var close = Terms.Char(')').ElseError("expected an operator or a closing bracket");
        var number = SkipWhiteSpace(Capture(
                Literals.Pattern(letter => char.IsAsciiDigit(letter) || letter == '.')
                    .And(ZeroOrOne(
                        Capture(Literals.AnyOf("eE", 1, 1).And(Literals.AnyOf("+-", 0, 1)).And(Literals.Pattern(char.IsAsciiDigit)))))))
            .Then(ToNumber);
        var arguments = Terms.Char('(').SkipAnd(Separated(Terms.Char(','), sum)).AndSkip(close);
        var named = Terms.Identifier().And(arguments.Else((IReadOnlyList<Formula>)[])).Then(parts => Resolve(parts.Item1, parts.Item2));
        var primary = OneOf(number, named, Terms.Char('(').SkipAnd(sum).AndSkip(close)).ElseError("expected a number, a name or a bracket");

        // Signs and powers are read as lists and folded, so that only brackets deepen the recursion.
        var signed = ZeroOrMany(Terms.Char('-').Or(Terms.Char('+'))).Then(signs => signs.Count(sign => sign == '-') % 2 == 1).And(primary);
        var power = Separated(Terms.Text("^").Or(Terms.Text("**")), signed).Then(FoldPowers);
        sum.Parser = power
            .LeftAssociative((Terms.Char('*'), Join(Operator.Multiply)), (Terms.Char('/'), Join(Operator.Divide)))
            .LeftAssociative((Terms.Char('+'), Join(Operator.Add)), (Terms.Char('-'), Join(Operator.Subtract)));
        grammar = sum.AndSkip(SkipWhiteSpace(Always().Eof().ElseError("expected an operator (+ - * / ^) or the end")));
    }

    /// <exception cref="InputException">The text is no formula. The message gives the position.</exception>
    public Formula Parse(string text)
    {
        if (text.Length > LongestText)
        {
            throw new InputException($"the formula has {text.Length} characters. Shorten it to {LongestText}.");
        }

        try
        {
            // Text pasted from a paper brings a typographic minus, times and pi.
            text = text.Replace('−', '-').Replace('·', '*').Replace('×', '*');
            CheckNesting(text);
            return grammar.Parse(new ParseContext(new Scanner(text))) ?? throw Fault(0, "expected a formula");
        }
        catch (ParseException failure)
        {
            var offset = Math.Min(failure.Position.Offset, text.Length);
            offset = text.Length - text.AsSpan(offset).TrimStart().Length;
            var excerpt = string.Concat(text.Skip(offset).Take(20).Select(letter => char.IsControl(letter) ? ' ' : letter));
            throw new InputException(
                $"{(excerpt.Length == 0 ? "at the formula's end" : $"at character {offset + 1} (\"{excerpt}\")")}: {failure.Message}.");
        }
    }

    private static ParseException Fault(int offset, string message) => new(message, new TextPosition(offset, 1, offset + 1));

    private static void CheckNesting(string text)
    {
        for (int offset = 0, depth = 0; offset < text.Length; offset++)
        {
            depth += text[offset] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth > DeepestNesting)
            {
                throw Fault(offset, $"brackets may nest at most {DeepestNesting} deep");
            }
        }
    }

    private static Func<Formula, Formula, Formula> Join(Operator kind) => (left, right) => new Formula.Operation(kind, left, right);

    private static Formula ToNumber(TextSpan digits) =>
        double.TryParse(digits.Span, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? new Formula.Number(value)
            : throw Fault(digits.Offset, "expected a finite number, such as 2, 0.5 or 1e-3");

    /// <summary>Folds from the right, with each sign outside its power: -a^-b^c is -(a^(-(b^c))).</summary>
    private static Formula FoldPowers(IReadOnlyList<(bool IsNegative, Formula Operand)> chain)
    {
        Formula? result = null;
        foreach (var (isNegative, operand) in chain.Reverse())
        {
            result = result is null ? operand : new Formula.Operation(Operator.Power, operand, result);
            result = isNegative ? new Formula.Operation(Operator.Multiply, new Formula.Number(-1), result) : result;
        }

        return result!;
    }

    private Formula Resolve(TextSpan word, IReadOnlyList<Formula> arguments)
    {
        var name = word.ToString()!;
        var function = Array.Find(Functions, known => known.Name == name).Function;
        return (name, arguments.Count) switch
        {
            ("pi", 0) => new Formula.Number(Math.PI),
            ("e", 0) => new Formula.Number(Math.E),
            (_, 0) when axes.Contains(name) => new Formula.Coordinate(name),
            ("min" or "max", 2) => new Formula.Operation(name == "min" ? Operator.Min : Operator.Max, arguments[0], arguments[1]),
            ("min" or "max", _) => throw Fault(word.Offset, $"{name} takes two arguments in brackets"),
            (_, 1) when function is not null => new Formula.Call(function, arguments[0]),
            _ when function is not null => throw Fault(word.Offset, $"{name} takes one argument in brackets"),
            _ when name is "pi" or "e" || axes.Contains(name) =>
                throw Fault(word.Offset, $"{name} is no function; write {name}*(...) for a product"),
            _ => throw Fault(
                word.Offset,
                $"unknown name. Available: {string.Join(", ", axes.Append("pi"))}, e, "
                + $"{string.Join(", ", Functions.Select(known => known.Name))}, min, max"),
        };
    }
}
