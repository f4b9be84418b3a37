using System.Text;

namespace MtlSi.Core;

/// <summary>
/// macOS may write ü as u and a combining mark. The runtime joins them only with culture data, which the tool does
/// without.
/// </summary>
internal static class Accents
{
    private static readonly Dictionary<char, (string Plain, string Marked)> Letters = new()
    {
        ['\u0300'] = ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ['\u0301'] = ("AEIOUYaeiouyCcLlNnRrSsZz", "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź"),
        ['\u0302'] = ("AEIOUaeiouCcGgHhJjSsWwYy", "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ"),
        ['\u0303'] = ("ANOanoIiUu", "ÃÑÕãñõĨĩŨũ"),
        ['\u0304'] = ("AaEeIiOoUu", "ĀāĒēĪīŌōŪū"),
        ['\u0306'] = ("AaEeGgIiOoUu", "ĂăĔĕĞğĬĭŎŏŬŭ"),
        ['\u0307'] = ("CcEeGgIZz", "ĊċĖėĠġİŻż"),
        ['\u0308'] = ("AEIOUaeiouyY", "ÄËÏÖÜäëïöüÿŸ"),
        ['\u030a'] = ("AaUu", "ÅåŮů"),
        ['\u030b'] = ("OoUu", "ŐőŰű"),
        ['\u030c'] = ("CcDdEeLlNnRrSsTtZz", "ČčĎďĚěĽľŇňŘřŠšŤťŽž"),
        ['\u0327'] = ("CcGgKkLlNnRrSsTt", "ÇçĢģĶķĻļŅņŖŗŞşŢţ"),
        ['\u0328'] = ("AaEeIiUu", "ĄąĘęĮįŲų"),
    };

    /// <summary>Text as a cell holds it once it is read: composed, with nothing invisible at either end.</summary>
    public static string AsCell(string text) => Compose(text.Trim().Trim('\u200b', '\ufeff'));

    /// <summary>Joins the accents of European Latin letters to them.</summary>
    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u036f'))
            return text;
        var composed = new StringBuilder();
        foreach (var letter in text)
        {
            if (composed.Length > 0 && Letters.TryGetValue(letter, out var pairs)
                && pairs.Plain.IndexOf(composed[^1]) is >= 0 and var at)
                composed[^1] = pairs.Marked[at];
            else
                composed.Append(letter);
        }

        return composed.ToString();
    }
}
