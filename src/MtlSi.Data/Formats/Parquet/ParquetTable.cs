using System.Text;

namespace MtlSi.Data;

/// <summary>
/// A flat Parquet table. Its text cells are read as a CSV file's are, so that "5" is a number and "n/a" is missing,
/// unless the column is categorical. A column that cannot be read is an error only where it is used.
/// </summary>
internal sealed class ParquetTable : Table, IWrittenTable
{
    private const string Format = "Parquet";

    private readonly ParquetColumn[] columns;
    private readonly CellReader reader;
    private readonly string[] missing;
    private readonly bool ordersWords;
    private readonly Lazy<(ArrayView Numbers, Column[] Columns)> body;

    public ParquetTable(FileContent content, ReadOptions options) : base(content.File)
    {
        var schema = File.ReadWith(Format, () => ParquetSchema.Read(content));
        if (schema.Nested is [_, ..] nested)
        {
            var unread = $"columns of lists or records are not read: {Wording.Quoted(nested)}";
            if (schema.Columns is [])
                throw File.Error($"{unread}; give each of their values a column of its own");
            Notices.Add(Notice.Warning("nested-columns", $"{File.Name}: {unread}."));
        }

        columns = schema.Columns;
        Names = [.. columns.Select((column, place) => column.Name == "" ? DefaultName(place) : column.Name)];
        Rows = schema.Rows > 0 && columns is not [] ? schema.Rows
            : throw File.Error("the table is empty; export it again");
        missing = options.Missing;
        ordersWords = options.OrdersWords;
        reader = new CellReader('.', groupsDigits: false, missing);
        Cells = new ColumnCells(reader, this, options.NotMissing);
        body = new(ReadBody);
    }

    public override string[] Names { get; }

    public override int Rows { get; }

    public ColumnCells Cells { get; }

    public override ArrayView Numbers => body.Value.Numbers;

    public override bool IsUnnamed(int column) =>
        columns[column].Name == "" || Names[column].StartsWith("__index_level_", StringComparison.Ordinal)
        || Names[column].StartsWith("Unnamed: ", StringComparison.Ordinal);

    public override int TextCells(int column) => body.Value.Columns[column].TextCells;

    public override string?[] Texts(int column) => Traits(column).Refusal is { } refusal
        ? throw File.Error($"the column '{Names[column]}' {refusal}")
        : body.Value.Columns[column].Texts ?? base.Texts(column);

    public override string[]? DeclaredLevels(int column) => body.Value.Columns[column].Levels;

    public override ColumnTraits Traits(int column) => body.Value.Columns[column].Traits;

    private static string Tidy(string text) => Accents.AsCell(text.Trim());

    // Only text keeps the order of its levels in the file.
    private static string[] LevelsOf(ParquetValues values, string?[] texts, ColumnNotes notes)
    {
        var present = texts.OfType<string>().Distinct();
        var sorted = values.Numbers is null ? present.Order(NaturalOrder.Instance) : present.OrderBy(double.Parse);
        return [.. (notes.Levels ?? values.Dictionary?.Invoke() ?? []).Select(Tidy).Union(sorted)];
    }

    private (ArrayView, Column[]) ReadBody()
    {
        var values = Limits.NewCells(File, Rows, Names.Length);
        var read = new Column[Names.Length];
        Work.For(Names.Length, column =>
            read[column] = File.ReadWith(Format, () => ReadColumn(column, values.AsSpan(column * Rows, Rows))));

        Note(
            "level-order",
            column => read[column].HasUnusedOrder,
            "the order of the categories of {0} does not choose the reference level, or the event of an outcome. "
                + "To choose them, write factor(NAME, LEVEL), give the task an 'event', or use version: 3.");
        Note(
            "value-labels",
            column => columns[column].Notes.HasValueLabels,
            "the value labels of {0} are not read, so the codes count as numbers. For categories, write factor(NAME).");
        var array = NumericArray.Of(values, values.Length);
        return (new ArrayView(array, ArrayView.Steps(Rows, 1), ArrayView.Steps(Names.Length, Rows)), read);
    }

    private void Note(string code, Func<int, bool> applies, string sentence)
    {
        if (Names.Where((_, column) => applies(column)).ToArray() is [_, ..] names)
            Notices.Add(Notice.Note(code, $"{File.Name}: {sentence.Replace("{0}", Wording.Quoted(names))}"));
    }

    private Column ReadColumn(int column, Span<double> numbers)
    {
        try
        {
            var (values, notes) = (columns[column].Read(), columns[column].Notes);
            if (notes.IsCategorical)
                return Categories(values, notes, numbers);
            if (values.Texts is { } texts)
                return Written(column, texts, numbers);
            values.Numbers.CopyTo(numbers);
            foreach (var code in reader.Codes)
                numbers.Replace(values.AsStored(code), double.NaN);
            return new Column(null, 0) { Traits = new() { Unit = values.AreDays ? ParquetTimes.SecondsInDay : null } };
        }
        catch (NotSupportedException obstacle)
        {
            numbers.Fill(double.NaN);
            var refusal = $"{obstacle.Message}, which is not read; save it as numbers, text, categories or dates "
                + "with the writer's default settings, or leave it out";
            return new Column(null, Rows) { Traits = new() { Refusal = refusal } };
        }
    }

    private Column Written(int column, string?[] texts, Span<double> numbers)
    {
        var textCells = 0;
        for (var row = 0; row < Rows; row++)
        {
            var text = Tidy(texts[row] ?? "");
            var kind = Cells.Read(column, Encoding.UTF8.GetBytes(text), out numbers[row]);
            texts[row] = kind == CellKind.Missing ? null : text;
            textCells += kind == CellKind.Text ? 1 : 0;
        }

        return new Column(texts, textCells);
    }

    private Column Categories(ParquetValues values, ColumnNotes notes, Span<double> numbers)
    {
        numbers.Fill(double.NaN);
        var texts = Array.ConvertAll(
            values.Texts ?? NumberText.Levels(values.Numbers!), text => text is null ? null : Tidy(text));
        var levels = LevelsOf(values, texts, notes);
        var absent = ColumnTraits.None.MissingAmong(levels, missing);
        texts = Array.ConvertAll(texts, text => text is null or "" || absent.Contains(text) ? null : text);
        var read = new Column(texts, texts.Count(text => text is not null))
        {
            Traits = new() { IsOrdered = ordersWords && notes.IsOrdered, Order = notes.IsOrdered ? levels : null },
        };

        // Versions 1 and 2 read words as text, and a declared order would change their references and events.
        string[] used = [.. levels.Intersect(texts.OfType<string>())];
        return !ordersWords
            && used.All(level => reader.Kind(level) == CellKind.Text && !CellReader.ResemblesNumber(level))
            ? read with { HasUnusedOrder = !used.SequenceEqual(used.Order(NaturalOrder.Instance)) }
            : read with { Levels = levels };
    }

    private sealed record Column(string?[]? Texts, int TextCells)
    {
        public string[]? Levels { get; init; }

        public bool HasUnusedOrder { get; init; }

        public ColumnTraits Traits { get; init; } = ColumnTraits.None;
    }
}
