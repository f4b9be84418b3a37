namespace MtlSi.Reporting.Templating;

/// <summary>A form of the report: its files' extension, and how text is kept from being read as markup.</summary>
internal sealed record Form(string Extension, Func<string, string> Escaped)
{
    public static Form Html { get; } = new("html", Escape.Html);

    public static Form Latex { get; } = new("tex", Escape.Latex);

    public static Form Of(string templatePath) =>
        Path.GetExtension(templatePath).ToLowerInvariant() is ".sbn-tex" or ".tex" ? Latex : Html;
}

/// <summary>Text that is already in the form's language, and so is written as it is.</summary>
internal sealed record Markup(string Text)
{
    public override string ToString() => Text;
}
