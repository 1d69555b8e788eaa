using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace GpIdent.Reports;

/// <summary>
/// Markup that is safe to put in a page. In <c>Html.Of($"&lt;p&gt;{name}&lt;/p&gt;")</c> the literal parts are markup and
/// every string is escaped, so a user's text cannot become markup by an oversight.
/// </summary>
internal readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public static implicit operator Html(string text) => Text(text);

    public static Html Of(Template template) => new(template.ToString());

    public static Html Text(string text) => new(WebUtility.HtmlEncode(PlainText.SafeLines(text)));

    /// <summary>Markup that our own code wrote.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts));

    public override string ToString() => markup ?? "";

    /// <summary>Takes only text and markup, so that numbers go through <see cref="Numbers"/> and ignore the culture.</summary>
    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder builder = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => builder.Append(markup);

        public void AppendFormatted(Html markup) => builder.Append(markup.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => AppendFormatted(Join(parts));

        public override string ToString() => builder.ToString();
    }
}
