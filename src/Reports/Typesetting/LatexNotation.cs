using System.Text;

namespace GpIdent.Reports;

/// <summary>LaTeX's mathematics mode, with the amsmath package.</summary>
internal sealed class LatexNotation : Notation
{
    public override string Gap => @"\,";

    public override string Digits(string digits) => digits;

    public override string Symbol(char symbol, bool isPrefix = false) => symbol switch
    {
        '+' or '-' or '=' when !isPrefix => $" {symbol} ",
        '≈' => @" \approx ",
        '±' => @" \pm ",
        '∇' => @"{\nabla}",
        '·' => @" \cdot ",
        '×' => @" \times ",
        ',' => ", ",
        _ => symbol.ToString(),
    };

    public override string Upright(string letters) =>
        letters is "sin" or "cos" or "tan" or "sinh" or "cosh" or "tanh" or "exp" or "log"
            ? @"\" + letters
            : $@"\operatorname{{{letters}}}";

    public override string Words(string text)
    {
        var escaped = new StringBuilder(@"\text{");
        foreach (var character in PlainText.Safe(text))
        {
            escaped.Append(character switch
            {
                '\\' => @"\textbackslash{}",
                '^' => @"\textasciicircum{}",
                '~' => @"\textasciitilde{}",
                '#' or '$' or '%' or '&' or '_' or '{' or '}' => @"\" + character,
                _ => character.ToString(),
            });
        }

        return escaped.Append('}').ToString();
    }

    public override string Script(string body, string? below, string? above) =>
        body + (below is null ? "" : $"_{{{below}}}") + (above is null ? "" : $"^{{{above}}}");

    protected override string Italic(string letters) =>
        !letters.All(char.IsAsciiLetter) ? Words(letters) : letters.Length == 1 ? letters : $@"\mathit{{{letters}}}";

    protected override string Greek(char letter, string name) => $@"{{\{name}}}";
}
