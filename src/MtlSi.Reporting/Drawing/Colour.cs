namespace MtlSi.Reporting.Drawing;

/// <summary>
/// An sRGB colour. The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
/// </summary>
internal readonly record struct Colour(int Rgb)
{
    public static Colour White => new(0xFFFFFF);

    public static Colour Ink => new(0x1C2430);

    public static Colour Muted => new(0x5C6675);

    public static Colour Grey => new(0x8A93A0);

    public static Colour Rule => new(0xCDD3DB);

    public static Colour Grid => new(0xE9ECF0);

    public static Colour Wash => new(0xF4F6F8);

    public static Colour Blue => new(0x0072B2);

    public static Colour Orange => new(0xE69F00);

    public static Colour Green => new(0x009E73);

    public static Colour Purple => new(0xCC79A7);

    public static Colour Sky => new(0x56B4E9);

    public static Colour Vermilion => new(0xD55E00);

    public byte R => (byte)(Rgb >> 16);

    public byte G => (byte)(Rgb >> 8);

    public byte B => (byte)Rgb;

    public bool IsDark => 0.299 * R + 0.587 * G + 0.114 * B < 135;

    /// <summary>Dark blue at -1, white at 0, dark vermilion at 1.</summary>
    public static Colour Diverging(double value)
    {
        var (hue, size) = (value < 0 ? Blue : Vermilion, Math.Min(1, Math.Abs(value)));
        return size <= 0.75 ? White.Towards(hue, size / 0.75) : hue.Towards(new(0), (size - 0.75) * 1.5);
    }

    public static Colour OfSign(double value) => value > 0 ? Vermilion : Blue;

    /// <summary>For categories: Paul Tol's muted scheme, then darker and lighter, in turn.</summary>
    public static Colour Category(int index)
    {
        int[] hues = [0x332288, 0x44AA99, 0xDDCC77, 0xAA4499, 0x117733, 0x88CCEE, 0xCC6677, 0x999933, 0x882255];
        var hue = new Colour(hues[index % hues.Length]);
        return (index / hues.Length % 3) switch { 0 => hue, 1 => hue.Towards(Ink, 0.5), _ => hue.Towards(White, 0.5) };
    }

    public Colour Towards(Colour other, double share)
    {
        int Mix(byte from, byte to) => (int)Math.Round(from + share * (to - from));
        return new(Mix(R, other.R) << 16 | Mix(G, other.G) << 8 | Mix(B, other.B));
    }

    public Colour Pale() => Towards(White, 0.72);

    public override string ToString() => $"#{Rgb:x6}";
}
