using System.Text;

namespace MtlSi.Reporting.Drawing;

/// <summary>Gives a browser the font in which some drawings were measured.</summary>
internal static class WebFonts
{
    /// <summary>Not the font's own name, so that a page's other text never gets the subset.</summary>
    public const string Family = "mtlsi";

    /// <summary>Rules for a style sheet, with the letters that the drawings use.</summary>
    public static string Rules(IEnumerable<Canvas> drawings)
    {
        var (regular, bold) = (new StringBuilder(), new StringBuilder());
        void Gather(Canvas canvas)
        {
            foreach (var shape in canvas.Shapes)
            {
                if (shape is Label label)
                    (label.Font.IsBold ? bold : regular).Append(label.Text);
                else if (shape is Inset inset)
                    Gather(inset.Canvas);
            }
        }

        foreach (var drawing in drawings)
            Gather(drawing);
        return Rule(Typeface.Regular, "normal", regular.ToString()) + Rule(Typeface.Bold, "bold", bold.ToString());
    }

    private static string Rule(Typeface face, string weight, string text) => text.Length == 0 ? ""
        : $"@font-face{{font-family:{Family};font-weight:{weight};"
            + $"src:url(data:font/ttf;base64,{Convert.ToBase64String(FontSubset.Of(face, text))})}}\n";
}
