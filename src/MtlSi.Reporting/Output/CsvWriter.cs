using System.Buffers;
using System.Text;

namespace MtlSi.Reporting.Output;

/// <summary>
/// UTF-8 CSV with line feeds. Numbers read back to the same bits, and one that does not exist is an empty cell.
/// </summary>
internal sealed class CsvWriter(int capacity = 4096)
{
    private const int LongestNumber = 32;
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private readonly ArrayBufferWriter<byte> buffer = new(Math.Max(1, capacity));

    public ReadOnlySpan<byte> Written => buffer.WrittenSpan;

    /// <summary>
    /// Text as a cell. Semicolons and tabs are quoted too, since spreadsheets in some locales split at them.
    /// </summary>
    public static byte[] Cell(string text)
    {
        var guarded = SpreadsheetGuard.Protect(text);
        var isPlain = !guarded.AsSpan().ContainsAny(NeedQuotes) && guarded.AsSpan().Trim().Length == guarded.Length;
        return Encoding.UTF8.GetBytes(isPlain ? guarded : $"\"{guarded.Replace("\"", "\"\"")}\"");
    }

    public void Row(ReadOnlySpan<object?> cells)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            if (i > 0)
                Raw(","u8);
            switch (cells[i])
            {
                case string text: Raw(Cell(text)); break;
                case double number: Number(number); break;
                case bool truth: Raw(truth ? "true"u8 : "false"u8); break;
                case { } count: Raw(Encoding.UTF8.GetBytes(count.ToString()!)); break;
            }
        }

        Raw("\n"u8);
    }

    public void Raw(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(buffer.GetSpan(bytes.Length));
        buffer.Advance(bytes.Length);
    }

    public void Number(double number)
    {
        if (double.IsInfinity(number))
            Raw(number > 0 ? "Inf"u8 : "-Inf"u8);
        else if (!double.IsNaN(number) && (number + 0.0).TryFormat(buffer.GetSpan(LongestNumber), out var length))
            buffer.Advance(length); // Adding 0 turns -0 into 0.
    }

    public byte[] ToArray() => Written.ToArray();
}
