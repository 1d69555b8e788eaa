namespace GpIdent.Reports;

/// <summary>MathML Core, which browsers typeset without a script.</summary>
internal sealed class MathMLNotation : Notation
{
    public override string Gap => "<mspace width=\"0.17em\"></mspace>";

    /// <summary>A formula within a line of text.</summary>
    public static Html Inline(string content) => Html.Trusted($"<math>{content}</math>");

    /// <summary>A formula on its own, which wraps between its pieces.</summary>
    public static Html Block(IEnumerable<string> pieces) => Html.Of($"<div class=\"formula\">{pieces.Select(Inline)}</div>\n");

    public override string Digits(string digits) => $"<mn>{digits}</mn>";

    public override string Symbol(char symbol, bool isPrefix = false) => symbol switch
    {
        '(' or ')' or '/' or '∇' => $"<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{symbol}</mo>",
        _ => $"<mo form=\"{(isPrefix ? "prefix" : "infix")}\">{(symbol == '-' ? '−' : symbol)}</mo>",
    };

    public override string Upright(string letters) => $"<mi mathvariant=\"normal\">{Html.Text(letters)}</mi>";

    public override string Words(string text) => $"<mtext>{Html.Text(text)}</mtext>";

    public override string Script(string body, string? below, string? above) => (below, above) switch
    {
        (null, null) => body,
        (_, null) => $"<msub><mrow>{body}</mrow><mrow>{below}</mrow></msub>",
        (null, _) => $"<msup><mrow>{body}</mrow><mrow>{above}</mrow></msup>",
        _ => $"<msubsup><mrow>{body}</mrow><mrow>{below}</mrow><mrow>{above}</mrow></msubsup>",
    };

    protected override string Italic(string letters) => $"<mi>{Html.Text(letters)}</mi>";

    protected override string Greek(char letter, string name) => $"<mi>{letter}</mi>";
}
