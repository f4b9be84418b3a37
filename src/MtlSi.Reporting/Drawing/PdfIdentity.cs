using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;

namespace MtlSi.Reporting.Drawing;

/// <summary>
/// PDFsharp draws random ids for a file and for its fonts' subsets, and has no switch for that. They are overwritten
/// with a hash of the rest, so that equal drawings give equal bytes and different subsets keep different names.
/// </summary>
internal static partial class PdfIdentity
{
    public static byte[] Fixed(byte[] pdf)
    {
        var text = Encoding.Latin1.GetString(pdf);
        var hash = XxHash128.Hash(Encoding.Latin1.GetBytes(Random().Replace(text, "")));
        var letters = string.Concat(hash.Select(part => (char)('A' + (part % 26))));
        var guid = new Guid(hash);

        // Each keeps its length, since the file's table of offsets is already written.
        string Replacement(Match found) => found.Groups["subset"].Success ? letters[..found.Length]
            : found.Groups["uuid"].Success ? guid.ToString("D")
            : $"<{guid:N}><{guid:N}>";
        return Encoding.Latin1.GetBytes(Random().Replace(text, Replacement));
    }

    [GeneratedRegex(@"(?<=/)(?<subset>[A-Z]{6})(?=\+Inter)|(?<=uuid:)(?<uuid>[-0-9a-f]{36})|(?<=/ID ?\[)(<\w{32}>){2}")]
    private static partial Regex Random();
}
