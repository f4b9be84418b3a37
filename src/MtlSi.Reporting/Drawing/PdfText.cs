using System.Text;
using MtlSi.Reporting.Templating;

namespace MtlSi.Reporting.Drawing;

/// <summary>Text in the fonts that every PDF reader has: Helvetica for Western European letters and Symbol for Greek.</summary>
internal static class PdfText
{
    public const string Fonts =
        "<< /R << /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
        + " /B << /Type /Font /Subtype /Type1 /BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding >>"
        + " /S << /Type /Font /Subtype /Type1 /BaseFont /Symbol >> >>";

    // The characters from code 0x80 of WinAnsiEncoding; a space stands where it has none.
    private const string WinAnsiExtras = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
    private const string SymbolLetters = "αβγδεζηθικλμνξοπρςστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ−≤≥∞";
    private const string SymbolCodes = "abgdezhqiklmnxoprVstufcywABGDEZHQIKLMNXOPRSTUFCYW-\u00A3\u00B3\u00A5";

    /// <summary>The operators that draw a label. Strings are written in hexadecimal, so no character can end one.</summary>
    public static string Show(Label label)
    {
        var shown = new StringBuilder();
        foreach (var letter in label.Text.EnumerateRunes())
        {
            var hasGlyph = letter.IsBmp && Code((char)letter.Value) >= 0;
            shown.Append(Rune.IsControl(letter) ? " " : hasGlyph ? letter.ToString() : Escape.CodePoint(letter));
        }

        // Spelt-out code points are squeezed into the room that the letters would have had, and a little more.
        var (text, font) = (shown.ToString(), label.Font);
        var width = Math.Min(font.Width(text), font.Width(label.Text) * 1.06);
        var squeeze = width / font.Width(text);
        var start = label.Anchor switch { Anchor.Middle => -width / 2, Anchor.End => -width, _ => 0 };
        var matrix = label.IsUpright
            ? $"0 -{Pdf.Number(squeeze)} -1 0 {Pdf.Number(label.X + label.BaselineDrop)} {Pdf.Number(label.Y - start)}"
            : $"{Pdf.Number(squeeze)} 0 0 -1 {Pdf.Number(label.X + start)} {Pdf.Number(label.Y + label.BaselineDrop)}";

        var (operators, current) = (new StringBuilder($"BT {matrix} Tm "), ' ');
        foreach (var letter in text)
        {
            var face = SymbolLetters.Contains(letter) ? 'S' : font.IsBold ? 'B' : 'R';
            if (face != current)
                operators.Append(current == ' ' ? "" : "> Tj ").Append($"/{current = face} {Pdf.Number(font.Size)} Tf <");
            operators.Append(Code(letter).ToString("X2"));
        }

        return operators.Append("> Tj ET").ToString();
    }

    private static int Code(char letter) =>
        letter is (>= ' ' and <= '~') or (>= '\u00A0' and <= '\u00FF') ? letter
        : SymbolLetters.IndexOf(letter) is >= 0 and var symbol ? SymbolCodes[symbol]
        : WinAnsiExtras.IndexOf(letter) is >= 0 and var extra ? 0x80 + extra
        : -1;
}
