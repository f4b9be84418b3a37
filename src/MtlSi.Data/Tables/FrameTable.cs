using System.Text;

namespace MtlSi.Data;

/// <summary>
/// A <see cref="FrameFile"/> as a table. Text cells are read as a CSV file's are, so that "5" is a number and "n/a" is
/// missing. A declared level is a category whatever it looks like.
/// </summary>
internal sealed class FrameTable : Table, IWrittenTable
{
    /// <summary>What the packages call row names, or an index with no name. The user made no such column.</summary>
    public const string NamelessIndex = "index";

    private readonly FrameFile frame;
    private readonly CellReader cells;
    private readonly string[] missing;
    private readonly Lazy<Body> body;

    public FrameTable(FileContent content, ReadOptions options) : base(content.File)
    {
        frame = FrameFile.Read(content);
        cells = new CellReader('.', groupsDigits: false, options.Missing);
        missing = options.Missing;
        Names = [.. frame.Columns.Select((column, j) => column.Name == "" ? DefaultName(j) : column.Name)];
        Cells = new(cells, this, options.NotMissing);
        body = new(ReadBody);
    }

    public ColumnCells Cells { get; }

    public override string[] Names { get; }

    public override int Rows => frame.Rows;

    public override ArrayView Numbers => body.Value.Numbers;

    public override IEnumerable<(string Name, string Label)> ColumnLabels =>
        frame.Columns.Where(column => column.Label is { Length: > 0 }).Select(column => (column.Name, column.Label!));

    public override IEnumerable<SurvivalColumn> SurvivalColumns =>
        frame.Columns.Select(column => column.Survival).OfType<SurvivalColumn>();

    public override bool IsUnnamed(int column) => frame.Columns[column] is { IsIndex: true } or { Name: "" }
        || Names[column].StartsWith("Unnamed: ", StringComparison.Ordinal);

    public override int TextCells(int column) => Traits(column).Refusal is null ? body.Value.TextCells[column] : Rows;

    public override string?[] Texts(int column) => Traits(column).Refusal is { } refusal
        ? throw File.Error($"the column '{Names[column]}' {refusal}")
        : body.Value.Texts[column] ?? base.Texts(column);

    public override ColumnTraits Traits(int column) => frame.Columns[column].Traits;

    public override string?[]? RowNames =>
        frame.Columns[0] is { IsIndex: true, Traits.Refusal: null } ? Texts(0) : null;

    public override string[]? DeclaredLevels(int column) =>
        frame.Columns[column] is { IsCategorical: true } declared ? declared.Texts : null;

    private Body ReadBody()
    {
        var values = Limits.NewCells(File, Rows, Names.Length);
        var texts = new string?[]?[Names.Length];
        var textCells = new int[Names.Length];
        var hasSasZeros = false;
        Work.For(Names.Length, column =>
        {
            var numbers = values.AsSpan(column * Rows, Rows);
            frame.Cells.Copy((long)column * Rows, numbers);
            if (frame.Columns[column].Texts is not null)
            {
                (texts[column], textCells[column]) = Decode(column, numbers);
                return;
            }

            if (SasZeros.Mend(numbers))
                hasSasZeros = true;

            // A code such as 999.9 has another value if the column was once in single precision.
            foreach (var code in cells.Codes)
            {
                numbers.Replace(code, double.NaN);
                numbers.Replace((float)code, double.NaN);
            }
        });
        if (hasSasZeros)
            Notices.Add(SasZeros.Note(File));
        var array = NumericArray.Of(values, values.Length);
        var view = new ArrayView(array, ArrayView.Steps(Rows, 1), ArrayView.Steps(Names.Length, Rows));
        return new Body(view, texts, textCells);
    }

    /// <summary>Replaces each cell's place among the column's texts by the number that it reads as.</summary>
    private (string?[] Texts, int TextCells) Decode(int index, Span<double> numbers)
    {
        var column = frame.Columns[index];
        var missingLevels = column.IsCategorical ? column.Traits.MissingAmong(column.Texts!, missing) : null;
        var meanings = Array.ConvertAll(column.Texts!, text => Meaning(index, text, missingLevels));
        var texts = new string?[Rows];
        var textCells = 0;
        for (var row = 0; row < Rows; row++)
        {
            var place = numbers[row];
            if (double.IsNaN(place))
                continue;
            if (!double.IsInteger(place) || place < 0 || place >= meanings.Length)
                throw File.Damaged($"row {row + 1} of '{column.Name}' names a text that the header does not list");
            (var kind, numbers[row]) = meanings[(int)place];
            texts[row] = kind == CellKind.Missing ? null : column.Texts![(int)place];
            textCells += kind == CellKind.Text ? 1 : 0;
        }

        return (texts, textCells);
    }

    private (CellKind Kind, double Number) Meaning(int column, string text, HashSet<string>? missingLevels) =>
        missingLevels is null
            ? (Cells.Read(column, Encoding.UTF8.GetBytes(text), out var number), number)
            : (text == "" || missingLevels.Contains(text) ? CellKind.Missing : CellKind.Text, double.NaN);

    private sealed record Body(ArrayView Numbers, string?[]?[] Texts, int[] TextCells);
}
