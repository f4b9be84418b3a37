using System.Globalization;

namespace MtlSi.Core;

/// <summary>Values as a spec spells them.</summary>
internal static class Words
{
    /// <summary>DropRows is drop-rows.</summary>
    public static string Of(Enum choice)
    {
        var word = new System.Text.StringBuilder();
        foreach (var letter in choice.ToString())
            word.Append(char.IsUpper(letter) && word.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return word.ToString();
    }

    /// <summary>The shortest text that reads back to the same number.</summary>
    public static string Of(double number) =>
        (number + 0.0).ToString("R", CultureInfo.InvariantCulture).Replace("E+", "e").Replace("E-0", "e-")
            .Replace('E', 'e');
}
