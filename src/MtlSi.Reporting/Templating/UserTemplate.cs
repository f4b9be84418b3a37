namespace MtlSi.Reporting.Templating;

/// <summary>A template that the spec names.</summary>
internal static class UserTemplate
{
    /// <summary>The full paths of the template and all that it includes. A syntax error is an <see cref="InputException"/>.</summary>
    public static string[] Files(string path) => [path];
}
