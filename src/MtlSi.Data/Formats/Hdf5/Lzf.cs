namespace MtlSi.Data;

/// <summary>Marc Lehmann's LZF format, which h5py offers beside gzip.</summary>
internal static class Lzf
{
    private const int LongestLiteral = 32;
    private const int ExtendedLength = 7;

    /// <summary>Returns the number of bytes written. A run that passes the end of either span throws.</summary>
    public static int Decompress(ReadOnlySpan<byte> packed, Span<byte> output)
    {
        var read = 0;
        var written = 0;
        while (read < packed.Length)
        {
            int control = packed[read++];
            if (control < LongestLiteral)
            {
                packed.Slice(read, control + 1).CopyTo(output[written..]);
                read += control + 1;
                written += control + 1;
                continue;
            }

            var length = control >> 5;
            if (length == ExtendedLength)
                length += packed[read++];
            var distance = ((control & 31) << 8) + packed[read++] + 1;

            // Byte by byte, since a copy may overlap what it writes.
            for (var end = written + length + 2; written < end; written++)
                output[written] = output[written - distance];
        }

        return written;
    }
}
