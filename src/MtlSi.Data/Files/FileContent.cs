namespace MtlSi.Data;

internal enum FileFormat
{
    Text,
    Npy,
    Mat5,
    Hdf5,
    Cifti,
    Workbook,
    Parquet,
    Frame,
}

/// <summary>A file's bytes, decompressed, and the format that they show.</summary>
/// <param name="File">The file.</param>
/// <param name="Bytes">Its content.</param>
/// <param name="Format">Told from the content, and checked against the name.</param>
/// <param name="IsUnpacked">Whether the bytes differ from those on disk.</param>
/// <param name="IsPartial">Whether they are only the start of a text.</param>
internal sealed record FileContent(
    DataFile File, Bytes Bytes, FileFormat Format, bool IsUnpacked = false, bool IsPartial = false)
{
    private const int HeadBytes = 32 << 20;

    /// <summary>With <paramref name="headOnly"/>, a long text is read only as far as its header needs.</summary>
    public static FileContent Open(DataFile file, bool headOnly = false, bool oneOfMany = false)
    {
        var bytes = Bytes.Read(file, oneOfMany);
        var packed = bytes.Span().StartsWith<byte>([0x1f, 0x8b]);
        if (packed)
        {
            var head = headOnly && bytes.Length > HeadBytes / 4 ? Gzip.Peek(file, bytes, HeadBytes + 1) : null;
            bytes = head?.Length > HeadBytes && IsPlainText(head) ? head : Gzip.Unpack(file, bytes);
        }

        var format = file.Extension is ".h5" or ".hdf5" && Hdf5File.UserBlock(bytes) > 0
            ? FileFormat.Hdf5
            : Identify(file, bytes.Span(0, 1024));
        CheckName(file, format);
        if (headOnly && bytes.Length > HeadBytes && IsPlainText(bytes))
            return new(
                file, bytes.Slice(0, bytes.Span(0, HeadBytes).LastIndexOf((byte)'\n')), format, packed,
                IsPartial: true);
        return new(file, bytes, format, packed);

        bool IsPlainText(Bytes text) => Identify(file, text.Span(0, 1024)) == FileFormat.Text
            && !text.Span(0, 1024).Contains((byte)0) && text.Span(0, HeadBytes).Count((byte)'\n') > 8;
    }

    private static FileFormat Identify(DataFile file, ReadOnlySpan<byte> head) => head switch
    {
        [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..] => FileFormat.Npy,
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => FileFormat.Hdf5,
        _ when head.StartsWith("MATLAB 7.3 MAT-file"u8) => FileFormat.Hdf5,
        _ when head.StartsWith("MATLAB 5.0 MAT-file"u8) => FileFormat.Mat5,
        [_, _, _, _, (byte)'n', (byte)'+', (byte)'2', 0, ..] => FileFormat.Cifti,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20 and not (9 or 10 or 13), ..] => FileFormat.Parquet,
        _ when head.StartsWith(FrameFile.Magic) => FileFormat.Frame,
        [(byte)'P', (byte)'K', 3, 4, ..] when file.Extension is not (".npz" or ".zip" or ".ods") => FileFormat.Workbook,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => FileFormat.Workbook,
        _ => Unsupported(file, head) is { } reason ? throw file.Error(reason) : FileFormat.Text,
    };

    private static string? Unsupported(DataFile file, ReadOnlySpan<byte> head) => file.Extension switch
    {
        _ when head.StartsWith("version https://git-lfs"u8) =>
            "this is a Git LFS pointer, not the data; run git lfs pull",
        _ when head.StartsWith("/annex/objects/"u8) =>
            "this is a git-annex pointer, not the data; run datalad get or git annex get",
        ".npz" => "a .npz archive is not read; save the one array with numpy.save",
        ".zip" or ".tar" or ".bz2" or ".xz" or ".zst" or ".7z" =>
            "this kind of archive is not read; unpack it, or compress it with gzip",
        ".ods" => ".ods files are not read; export the table as CSV or xlsx",
        _ when PackageAdvice.For(file.Extension) is { } advice => advice,
        ".nii" =>
            "this is not a CIFTI-2 file; images are not read, so give a .pconn.nii or .ptseries.nii, " +
            "or regional time series as text",
        ".mat" when head.Contains((byte)0) =>
            "this is not a MATLAB file of version 5 or later; save it again with -v7 or -v7.3",
        _ when head.TrimStart(" \r\n"u8)
            is [(byte)'<', (byte)'!' or (byte)'?', ..] or [(byte)'<', (byte)'h', (byte)'t', (byte)'m', ..] =>
            "this is a web page or XML, not data; if it was downloaded, download it again",
        _ => null,
    };

    private static void CheckName(DataFile file, FileFormat found)
    {
        var fits = file.Extension switch
        {
            ".npy" => found == FileFormat.Npy,
            ".mat" => found is FileFormat.Mat5 or FileFormat.Hdf5,
            ".h5" or ".hdf5" => found == FileFormat.Hdf5,
            ".xlsx" or ".xls" or ".xlsm" => found == FileFormat.Workbook,
            ".frame" => found == FileFormat.Frame,
            ".parquet" => found == FileFormat.Parquet,
            ".csv" or ".tsv" or ".txt" or ".1d" => found == FileFormat.Text,
            _ => true,
        };
        var (content, extension) = found switch
        {
            FileFormat.Npy => ("a NumPy array", ".npy"),
            FileFormat.Mat5 or FileFormat.Hdf5 => ("MATLAB or HDF5 data", ".mat"),
            FileFormat.Cifti => ("CIFTI data", ".pconn.nii"),
            FileFormat.Workbook => ("a workbook or zip archive", ".xlsx"),
            FileFormat.Frame => ("a data frame from Python or R", ".frame"),
            FileFormat.Parquet => ("a Parquet table", ".parquet"),
            _ => ("text, or nothing that is known", ".csv if it is a table"),
        };
        if (!fits)
        {
            throw file.Error(
                $"the name ends in {file.Extension} but the file holds {content}; rename it to {extension}, " +
                "or export it again");
        }
    }
}
