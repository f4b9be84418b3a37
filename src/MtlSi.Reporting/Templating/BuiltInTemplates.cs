using System.Collections.Concurrent;
using Scriban;

namespace MtlSi.Reporting.Templating;

/// <summary>
/// The files of templates/, which are embedded in the assembly and named <c>mtlsi:report.css</c> and so on.
/// </summary>
internal static class BuiltInTemplates
{
    public const string Prefix = "mtlsi:";

    private static readonly ConcurrentDictionary<string, Lazy<Template>> Parsed = new();

    public static string[] Names { get; } =
    [
        .. typeof(BuiltInTemplates).Assembly.GetManifestResourceNames()
            .Where(name => !name.StartsWith(Drawing.Typeface.ResourceFolder, StringComparison.Ordinal))
            .Select(name => Prefix + name),
    ];

    public static Template Get(string name) =>
        Parsed.GetOrAdd(name, new Lazy<Template>(() => Template.Parse(Text(name), name))).Value;

    private static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(BuiltInTemplates).Assembly.GetManifestResourceStream(name[Prefix.Length..])!);
        return reader.ReadToEnd();
    }
}
