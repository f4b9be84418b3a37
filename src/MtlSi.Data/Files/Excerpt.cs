namespace MtlSi.Data;

internal static class Excerpt
{
    /// <summary>Text from a file, made fit for a one-line message.</summary>
    public static string Of(string? text, int most = 60)
    {
        var clean = string.Concat((text ?? "").Take(most).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text?.Length > most ? clean + "..." : clean;
    }
}
