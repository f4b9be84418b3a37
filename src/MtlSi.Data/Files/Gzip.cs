using System.Buffers.Binary;
using System.IO.Compression;

namespace MtlSi.Data;

internal static class Gzip
{
    // GZipStream takes a file that is cut short for a whole one. So one more member is put after the file:
    // its text comes out only if all before it was complete.
    private static readonly byte[] EndMark = "\0the end of the compressed data\0"u8.ToArray();
    private static readonly byte[] PackedEndMark = Pack(EndMark);

    public static Bytes Unpack(DataFile file, Bytes packed) => file.ReadWith("gzip", () =>
    {
        // The trailer's length is modulo 2^32 and covers the last member only, so it is a first guess.
        var stated = packed.Length < 18 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(packed.Span(packed.Length - 4));
        var plausible = stated <= Math.Min(packed.Length * 30, Limits.MostUnpacked(packed.Length));
        return (plausible ? TryUnpack(packed, stated) : null) ?? TryUnpack(packed, Measure(file, packed))
            ?? throw file.Damaged("the compressed data ends early");
    });

    /// <summary>The first <paramref name="most"/> bytes of the content, or fewer.</summary>
    public static Bytes Peek(DataFile file, Bytes packed, int most) => file.ReadWith("gzip", () =>
    {
        using var stream = new GZipStream(packed.AsStream(), CompressionMode.Decompress);
        var head = Bytes.Allocate(most);
        return head.Slice(0, Fill(stream, head));
    });

    /// <summary>Reads until <paramref name="destination"/> is full or the stream ends, and returns the count.</summary>
    public static long Fill(Stream stream, Bytes destination)
    {
        long filled = 0;
        while (filled < destination.Length && stream.Read(destination.Span(filled, 1 << 24)) is > 0 and var count)
        {
            Work.ThrowIfCancelled();
            filled += count;
        }

        return filled;
    }

    private static Bytes? TryUnpack(Bytes packed, long length)
    {
        using var stream = new GZipStream(packed.AsStream(PackedEndMark), CompressionMode.Decompress);
        var content = Bytes.Allocate(length + EndMark.Length + 1);
        return Fill(stream, content) == length + EndMark.Length && content.Span(length).StartsWith(EndMark)
            ? content.Slice(0, length) : null;
    }

    private static long Measure(DataFile file, Bytes packed)
    {
        using var stream = new GZipStream(packed.AsStream(), CompressionMode.Decompress);
        var (scratch, length) = (Bytes.Allocate(1 << 16), 0L);
        while (Fill(stream, scratch) is > 0 and var count)
            Limits.CheckUnpacked(file, packed.Length, length += count);
        return length;
    }

    private static byte[] Pack(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
            stream.Write(content);
        return packed.ToArray();
    }
}
