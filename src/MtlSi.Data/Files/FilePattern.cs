using System.Text.RegularExpressions;

namespace MtlSi.Data;

/// <summary>
/// Finds one file a subject, by a path with {id} and the wildcards * and ?, which stay within one folder's name.
/// </summary>
internal static class FilePattern
{
    private const string Id = "{id}";

    /// <summary>The files that match, sorted by name. Where {id} stands twice, both must be equal.</summary>
    public static (DataFile File, string Id)[] Expand(string folder, string pattern)
    {
        var segments = pattern.Split('/');
        List<(string Name, string? Id)> found = [("", null)];
        for (var depth = 0; depth < segments.Length; depth++)
        {
            var (segment, isLast) = (segments[depth], depth == segments.Length - 1);
            found = [.. found.SelectMany(parent => Step(folder, parent.Name, parent.Id, segment, isLast))];
        }

        return [.. found.Where(file => file.Id is not null).OrderBy(file => file.Name, StringComparer.Ordinal)
            .Select(file => (DataFile.In(folder, file.Name), Accents.Compose(file.Id!)))];
    }

    private static IEnumerable<(string, string?)> Step(
        string folder, string parent, string? id, string segment, bool isLast)
    {
        var slash = isLast ? "" : "/";
        if (!isLast && !segment.Contains(Id, StringComparison.Ordinal) && !segment.AsSpan().ContainsAny('*', '?'))
            return [(parent + segment + slash, id)];
        var directory = Path.GetFullPath(parent + ".", folder);
        if (!Directory.Exists(directory))
            return [];

        // The default options skip hidden files, such as the ._ copies that macOS leaves.
        var entries = isLast ? Directory.EnumerateFiles(directory, "*", new EnumerationOptions())
            : Directory.EnumerateDirectories(directory, "*", new EnumerationOptions());
        var regex = ToRegex(segment);
        bool FitsId(string name) =>
            id is null
            || System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(segment.Replace(Id, id), name, false);
        return entries.Select(entry => Path.GetFileName(entry))
            .Where(FitsId)
            .Select(name => (Name: name, Id: id ?? IdIn(regex, name)))
            .Where(entry => entry.Id != "")
            .Select(entry => (parent + entry.Name + slash, entry.Id));
    }

    // Empty where the name does not match, and null where it does and the segment has no {id}.
    private static string? IdIn(Regex regex, string name)
    {
        var match = regex.Match(name);
        if (!match.Success)
            return "";
        return match.Groups["id"] is { Success: true } id ? id.Value : null;
    }

    private static Regex ToRegex(string segment)
    {
        static string AsRegex(string glob) => Regex.Escape(glob).Replace(@"\*", ".*").Replace(@"\?", ".");
        var parts = Array.ConvertAll(segment.Split(Id), AsRegex);
        var body = parts.Length == 1 ? parts[0] : $"{parts[0]}(?<id>.+?){string.Join(@"\k<id>", parts[1..])}";
        return new Regex($"^{Regex.Replace(body, @"(\.\*){2,}", ".*")}$", RegexOptions.CultureInvariant);
    }
}
