using System.Text;

namespace MtlSi.Core;

/// <summary>
/// Reads the bytes that are not UTF-8 as Windows-1252, so that a file pasted together from both kinds keeps its
/// letters.
/// </summary>
internal sealed class StrayByteFallback : DecoderFallback
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Utf8OrWestern { get; } = Encoding.GetEncoding(
        "utf-8", EncoderFallback.ReplacementFallback, new StrayByteFallback());

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters();

    private sealed class Letters : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, next) = (Western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
