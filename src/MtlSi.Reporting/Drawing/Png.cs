using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace MtlSi.Reporting.Drawing;

/// <summary>Writes a raster as a PNG with a palette.</summary>
internal static class Png
{
    public static byte[] Of(Raster raster)
    {
        // 8-bit palette indices
        byte[] header = [.. BigEndian((uint)raster.Pixels), .. BigEndian((uint)raster.Pixels), 8, 3, 0, 0, 0];
        return
        [
            0x89, .. "PNG\r\n\u001A\n"u8,
            .. Chunk("IHDR"u8, header), .. Chunk("PLTE"u8, Palette(raster)), .. Chunk("IDAT"u8, Scanlines(raster)),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Palette(Raster raster)
    {
        var bytes = new byte[3 * raster.Palette.Length];
        for (var i = 0; i < raster.Palette.Length; i++)
            (bytes[3 * i], bytes[3 * i + 1], bytes[3 * i + 2]) =
                (raster.Palette[i].R, raster.Palette[i].G, raster.Palette[i].B);
        return bytes;
    }

    // The deflated rows, each after a byte that says it is not filtered.
    private static byte[] Scanlines(Raster raster)
    {
        var side = raster.Pixels;
        var rows = new byte[side * (side + 1)];
        for (var row = 0; row < side; row++)
            Array.Copy(raster.Indices, row * side, rows, row * (side + 1) + 1, side);
        return Deflate(rows);
    }

    private static byte[] Deflate(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            zlib.Write(bytes);
        return packed.ToArray();
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
