using System.IO.Compression;
using PureHDF.Filters;

namespace MtlSi.Data;

/// <summary>
/// Undoes a chunk's filters. PureHDF's own pipeline mistakes which ones the writer skipped, and has no LZF.
/// </summary>
internal static class Hdf5Filters
{
    private const ushort LzfId = 32000;

    /// <summary>
    /// A filter may give this much more than the chunk, for a checksum or a header that another then removes.
    /// </summary>
    private const int Slack = 64;

    /// <summary>The name of a filter that is not read; null for the others.</summary>
    public static string? Unread(Hdf5Filter filter) => filter.Id switch
    {
        DeflateFilter.Id or ShuffleFilter.Id or Fletcher32Filter.Id or ScaleOffsetFilter.Id or LzfId => null,
        4 => "szip",
        5 => "n-bit",
        307 => "bzip2",
        32001 or 32026 => "Blosc",
        32004 => "LZ4",
        32008 => "bitshuffle",
        32013 => "ZFP",
        32015 => "Zstandard",
        _ => $"number {filter.Id}",
    };

    public static Memory<byte> Undo(Hdf5Filter[] filters, uint skipped, byte[] stored, int chunkBytes)
    {
        Memory<byte> bytes = stored;
        for (var step = filters.Length - 1; step >= 0; step--)
        {
            if (((skipped >> step) & 1) == 0)
                bytes = Undo(filters[step], bytes, chunkBytes);
        }

        return bytes.Length == chunkBytes
            ? bytes
            : throw new InvalidDataException($"a chunk of {chunkBytes:N0} bytes unpacks to {bytes.Length:N0}");
    }

    private static Memory<byte> Undo(Hdf5Filter filter, Memory<byte> bytes, int chunkBytes)
    {
        var info = new FilterInfo(H5FilterFlags.Decompress, filter.Parameters, chunkBytes, bytes);
        return filter.Id switch
        {
            ShuffleFilter.Id => new ShuffleFilter().Filter(info),
            Fletcher32Filter.Id => new Fletcher32Filter().Filter(info),
            ScaleOffsetFilter.Id => new ScaleOffsetFilter().Filter(info),
            _ => Decompress(filter.Id, bytes, new byte[chunkBytes + Slack]),
        };
    }

    private static Memory<byte> Decompress(ushort id, Memory<byte> packed, byte[] room)
    {
        if (id == LzfId)
            return room.AsMemory(0, Lzf.Decompress(packed.Span, room));
        using var stream = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        return room.AsMemory(0, stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false));
    }
}
