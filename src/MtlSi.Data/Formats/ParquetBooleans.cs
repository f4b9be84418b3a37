using System.Buffers;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Meta;

namespace MtlSi.Data;

/// <summary>
/// Booleans that are run-length encoded, as version 2 pages have them. Parquet.Net takes them to be 0 bits wide, so
/// this walks the pages itself, with that library's own parser and decoders.
/// </summary>
internal static class ParquetBooleans
{
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";
    private const string Compressor = "Parquet.File.DefaultCompressor, Parquet";

    /// <summary>Null where the pages are plain, which the library reads.</summary>
    public static bool?[]? TryRead(Bytes file, ColumnMetaData column, bool isNullable)
    {
        var values = new List<bool?>();
        var stream = file.AsStream();
        stream.Position = column.DataPageOffset;
        while (values.Count < column.NumValues)
        {
            var header = ReadHeader(null, NewThriftReader(stream));
            if ((header.DataPageHeaderV2?.Encoding ?? header.DataPageHeader?.Encoding) != Encoding.RLE)
                return values.Count == 0 ? null : throw new NotSupportedException("booleans in pages of two encodings");
            var count = header.DataPageHeaderV2?.NumValues ?? header.DataPageHeader!.NumValues;
            if (count < 0 || count > column.NumValues - values.Count)
                throw new InvalidDataException("a page has more values than its column");
            var page = file.Slice(stream.Position, header.CompressedPageSize);
            stream.Position += page.Length;
            values.AddRange(ReadPage(page, header, (CompressionMethod)column.Codec, count, isNullable));
        }

        return [.. values];
    }

    private static bool?[] ReadPage(Bytes page, PageHeader header, CompressionMethod codec, int count, bool isNullable)
    {
        // Version 2 leaves the marks of missing values uncompressed, and gives their length in the header.
        var marksLength = header.DataPageHeaderV2?.DefinitionLevelsByteLength;
        var skipped = marksLength ?? 0;
        var body = codec == CompressionMethod.None || header.DataPageHeaderV2?.IsCompressed == false
            ? page.Span(skipped)
            : Unpack(page.Slice(skipped), codec, header.UncompressedPageSize - skipped);
        var used = 0;
        var present = isNullable ? Bits(marksLength is null ? body : page.Span(), marksLength, count, out used) : null;
        var truths = Bits(marksLength is null ? body[used..] : body, null, present?.Sum() ?? count, out _);

        var values = new bool?[count];
        var next = 0;
        for (var row = 0; row < count; row++)
            values[row] = present?[row] == 0 ? null : truths[next++] == 1;
        return values;
    }

    // Runs of no given length start with it.
    private static int[] Bits(Span<byte> runs, int? length, int count, out int used)
    {
        used = 0;
        var bits = new int[count + 8];
        return count == 0 || Decode(null, runs, 1, length, out used, bits, count) == count
            ? bits[..count]
            : throw new InvalidDataException("a page has too few values");
    }

    private static byte[] Unpack(Bytes packed, CompressionMethod codec, int length)
    {
        var unpacking = Decompress(NewCompressor(), codec, packed.AsStream(), length).AsTask();
        using var memory = unpacking.GetAwaiter().GetResult();
        return memory.Memory.ToArray();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object NewThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern PageHeader ReadHeader(PageHeader? type, [UnsafeAccessorType(ThriftReader)] object reader);

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(Compressor)]
    private static extern object NewCompressor();

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern ValueTask<IMemoryOwner<byte>> Decompress(
        [UnsafeAccessorType(Compressor)] object compressor, CompressionMethod codec, Stream packed, int length);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    private static extern int Decode(
        [UnsafeAccessorType("Parquet.Encodings.RleBitpackedHybridEncoder, Parquet")] object? type,
        Span<byte> runs, int bitWidth, int? length, out int used, Span<int> values, int count);
}
