using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace MtlSi.Data;

/// <summary>Reads decimal numbers from UTF-8, correctly rounded and with no string made.</summary>
internal static class NumberText
{
    private static ReadOnlySpan<double> PowersOfTen =>
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>The shortest text that reads back to the same number.</summary>
    public static string Format(double value) => (value + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>
    /// Numbers as the names of levels, with null for NaN. Those that differ only by rounding are one level.
    /// </summary>
    public static string?[] Levels(double[] values)
    {
        static double Rounded(double value) => double.IsInteger(value) || !double.IsFinite(value)
            ? value
            : double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var names = new Dictionary<double, string?>();
        foreach (var alike in values.Distinct().GroupBy(Rounded))
        {
            foreach (var value in alike)
                names[value] = double.IsNaN(value) ? null : Format(alike.Count() > 1 ? alike.Key : value);
        }

        return Array.ConvertAll(values, value => names[value]);
    }

    public static bool TryParse(ReadOnlySpan<byte> text, byte mark, out double value) =>
        Scan(text, mark, out value) is > 0 and var length && length == text.Length;

    /// <summary>
    /// Reads the number at the start of <paramref name="text"/> and returns its length, or 0 if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Scan(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        value = 0;
        if (text.IsEmpty)
            return 0;
        var negative = text[0] == '-' ? 1 : 0;
        var start = negative | (text[0] == '+' ? 1 : 0);
        var (at, digits, exponent) = (start, 0UL, 0);
        for (; (uint)at < (uint)text.Length && char.IsAsciiDigit((char)text[at]); at++)
            digits = (digits * 10) + (uint)(text[at] - '0');
        var count = at - start;
        if (at < text.Length && text[at] == mark)
        {
            var fraction = ++at;
            while (at + 8 <= text.Length
                && EightDigits(BinaryPrimitives.ReadUInt64LittleEndian(text[at..])) is >= 0 and var eight)
            {
                digits = (digits * 100_000_000) + (ulong)eight;
                at += 8;
            }
            for (; (uint)at < (uint)text.Length && char.IsAsciiDigit((char)text[at]); at++)
                digits = (digits * 10) + (uint)(text[at] - '0');
            (count, exponent) = (count + at - fraction, fraction - at);
        }

        if (count == 0)
            return 0;
        if (at < text.Length && (text[at] | 0x20) == 'e')
            at = ScanExponent(text, at, ref exponent);

        // Where the digits and the power of ten are both exact doubles, one division or product rounds correctly.
        var size = count <= 19 && digits <= 1UL << 53 && Math.Abs(exponent) <= 22
            ? exponent < 0 ? (long)digits / PowersOfTen[-exponent] : (long)digits * PowersOfTen[exponent]
            : ParseLong(text[start..at], mark, count <= 19 || (count <= 24 && text[start] == '0'), exponent);
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | ((long)negative << 63));
        return at;
    }

    // The value of eight letters if all are digits, or else -1. Neighbours are merged in pairs, three times over.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long EightDigits(ulong letters)
    {
        var values = letters ^ 0x3030303030303030;
        if (((values | (values + 0x0606060606060606)) & 0xf0f0f0f0f0f0f0f0) != 0)
            return -1;
        values = ((values * 10) + (values >> 8)) & 0x00ff00ff00ff00ff;
        values = ((values * 100) + (values >> 16)) & 0x0000ffff0000ffff;
        return (long)(((values * 10_000) + (values >> 32)) & 0xffffffff);
    }

    private static int ScanExponent(ReadOnlySpan<byte> text, int letter, ref int exponent)
    {
        var signed = text[(letter + 1)..] is [(byte)'-' or (byte)'+', ..];
        var first = letter + (signed ? 2 : 1);
        var (at, power) = (first, 0);
        for (; at < text.Length && char.IsAsciiDigit((char)text[at]); at++)
            power = Math.Min((power * 10) + text[at] - '0', 100_000_000);
        exponent += signed && text[letter + 1] == '-' ? -power : power;
        return at == first ? letter : at;
    }

    // The fast library gets the digits that programs write; the rare rest goes to the runtime's parser.
    private static double ParseLong(ReadOnlySpan<byte> number, byte mark, bool isUsual, int exponent)
    {
        if (isUsual && Math.Abs(exponent) < 280)
            return FastDoubleParser.ParseDouble(number, NumberStyles.Float, mark);
        var text = System.Text.Encoding.ASCII.GetString(number).Replace(',', '.');
        return double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
