using Scriban;
using Scriban.Parsing;
using Scriban.Syntax;

namespace MtlSi.Reporting.Templating;

/// <summary>
/// A template that the spec names, with all that it includes. Every file is found and read before rendering, so the
/// cache knows them all and rendering itself touches no file.
/// </summary>
internal sealed class UserTemplate
{
    private const long MostBytes = 16 << 20;
    private readonly Dictionary<string, Template> parts = [];
    private readonly List<string> mistakes = [];
    private readonly string folder;

    /// <summary>
    /// Reads the template. All its syntax errors and bad includes make one <see cref="InputException"/>.
    /// </summary>
    public UserTemplate(string path)
    {
        FullPath = Path.GetFullPath(path);
        folder = Path.GetDirectoryName(FullPath)!;
        Read(FullPath, Shown(FullPath));
        if (mistakes.Count > 0)
            throw new InputException(string.Join('\n', mistakes));
    }

    public string FullPath { get; }

    /// <summary>The full paths of the template and all that it includes.</summary>
    public static string[] Files(string path) => [.. new UserTemplate(path).parts.Keys];

    /// <summary>"mine.sbn-html:3:7".</summary>
    public static string Place(SourceSpan span) =>
        $"{Shown(span.FileName)}:{span.Start.Line + 1}:{span.Start.Column + 1}";

    public Template Root() => parts[FullPath];

    /// <summary>
    /// The part that an include names, or null for one that was not found when the template was read.
    /// </summary>
    public Template? Part(string name, SourceSpan from) => parts.GetValueOrDefault(Resolve(name, from));

    private static string Shown(string path) =>
        Path.IsPathRooted(path) && Path.GetRelativePath(".", path) is var near
            && !near.StartsWith("..", StringComparison.Ordinal)
            ? near
            : path;

    private string Resolve(string name, SourceSpan from) =>
        Path.GetFullPath(
            name.Replace('\\', '/').Replace('\0', '?'), Path.IsPathRooted(from.FileName)
                ? Path.GetDirectoryName(from.FileName)!
                : folder);

    private void Read(string path, string place)
    {
        if (parts.ContainsKey(path))
            return;
        try
        {
            if (new FileInfo(path).Length > MostBytes)
                throw new IOException($"it is larger than {MostBytes >> 20} MB");
            parts[path] = Template.Parse(File.ReadAllText(path).ReplaceLineEndings("\n"), path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var reason = File.Exists(path) ? error.Message : "there is no such file";
            mistakes.Add($"{place}: cannot read the template '{Path.GetFileName(path)}': {reason}");
            return;
        }

        var template = parts[path];
        mistakes.AddRange(template.Messages.Where(m => m.Type == ParserMessageType.Error)
            .Select(m => $"{Place(m.Span)}: {m.Message}"));
        if (!template.HasErrors)
            FindIncludes(template.Page!);
    }

    private void FindIncludes(ScriptNode page)
    {
        var pending = new Stack<ScriptNode>([page]);
        while (pending.TryPop(out var node))
        {
            if (node is ScriptFunctionCall { Target: ScriptVariable { Name: "include" } } call
                && call.Arguments is [ScriptLiteral { Value: string name }, ..])
            {
                Include(name, node.Span);
            }

            foreach (var child in node.Children.Reverse().OfType<ScriptNode>())
                pending.Push(child);
        }
    }

    private void Include(string name, SourceSpan from)
    {
        if (name.StartsWith(BuiltInTemplates.Prefix, StringComparison.Ordinal))
        {
            if (!BuiltInTemplates.Names.Contains(name))
                mistakes.Add($"{Place(from)}: there is no built-in template "
                    + $"'{name}'{Wording.DidYouMean(name, BuiltInTemplates.Names)}");
        }
        else if (Resolve(name, from) is var path && IsInside(path))
        {
            Read(path, Place(from));
        }
        else
        {
            mistakes.Add($"{Place(from)}: '{name}' lies outside the template's folder, or behind a link; copy the file "
                + "into the folder");
        }
    }

    // A link below the folder could lead anywhere, so none is followed.
    private bool IsInside(string path)
    {
        for (string? step = path; step is not null; step = Path.GetDirectoryName(step))
        {
            if (step == folder)
                return true;
            if (new FileInfo(step).LinkTarget is not null)
                return false;
        }

        return false;
    }
}
