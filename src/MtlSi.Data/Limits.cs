namespace MtlSi.Data;

/// <summary>Sizes past which input is refused before anything is allocated for it. docs/data.md lists them.</summary>
internal static class Limits
{
    public const int Columns = 20_000_000;
    public const int Rows = 100_000_000;
    public const int Regions = 6_000;
    public const int Edges = Regions * (Regions - 1) / 2;
    public const int Dimensions = 32;
    public const long DecompressedBytes = 15L << 30;

    /// <summary>
    /// Measurements do not compress this well. Only more than <see cref="FreeExpansionBytes"/> are held to it.
    /// </summary>
    public const int ExpansionRatio = 300;
    public const long FreeExpansionBytes = 256 << 20;

    /// <summary>The most that deflate can compress by. A header that claims more is wrong.</summary>
    public const int DeflateRatio = 1032;

    private const string MappingRemedy =
        "keep large numeric data in an uncompressed .npy file, which is read from disk as needed";

    private static readonly long Memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The most that <paramref name="packedBytes"/> may decompress to.</summary>
    public static long MostUnpacked(long packedBytes) =>
        Math.Min(Math.Min(DecompressedBytes, Memory / 2), Math.Max(FreeExpansionBytes, packedBytes * ExpansionRatio));

    public static void CheckUnpacked(DataFile file, long packedBytes, double bytes)
    {
        if (bytes > MostUnpacked(packedBytes))
        {
            throw file.Error(
                $"its {Size(packedBytes)} decompress to more than the limit of {Size(MostUnpacked(packedBytes))}; " +
                $"if the file is sound, {MappingRemedy}");
        }
    }

    public static void CheckShape(DataFile file, long rows, long columns)
    {
        if (rows > Rows || columns > Columns)
            throw file.Error(
                $"{rows:N0} rows by {columns:N0} columns is past the limit of {Rows:N0} rows and {Columns:N0} columns");
    }

    public static void CheckEdges(DataFile file, long length)
    {
        if (length > Edges)
        {
            throw file.Error($"the edge vectors have {length:N0} values, past the limit of {Edges:N0}, "
                + $"which is {Regions:N0} regions; use a coarser atlas");
        }
    }

    /// <summary>Counts the cells of the first lines, before any is made a string.</summary>
    public static void CheckEdges(DataFile file, Bytes text, byte separator)
    {
        // An id, a visit and an index may stand beside the edges.
        const int OtherColumns = 8;
        foreach (var record in Separators.Sample(text, separator).Where(record => record.Length > Edges))
        {
            if (Separators.Width(record.In(text), separator) is > Edges + OtherColumns and var width)
                CheckEdges(file, width);
        }
    }

    /// <summary>Room for the numbers of a table, if they fit. The caller fills it.</summary>
    public static double[] NewCells(DataFile file, long rows, long columns)
    {
        CheckShape(file, rows, columns);
        var most = Math.Min(Array.MaxLength, Memory / 2 / sizeof(double));
        return rows * columns <= most
            ? Numerics.Kernels.LargePages.Allocate<double>((int)(rows * columns), cleared: false)
            : throw file.Error($"{rows:N0} rows by {columns:N0} columns need {Size(8.0 * rows * columns)} of memory, "
                + $"and the limit here is {Size(8.0 * most)}; {MappingRemedy}");
    }

    public static string Size(double bytes) => bytes switch
    {
        >= 1 << 30 => $"{bytes / (1 << 30):N1} GiB",
        >= 1 << 20 => $"{bytes / (1 << 20):N1} MiB",
        _ => $"{bytes:N0} bytes",
    };
}
