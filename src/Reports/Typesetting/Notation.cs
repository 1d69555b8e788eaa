namespace GpIdent.Reports;

/// <summary>Spells equations in a markup language. A subclass supplies the symbols; their arrangement is the same for all.</summary>
internal abstract class Notation
{
    private const string GreekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

    private static readonly string[] GreekNames =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
        + "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega").Split(' ');

    /// <summary>The thin space between factors.</summary>
    public abstract string Gap { get; }

    /// <summary>Digits with a decimal point.</summary>
    public abstract string Digits(string digits);

    /// <summary>One of <c>+ - ± = ≈ · × ∇ / , ( )</c>.</summary>
    public abstract string Symbol(char symbol, bool isPrefix = false);

    /// <summary>The name of a function.</summary>
    public abstract string Upright(string letters);

    /// <summary>Any text, kept as text.</summary>
    public abstract string Words(string text);

    public abstract string Script(string body, string? below, string? above);

    /// <summary>A variable. The name of a Greek letter becomes that letter.</summary>
    public string Variable(string letters)
    {
        var greek = letters.Length == 1 ? GreekLetters.IndexOf(letters[0], StringComparison.Ordinal) : Array.IndexOf(GreekNames, letters);
        return greek < 0 ? Italic(letters) : Greek(GreekLetters[greek], GreekNames[greek]);
    }

    /// <summary>A number without a sign, such as <c>9.6e-7</c>.</summary>
    public string Number(string text)
    {
        if (text.Split('e', 'E') is not [var mantissa, var exponent])
        {
            return Digits(text);
        }

        var sign = exponent.StartsWith('-') ? Symbol('-', isPrefix: true) : "";
        var power = sign + Digits(exponent.TrimStart('+', '-', '0').PadLeft(1, '0'));
        return Digits(mantissa) + Symbol('×') + Script(Digits("10"), null, power);
    }

    public string Of(Factor factor, int power = 1) => Script(
        Variable(factor.Field),
        factor.Order == 0 ? null : string.Concat(factor.Derivative.Select(axis => Italic(axis.ToString()))),
        power == 1 ? null : Digits(Numbers.Whole(power)));

    public string Of(Term term) => !term.IsMonomial ? string.Concat(FormulaTypesetter.Pieces(this, $"{term}"))
        : term.Degree == 0 ? Digits("1")
        : string.Join(Gap, term.Factors.GroupBy(factor => factor).Select(power => Of(power.Key, power.Count())));

    /// <summary>A fitted capital and its value.</summary>
    public (string Name, string Value) Of(FittedConstant constant) => (Variable(constant.Name),
        (constant.Value < 0 ? Symbol('-', isPrefix: true) : "") + Number(Numbers.Estimate(Math.Abs(constant.Value), constant.StandardError))
        + (Numbers.IsKnownError(constant.StandardError) ? Symbol('±') + Number(Numbers.Significant(constant.StandardError, 2)) : ""));

    /// <summary>Such as c₀(x, t).</summary>
    public string Function(TermSummary term) =>
        Script(Italic("c"), Digits(Numbers.Whole(term.Index)), null)
        + (term.IsConstant ? "" : Symbol('(') + string.Join(Symbol(','), term.Arguments.Select(Italic)) + Symbol(')'));

    /// <summary>The right side of an equation, in pieces between which a line may break.</summary>
    public IEnumerable<string> Summands(EquationSummary equation) => equation.Terms.Select((term, position) =>
        term.IsConstant || term.Source.Term.Fluxes.Count == 0
            ? Summand(position, term.IsSubtracted, term.IsConstant ? Number(term.Magnitude) : Function(term), term.Source.Term)
            : (position > 0 ? Symbol('+') : "") + string.Concat(FormulaTypesetter.Pieces(
                this, CompactForm.Product(FormulaTypesetter.Blank, term.Source, equation.Geometry), Function(term))));

    /// <summary>One such piece, with a coefficient that is spelt already.</summary>
    public string Summand(int position, bool isSubtracted, string coefficient, Term term) =>
        (isSubtracted ? Symbol('-', isPrefix: position == 0) : position > 0 ? Symbol('+') : "") + (term.Degree == 0 ? coefficient
            : term.IsMonomial ? coefficient + Gap + Of(term)
            : string.Concat(FormulaTypesetter.Pieces(this, $"{FormulaTypesetter.Blank}*{CompactForm.AsFactor(term)}", coefficient)));

    protected abstract string Italic(string letters);

    protected abstract string Greek(char letter, string name);
}
