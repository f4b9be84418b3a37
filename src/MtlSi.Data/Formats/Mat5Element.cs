using System.Buffers.Binary;

namespace MtlSi.Data;

/// <summary>One tagged element of a version 5 MAT-file.</summary>
/// <param name="Type">The code of its content.</param>
/// <param name="Start">Where the content starts.</param>
/// <param name="Length">The content's bytes.</param>
/// <param name="Next">Where the next element starts.</param>
internal readonly record struct Mat5Element(int Type, long Start, long Length, long Next)
{
    public const int Matrix = 14;
    public const int Compressed = 15;

    /// <summary>
    /// Reads a tag. The content may reach past <paramref name="bytes"/>; <see cref="In"/> checks that.
    /// </summary>
    public static Mat5Element At(DataFile file, Bytes bytes, long offset, bool bigEndian)
    {
        if (offset > bytes.Length - 8)
            throw file.Damaged("a variable ends early");
        var first = Word(bytes.Span(offset), bigEndian);

        // Up to four bytes of content share eight with a tag whose upper half is their count.
        if (first >> 16 is > 0 and var count)
            return count <= 4
                ? new((int)(first & 0xffff), offset + 4, count, offset + 8)
                : throw file.Damaged("a tag is not valid");
        long length = Word(bytes.Span(offset + 4), bigEndian);
        return new((int)first, offset + 8, length, offset + 8 + (first == Compressed ? length : (length + 7) & ~7L));
    }

    public static uint Word(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public Bytes In(DataFile file, Bytes bytes) => Length <= bytes.Length - Start
        ? bytes.Slice(Start, Length)
        : throw file.Damaged($"a variable claims {Length:N0} bytes, but only {bytes.Length - Start:N0} follow");

    public NumberType NumberType(bool bigEndian) => Type switch
    {
        1 or 3 or 5 => new('i', 1 << (Type / 2), bigEndian),
        2 or 4 or 6 => new('u', 1 << ((Type / 2) - 1), bigEndian),
        7 or 9 => new('f', Type == 7 ? 4 : 8, bigEndian),
        12 or 13 => new(Type == 12 ? 'i' : 'u', 8, bigEndian),
        _ => default,
    };
}
