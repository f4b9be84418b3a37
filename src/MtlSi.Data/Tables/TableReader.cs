namespace MtlSi.Data;

internal enum SubjectAxis
{
    First,
    Last,
}

/// <summary>What a spec may say about how one file is read.</summary>
internal sealed record ReadOptions
{
    public string[] Missing { get; init; } = [];

    /// <summary>Words that usually mark a missing value, and are real values in some columns.</summary>
    public ColumnCodes[] NotMissing { get; init; } = [];

    public string? Variable { get; init; }

    public string? Sheet { get; init; }

    public SubjectAxis? SubjectAxis { get; init; }

    /// <summary>Whether the columns are edges, which have a lower limit.</summary>
    public bool HoldsEdges { get; init; }

    /// <summary>Whether Parquet's categories that are all words have their declared order, as other ones do.</summary>
    public bool OrdersWords { get; init; }

    /// <summary>Only the names will be asked for, so a long text need not be read to its end.</summary>
    public bool HeadOnly { get; init; }
}

/// <summary>Where formats are listed.</summary>
internal static class TableReader
{
    public static Table Open(DataFile file, ReadOptions options) =>
        Open(FileContent.Open(file, options.HeadOnly), options, subjects: null);

    /// <summary>The count of <paramref name="subjects"/>, where it is known, tells which way an array lies.</summary>
    public static Table Open(FileContent content, ReadOptions options, int? subjects)
    {
        CheckOptions(content, options);
        return content.Format switch
        {
            FileFormat.Text => TextTable.Open(content, options),
            FileFormat.Workbook => WorkbookFile.Read(content, options),
            FileFormat.Parquet => new ParquetTable(content, options),
            FileFormat.Frame => new FrameTable(content, options),
            _ => ArrayTable.Of(content.File, OpenArray(content, options)!, options, subjects),
        };
    }

    /// <summary>Whether the file holds a table, and not an array.</summary>
    public static bool IsTable(FileContent content) =>
        content.Format is FileFormat.Text or FileFormat.Workbook or FileFormat.Parquet or FileFormat.Frame;

    /// <summary>Null where the file is a table.</summary>
    public static NumericArray? OpenArray(FileContent content, ReadOptions options)
    {
        CheckOptions(content, options);
        return content.Format switch
        {
            FileFormat.Npy => NpyFile.Read(content),
            FileFormat.Mat5 => Mat5File.Read(content, options.Variable),
            FileFormat.Hdf5 => Hdf5File.Read(content, options.Variable),
            FileFormat.Cifti => CiftiFile.Read(content),
            _ => null,
        };
    }

    private static void CheckOptions(FileContent content, ReadOptions options)
    {
        if (options.Sheet is not null && content.Format != FileFormat.Workbook)
            throw content.File.Error("'sheet' is given, but this is not a workbook; remove 'sheet'");
        if (options.Variable is not null && content.Format is not (FileFormat.Mat5 or FileFormat.Hdf5))
            throw content.File.Error("'variable' is given, but this is not a MATLAB or HDF5 file; remove 'variable'");
    }
}
