using System.IO.Compression;
using System.Text;

namespace MtlSi.Data;

/// <summary>
/// MAT-files of version 5, which MATLAB's -v6 and -v7 and scipy write: a 128-byte header, then one element for each
/// variable, perhaps compressed. A variable is its flags, shape, name and column-major values. Only the start of each
/// is decompressed to list them.
/// </summary>
internal sealed class Mat5File(DataFile file, bool bigEndian)
{
    private const int HeadBytes = 1024;
    private const int CellClass = 1, CharClass = 4, OpaqueClass = 17;
    private const uint ComplexFlag = 0x800;

    public static NumericArray Read(FileContent content, string? variable)
    {
        var (file, bytes) = (content.File, content.Bytes);
        if (bytes.Span() is not { Length: >= 128 } head
            || !(head[126..].StartsWith("IM"u8) || head[126..].StartsWith("MI"u8)))
            throw file.Damaged("the MATLAB header is not whole");
        return MatVariable.Choose(file, new Mat5File(file, head[126] == 'M').Variables(bytes), variable);
    }

    private List<MatVariable> Variables(Bytes bytes)
    {
        var variables = new List<MatVariable>();
        for (long offset = 128; offset < bytes.Length;)
        {
            var element = Element(bytes, offset);
            var stored = element.In(file, bytes);
            var content = element.Type == Mat5Element.Compressed
                ? Inflate(stored)
                : new Content(stored, stored.Length, new(stored));
            if (element.Type is not (Mat5Element.Matrix or Mat5Element.Compressed))
                throw file.Damaged($"there is no variable at byte {offset:N0}");
            if (Describe(content.Head) is { Name.Length: > 0 } header)
            {
                variables.Add(new MatVariable(
                    header.Name, KindOf(header.Flags), header.Shape, () => Numbers(header, content), () =>
                        Strings(header, content.Whole.Value)));
            }

            offset = element.Next;
        }

        return variables;
    }

    private static string? KindOf(uint flags) => (flags & 0xff) switch
    {
        CellClass => "a cell array",
        2 => "a struct",
        CharClass => "text",
        5 => "sparse",
        >= 6 and <= 15 => (flags & ComplexFlag) == 0 ? null : "complex",
        _ => "an object",
    };

    private Mat5Element Element(Bytes bytes, long offset) => Mat5Element.At(file, bytes, offset, bigEndian);

    private Content Inflate(Bytes packed)
    {
        var head = Unpack(packed, HeadBytes);
        var inner = Element(head, 0);
        if (inner.Length > packed.Length * Limits.DeflateRatio)
            throw file.Damaged(
                $"a variable claims {inner.Length:N0} bytes, " +
                $"more than its {packed.Length:N0} compressed ones can hold");
        return new Content(head.Slice(inner.Start), inner.Length, new Lazy<Bytes>(() =>
        {
            Limits.CheckUnpacked(file, packed.Length, inner.Length);

            // Asking for more than there is takes the stream to its checksum.
            return inner.In(file, Unpack(packed, inner.Start + inner.Length + 16));
        }));
    }

    private Bytes Unpack(Bytes packed, long most) => file.ReadWith("a MATLAB file", () =>
    {
        using var stream = new ZLibStream(packed.AsStream(), CompressionMode.Decompress);
        var content = Bytes.Allocate(most);
        return content.Slice(0, Gzip.Fill(stream, content));
    });

    private Header Describe(Bytes variable)
    {
        var flagged = Element(variable, 0);
        var flags = flagged.Length == 8 ? Mat5Element.Word(flagged.In(file, variable).Span(), bigEndian)
            : throw file.Damaged("a variable has no flags");

        // Tables, strings and other objects have no shape before their name.
        var sized = (flags & 0xff) == OpaqueClass ? flagged with { Length = 0 } : Element(variable, flagged.Next);
        var lengths = sized.Length <= 4 * Limits.Dimensions
            ? sized.In(file, variable)
            : throw file.Damaged("a variable has too many axes");
        int[] shape = [.. Enumerable.Range(0, (int)lengths.Length / 4)
            .Select(axis => (int)Mat5Element.Word(lengths.Span(4 * axis), bigEndian))];
        if (shape.Any(length => length < 0))
            throw file.Damaged("a variable has an axis of negative length");
        var named = Element(variable, sized.Next);
        return new Header(flags, shape, Encoding.Latin1.GetString(named.In(file, variable).Span(0, 256)), named.Next);
    }

    private NumericArray Numbers(Header header, Content content)
    {
        // MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
        var values = Element(content.Head, header.End);
        var type = values.NumberType(bigEndian);
        if (!type.IsKnown || values.Length > content.Length
            || values.Length != header.Shape.Aggregate((double)type.Size, (size, length) => size * length))
        {
            throw file.Damaged(
                $"'{Excerpt.Of(header.Name)}' claims to be {string.Join(" x ", header.Shape)}, " +
                "but its data has another size");
        }

        return new NumericArray(
            file, header.Shape, type, columnMajor: true, () => values.In(file, content.Whole.Value));
    }

    private string[]? Strings(Header header, Bytes cell)
    {
        var strings = new List<string>();
        var isCell = (header.Flags & 0xff) == CellClass;
        for (var offset = header.End; isCell && offset < cell.Length; offset = Element(cell, offset).Next)
        {
            var item = Element(cell, offset).In(file, cell);
            if (item.Length == 0 || Describe(item) is not { Shape: [1, _] } text || (text.Flags & 0xff) != CharClass)
                return null;
            var letters = Element(item, text.End);
            var encoding = letters.Type is 4 or 17
                ? (bigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode)
                : Encoding.UTF8;
            strings.Add(encoding.GetString(letters.In(file, item).Span(0, 1024)).Trim());
        }

        return strings.Count > 0 ? [.. strings] : null;
    }

    private sealed record Header(uint Flags, int[] Shape, string Name, long End);

    /// <summary>The start of a variable, its length, and a way to get all of it.</summary>
    private sealed record Content(Bytes Head, long Length, Lazy<Bytes> Whole);
}
