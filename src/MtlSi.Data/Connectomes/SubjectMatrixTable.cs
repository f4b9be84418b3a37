namespace MtlSi.Data;

/// <summary>Edges from a matrix or time series for each subject. The subjects that are wanted are read, in parallel.</summary>
internal sealed class SubjectMatrixTable : Table
{
    private readonly Func<int, SubjectMatrix> read;
    private readonly Func<int, string> place;
    private readonly ConnectomeOptions options;
    private readonly Lazy<ArrayView> numbers;

    // The labels that every subject is aligned to: the regions' names, or else the first subject's own.
    private readonly Regions reference;
    private int[]? wanted;

    /// <param name="source">The pattern of the files, or the one file that holds all subjects.</param>
    /// <param name="rows">How many subjects there are.</param>
    /// <param name="read">Reads a subject.</param>
    /// <param name="place">Says where a subject is.</param>
    /// <param name="options">The spec's settings.</param>
    public SubjectMatrixTable(DataFile source, int rows, Func<int, SubjectMatrix> read, Func<int, string> place, ConnectomeOptions options)
        : base(source)
    {
        (Rows, this.read, this.place, this.options) = (rows, read, place, options);
        var first = Prepare(read(0), options.Regions?.Count);
        reference = first.Rows == 1 ? EdgeVectorTable.FitRegions(new DataFile("", first.Place), first.Columns, options.Regions)
            : options.Regions ?? Regions.Implied(source, first.Rows, first.Labels);
        Edges = Edges.Of(reference);
        Names = Edges.Names();
        CheckSize(first);
        if (first is { Rows: > 1, Labels: { } labels } && options.Regions is not null && !NameTheRegions(first, labels))
        {
            reference = new Regions(labels, null, first.Place);
            Notices.Add(MatrixLayout.UnmatchedLabels(source.Name, Edges.Regions));
        }

        numbers = new(ReadAll);
    }

    public override string[] Names { get; }

    public override int Rows { get; }

    public override ArrayView Numbers => numbers.Value;

    public override Edges Edges { get; }

    /// <summary>Whether the rows are files, whose order means nothing.</summary>
    public bool IsOneFileEach { get; init; }

    public override string Place(int row) => place(row);

    public override void Want(int[] rows) => wanted = rows;

    // Whether the labels are the regions' names. Labels 0, 1, 2 only count, even where regions are called 1, 2, 3.
    private bool NameTheRegions(SubjectMatrix matrix, string[] labels) =>
        (labels[0] != "0" || reference.Names.Contains("0")) && MatrixLayout.Align(matrix.Place, labels, reference) is not null;

    private SubjectMatrix Prepare(SubjectMatrix matrix, int? regions) => options.FromTimeSeries ? matrix.Correlations(regions)
        : Math.Min(matrix.Rows, matrix.Columns) == 1 ? new SubjectMatrix(matrix.Place, 1, matrix.Values.Length, matrix.Values, null, null)
        : matrix.Squared();

    private void CheckSize(SubjectMatrix matrix)
    {
        if (matrix.Rows == 1)
        {
            // A single row or column is an edge vector, and gets the same checks as a table of them.
            _ = EdgeVectorTable.FitRegions(new DataFile("", matrix.Place), matrix.Columns, Edges.Regions);
            _ = options.Order ?? throw EdgeVectorTable.NoOrder(new DataFile("", matrix.Place));
        }
        else if (matrix.Rows != reference.Count)
        {
            throw new InputException(
                $"{matrix.Place}: the matrix has {matrix.Rows} regions, but {Edges.Regions.Origin} has {reference.Count}; "
                + "all subjects and the regions file must come from one atlas");
        }
    }

    private ArrayView ReadAll()
    {
        var rows = wanted?.Distinct().Order().ToArray() ?? [.. Enumerable.Range(0, Rows)];
        var (count, size) = (Edges.Count, reference.Count);
        var values = Limits.NewCells(File, rows.Length, count);
        var inOrder = new MatrixLayout(Edges, [.. Enumerable.Range(0, size)], size, 1);
        var vector = options.Order == EdgeOrder.ByColumn ? Edges.Map((a, b) => (b * (b - 1L) / 2) + a) : ArrayView.Steps(count, 1);
        Work.MapWithProgress(rows.Length, slot =>
        {
            var matrix = Prepare(read(rows[slot]), size);
            CheckSize(matrix);
            var cells = NumericArray.Of(matrix.Values, matrix.Values.Length);
            var edges = values.AsSpan(slot * count, count);
            var layout = matrix.Rows == 1 ? null : matrix.Labels is not { } labels || labels.AsSpan().SequenceEqual(reference.Names)
                ? inOrder
                : new MatrixLayout(Edges, Align(matrix, labels), size, 1);
            cells.Gather(0, layout?.Upper ?? vector, edges);
            if (layout is null)
                return slot;
            var lower = System.Buffers.ArrayPool<double>.Shared.Rent(count);
            cells.Gather(0, layout.Lower, lower);
            layout.CheckSymmetric(() => matrix.Place, edges, lower.AsSpan(0, count));
            System.Buffers.ArrayPool<double>.Shared.Return(lower);
            return slot;
        });

        var offsets = new long[Rows];
        for (var slot = 0; slot < rows.Length; slot++)
            offsets[rows[slot]] = (long)slot * count;
        return new ArrayView(NumericArray.Of(values, rows.Length, count), offsets, ArrayView.Steps(count, 1), options.FisherZ);
    }

    private int[] Align(SubjectMatrix matrix, string[] labels) => MatrixLayout.Align(matrix.Place, labels, reference)
        ?? throw new InputException(
            $"{matrix.Place}: its labels ({Wording.Quoted(labels.Select(label => Excerpt.Of(label)), 3)}) are not those "
            + $"of {reference.Origin}; all subjects must come from one atlas");
}
