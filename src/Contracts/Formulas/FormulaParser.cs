using System.Globalization;
using Parlot;
using Parlot.Fluent;
using static Parlot.Fluent.Parsers;

namespace GpIdent;

/// <summary>Reads formulas such as <c>0.1 + 0.05*sin(pi*x)^2</c> over some coordinates, and terms such as <c>(u^2)_xx</c>.</summary>
internal sealed class FormulaParser
{
    public const int LongestText = 4000;
    public const int DeepestNesting = 64;

    private readonly IReadOnlyList<string> axes;
    private readonly bool readsTerms;
    private readonly Parser<Formula> grammar;

    /// <param name="axes">The coordinates that formulas may use.</param>
    public FormulaParser(IReadOnlyList<string> axes)
        : this(axes, readsTerms: false)
    {
    }

    private FormulaParser(IReadOnlyList<string> axes, bool readsTerms)
    {
        (this.axes, this.readsTerms) = (axes, readsTerms);
        var sum = Deferred<Formula>();
        var close = Terms.Char(')').ElseError("expected an operator or a closing bracket");
        var number = SkipWhiteSpace(Capture(
                Literals.Pattern(letter => char.IsAsciiDigit(letter) || letter == '.')
                    .And(ZeroOrOne(
                        Capture(Literals.AnyOf("eE", 1, 1).And(Literals.AnyOf("+-", 0, 1)).And(Literals.Pattern(char.IsAsciiDigit)))))))
            .Then(ToNumber);
        var arguments = Terms.Char('(').SkipAnd(Separated(Terms.Char(','), sum)).AndSkip(close);
        var word = Terms.Pattern(letter => char.IsLetterOrDigit(letter) || letter == '_');
        var named = word.And(arguments.Else((IReadOnlyList<Formula>)[])).Then(parts => Resolve(parts.Item1, parts.Item2));
        var primary = OneOf(number, named, Terms.Char('(').SkipAnd(sum).AndSkip(close)).ElseError("expected a number, a name or a bracket");
        if (readsTerms)
        {
            var letters = Literals.Char('_')
                .SkipAnd(Literals.Pattern(letter => letter is 'x' or 'y' or 'z' or 't').ElseError("expected x, y, z or t"));
            primary = primary.And(letters.Then(span => span.ToString()!).Else(""))
                .Then(parts => parts.Item2.Length == 0 ? parts.Item1 : new Formula.Derivative(parts.Item1, parts.Item2));
        }

        // Signs and powers are read as lists and folded, so that only brackets deepen the recursion.
        var signed = ZeroOrMany(Terms.Char('-').Or(Terms.Char('+'))).Then(signs => signs.Count(sign => sign == '-') % 2 == 1).And(primary);
        var power = Separated(Terms.Text("^").Or(Terms.Text("**")), signed).Then(FoldPowers);
        sum.Parser = power
            .LeftAssociative((Terms.Char('*'), Join(Operator.Multiply)), (Terms.Char('/'), Join(Operator.Divide)))
            .LeftAssociative((Terms.Char('+'), Join(Operator.Add)), (Terms.Char('-'), Join(Operator.Subtract)));
        grammar = sum.AndSkip(SkipWhiteSpace(Always().Eof().ElseError("expected an operator (+ - * / ^) or the end")));
    }

    /// <summary>A parser that also reads derivatives, and leaves each name as a <see cref="Formula.Word"/>.</summary>
    public static FormulaParser ForTerms() => new([], readsTerms: true);

    /// <summary>Text pasted from a paper brings a typographic minus and times.</summary>
    public static string InPlainSigns(string text) => text.Replace('−', '-').Replace('·', '*').Replace('×', '*');

    /// <exception cref="InputException">The text is no formula. The message gives the position.</exception>
    public Formula Parse(string text, int longest = LongestText)
    {
        if (text.Length > longest)
        {
            throw new InputException($"the formula has {text.Length} characters. Shorten it to {longest}.");
        }

        try
        {
            text = InPlainSigns(text);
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
        var function = Functions.Named(name);
        return (name, arguments.Count) switch
        {
            (_, 0) when readsTerms => new Formula.Word(name),
            ("lap", 1) when readsTerms => new Formula.Laplacian(arguments[0]),
            ("flux", 1) when readsTerms => new Formula.Flux(arguments[0]),
            ("pi", 0) => new Formula.Number(Math.PI),
            ("e", 0) => new Formula.Number(Math.E),
            (_, 0) when axes.Contains(name) => new Formula.Coordinate(name),
            ("min" or "max", 2) => new Formula.Operation(name == "min" ? Operator.Min : Operator.Max, arguments[0], arguments[1]),
            ("min" or "max", _) => throw Fault(word.Offset, $"{name} takes two arguments in brackets"),
            (_, 1) when function is not null => new Formula.Call(name, arguments[0]),
            _ when function is not null => throw Fault(word.Offset, $"{name} takes one argument in brackets"),
            _ when readsTerms => throw Fault(
                word.Offset, $"no such function. Available: {string.Join(", ", Functions.Names)}, min, max, lap, flux"),
            _ when name is "pi" or "e" || axes.Contains(name) =>
                throw Fault(word.Offset, $"{name} is no function; write {name}*(...) for a product"),
            _ => throw Fault(
                word.Offset,
                $"unknown name. Available: {string.Join(", ", axes.Append("pi"))}, e, "
                + $"{string.Join(", ", Functions.Names)}, min, max"),
        };
    }
}
