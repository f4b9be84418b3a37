namespace MtlSi.Data;

/// <summary>Everything that says how to read one source. Either <see cref="File"/> or <see cref="Pattern"/> is set.</summary>
internal sealed record SourceOptions(string Name, string Folder, ReadOptions Read)
{
    public string? File { get; init; }

    public string? Pattern { get; init; }

    public string? IdColumn { get; init; }

    public string? IdsFile { get; init; }

    public ConnectomeOptions? Connectome { get; init; }

    public System.Text.Encoding? CodePage { get; init; }
}

/// <summary>A named table, and the subject of each of its rows where that is known.</summary>
internal sealed class Source
{
    private readonly Lazy<string[]?> ids;

    private Source(string name, Table table, int? idColumn, string[]? listed)
    {
        (Name, Table, IdColumn, HasIds) = (name, table, idColumn, idColumn is not null || listed is not null);
        ids = new(() => listed ?? (idColumn is not { } column ? null : [.. table.Texts(column).Select((id, row) => id
            ?? throw new InputException(
                $"{table.Place(row)}: this row has no id in '{table.Names[column]}'; fill it in, or remove the row"))]));
    }

    public string Name { get; }

    public Table Table { get; }

    public int? IdColumn { get; }

    public bool HasIds { get; }

    /// <summary>The id of each row as it is written; null for a source that is matched by position.</summary>
    public string[]? Ids => ids.Value;

    private DataFile? IdsFile { get; init; }

    public string PlaceOfId(int row) => IdsFile is null ? Table.Place(row) : $"{IdsFile.Name}, id {row + 1}";

    /// <summary>An id column that the file lacks is left for the caller to report, beside the spec's other mistakes.</summary>
    public static Source Open(SourceOptions options)
    {
        if (options.Pattern is { } pattern)
            return OpenFiles(options, pattern);
        var content = FileContent.Open(DataFile.In(options.Folder, options.File!, options.CodePage), options.Read.HeadOnly);
        var listFile = options.IdsFile is null ? null : DataFile.In(options.Folder, options.IdsFile, options.CodePage);
        var listed = listFile is null ? null : IdList.Read(listFile);
        var table = options.Connectome is { } connectome && TableReader.OpenArray(content, options.Read) is { } array
            ? OpenConnectomeArray(content.File, array, options.Read, connectome, listed?.Length)
            : TableReader.Open(content, options.Read, listed?.Length);
        if (table is TextTable { HasHeader: false } && options.Connectome is null)
        {
            table.Notices.Add(Notice.Warning("no-header", $"{table.File.Name} has no header, since its first row looks like data. "
                + "Its columns are called column_1, column_2 and so on."));
        }

        var idColumn = listed is null ? FindId(table, options.IdColumn) : null;
        if (options.Connectome is { } vectors && table.Edges is null
            && (idColumn is not null || listed is not null || options.IdColumn is null))
        {
            if (vectors.FromTimeSeries)
            {
                throw table.File.Error(
                    "time series come as one file a subject, under 'files', or as an array of subjects by time by regions");
            }

            table = new EdgeVectorTable(table, idColumn, vectors);
            idColumn = idColumn is null ? null : FindId(table, options.IdColumn);
        }

        if (listed is not null && !content.IsPartial && listed.Length != table.Rows)
        {
            throw listFile!.Error(
                $"lists {Wording.Count(listed.Length, "id")}, but {table.File.Name} has {Wording.Count(table.Rows, "subject")}; "
                + "it needs one id for each, in the same order");
        }

        return new Source(options.Name, table, idColumn, listed) { IdsFile = listFile };
    }

    private static int? FindId(Table table, string? name) => name is null ? null : table.Index.Find(name) switch
    {
        [] => null,
        [var column] => column,
        _ => throw table.File.Error($"the header has the id column '{name}' more than once; remove or rename the others"),
    };

    private static Source OpenFiles(SourceOptions options, string pattern)
    {
        var source = DataFile.In(options.Folder, pattern);
        var files = FilePattern.Expand(options.Folder, pattern);
        if (files.Length == 0)
        {
            throw source.Error(
                $"no file matches (looked for {source.Path}); {{id}} stands for the subject, and * for any text within a name");
        }

        if (files.GroupBy(file => file.Id).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..])
        {
            throw second.File.Error($"this is a second file for subject '{first.Id}', after {first.File.Name}; "
                + "narrow the pattern under 'files' to one session, run and atlas");
        }

        var connectome = options.Connectome ?? new ConnectomeOptions();
        var table = new SubjectMatrixTable(
            source, files.Length, Read, row => files[row].File.Name, connectome)
        {
            IsOneFileEach = true,
        };
        return new Source(options.Name, table, null, [.. files.Select(file => file.Id)]);

        SubjectMatrix Read(int row) =>
            SubjectMatrix.Read(files[row].File with { CodePage = options.CodePage }, options.Read, connectome.FromTimeSeries);
    }

    private static Table OpenConnectomeArray(
        DataFile file, NumericArray array, ReadOptions read, ConnectomeOptions connectome, int? subjects)
    {
        if (array.Shape.Length != 3)
        {
            // Edge vectors may stand in columns, as MATLAB users often keep them.
            var edges = connectome.Regions?.EdgeCount;
            return ArrayTable.Of(file, array, read, subjects ?? (array.Shape is [var rows, var columns] && rows == edges ? columns : null));
        }

        if (!connectome.FromTimeSeries)
            return new MatrixStackTable(file, array, read, connectome);
        var (first, last) = (array.Shape[0], array.Shape[2]);
        var axis = read.SubjectAxis is { } given ? (given == SubjectAxis.First ? 0 : 2)
            : first == subjects && last != subjects ? 0
            : last == subjects && first != subjects ? 2
            : throw file.Error(
                $"the subject axis of this {array.ShapeText} array cannot be told; give the source  subject_axis: first  or  last");
        if (array.Shape.Contains(0))
            throw file.Error($"the {array.ShapeText} array is empty; export it again");
        return new SubjectMatrixTable(file, array.Shape[axis], Read, Place, connectome);

        string Place(int row) => $"{file.Name}, subject {row + 1}";
        SubjectMatrix Read(int row) =>
            SubjectMatrix.From(file, Place(row), array, row * array.Strides[axis], axis == 0 ? 1 : 0, axis == 0 ? 2 : 1, read);
    }
}
