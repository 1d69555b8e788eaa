using System.Text.RegularExpressions;

namespace GpIdent.Reports;

/// <summary>
/// Respells a formula token by token, keeping its brackets, so it needs no grammar beyond the reach of a power.
/// Anything unexpected is kept as text.
/// </summary>
internal sealed partial class FormulaTypesetter
{
    /// <summary>Stands in a formula for a piece that is typeset already.</summary>
    public const string Blank = "□";

    // A formula comes from a file, and brackets nest by recursion.
    private const int MostTokens = 500;

    private readonly Notation notation;
    private readonly string? blank;
    private readonly Queue<string> tokens;

    private FormulaTypesetter(Notation notation, string formula, string? blank) =>
        (this.notation, this.blank, tokens) = (notation, blank, new(Token().Matches(formula).Select(match => match.Value)));

    private string Next => tokens.TryPeek(out var token) ? token : "";

    /// <summary>The formula in pieces between which a line may break.</summary>
    public static IReadOnlyList<string> Pieces(Notation notation, string formula, string? blank = null)
    {
        var typesetter = new FormulaTypesetter(notation, formula, blank);
        var pieces = typesetter.tokens.Count <= MostTokens ? typesetter.Sequence() : [];
        return typesetter.tokens.Count == 0 ? pieces : [notation.Words(formula)];
    }

    [GeneratedRegex(@"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\p{L}+|_[xyzt]+|\S")]
    private static partial Regex Token();

    private static bool IsNumber(string token) => token.Any(char.IsAsciiDigit);

    /// <summary>Operands and operators up to a closing bracket.</summary>
    private List<string> Sequence()
    {
        var pieces = new List<string>();
        var (previous, endsInBracket) = ("", false);
        while (Next is not ("" or ")"))
        {
            var joint = pieces.Count > 0 && Next is "+" or "-" or "*" or "/" or "," ? tokens.Dequeue() : "";

            // A bare gap would run two numbers together, or draw the factor under the stroke of a division.
            var isLongProduct = joint == "*" && endsInBracket && Next == "(";
            var symbol = isLongProduct || (joint == "*" && (IsNumber(Next) || Next is "-" or "+" || previous == "/")) ? notation.Symbol('·')
                : joint is "*" or "" ? (pieces.Count > 0 ? notation.Gap : "")
                : notation.Symbol(joint[0]);
            var operand = Operand(isDivisor: joint == "/");
            if (pieces.Count == 0 || isLongProduct || joint is "+" or "-")
            {
                pieces.Add("");
            }

            pieces[^1] += symbol + operand;
            (previous, endsInBracket) = (joint, operand.EndsWith(notation.Symbol(')'), StringComparison.Ordinal));
        }

        return pieces;
    }

    private string Operand(bool isDivisor = false)
    {
        if (Next is "-" or "+")
        {
            return notation.Symbol(tokens.Dequeue()[0], isPrefix: true) + Operand(isDivisor);
        }

        var isProduct = IsNumber(Next) && Next.Contains('e', StringComparison.OrdinalIgnoreCase);
        var atom = Atom();
        atom = isProduct && (isDivisor || Next == "^") ? Bracketed(atom) : atom;
        var axes = Next is ['_', _, ..] ? string.Concat(tokens.Dequeue().Skip(1).Select(axis => notation.Variable($"{axis}"))) : null;
        return notation.Script(atom, axes, Next == "^" && tokens.TryDequeue(out _) ? Operand() : null);
    }

    private string Atom()
    {
        var token = Next is "" or ")" ? "" : tokens.Dequeue();
        if (token == "(")
        {
            var inner = string.Concat(Sequence());
            tokens.TryDequeue(out _);
            return Bracketed(inner);
        }

        return IsNumber(token) ? notation.Number(token)
            : token == Blank && blank is not null ? blank
            : token.Length == 0 || !char.IsLetter(token[0]) ? notation.Words(token)
            : token == "lap" && Next == "(" ? notation.Script(notation.Symbol('∇'), null, notation.Digits("2")) + Operated()
            : Next == "(" ? notation.Upright(token) + Atom()
            : notation.Variable(token);
    }

    // What a Laplacian acts on needs no brackets if it is a lone field.
    private string Operated()
    {
        if (tokens.Take(4).ToArray() is not ["(", var name, ")", .. var after] || !char.IsLetter(name[0])
            || after is [not ("+" or "-" or ")")])
        {
            return Atom();
        }

        _ = (tokens.Dequeue(), tokens.Dequeue(), tokens.Dequeue());
        return notation.Variable(name);
    }

    private string Bracketed(string inner) => notation.Symbol('(') + inner + notation.Symbol(')');
}
