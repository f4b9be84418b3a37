namespace MtlSi.Data;

/// <summary>Named columns from any format. Names are known at once; the values are read when first needed.</summary>
internal abstract class Table(DataFile file)
{
    public DataFile File => file;

    /// <summary>Trimmed. A column with no name is called column_N, counting from 1.</summary>
    public abstract string[] Names { get; }

    public virtual NameIndex Index => field ??= new NameIndex(Names);

    public abstract int Rows { get; }

    /// <summary>Every cell as a number, with NaN for what is missing or is text.</summary>
    public abstract ArrayView Numbers { get; }

    /// <summary>What was assumed while reading. It grows as the values are read.</summary>
    public virtual List<Notice> Notices { get; } = [];

    /// <summary>The edges among the columns, if the table is a connectome.</summary>
    public virtual Edges? Edges => null;

    /// <summary>As the numbers in <see cref="Texts"/> have it.</summary>
    public virtual char DecimalMark => '.';

    /// <summary>Reads a table in any format, with the default settings.</summary>
    public static Table Read(DataFile file) => TableReader.Open(file, new ReadOptions());

    public static string DefaultName(int column) => $"column_{column + 1}";

    /// <summary>Whether the column is left without a name in a header that names others, as an index is.</summary>
    public virtual bool IsUnnamed(int column) => false;

    /// <summary>The readable names that the file itself gives to columns.</summary>
    public virtual IEnumerable<(string Name, string Label)> ColumnLabels => [];

    public virtual IEnumerable<SurvivalColumn> SurvivalColumns => [];

    /// <summary>The levels of a column that the file itself calls categorical, with the reference first.</summary>
    public virtual string[]? DeclaredLevels(int column) => null;

    public virtual ColumnTraits Traits(int column) => ColumnTraits.None;

    /// <summary>An array's names along its axis of subjects, or a data frame's index.</summary>
    public virtual string?[]? RowNames => null;

    /// <summary>How many cells of a column are neither numbers nor missing.</summary>
    public virtual int TextCells(int column) => 0;

    /// <summary>The cells of a column as they are written, with null for missing.</summary>
    public virtual string?[] Texts(int column) =>
        Array.ConvertAll(Numbers.Column(column), value => double.IsNaN(value) ? null : NumberText.Format(value));

    /// <summary>The numbers of up to <paramref name="count"/> rows, which may spare reading the others.</summary>
    public virtual double[][] FirstRows(int count) => [.. Enumerable.Range(0, Math.Min(count, Rows)).Select(row =>
    {
        var values = new double[Numbers.Columns];
        Numbers.Read([row], 0, values.Length, values);
        return values;
    })];

    /// <summary>Where a row is, for messages.</summary>
    public virtual string Place(int row) => $"{File.Name}, row {row + 1}";

    /// <summary>The rows that follow an empty one, which was skipped.</summary>
    public virtual int[] RowsAfterEmptyOnes() => [];

    /// <summary>Says that only these rows will be looked at, which may spare reading the others.</summary>
    public virtual void Want(int[] rows)
    {
    }

    /// <summary>
    /// A column that must be numeric, with NaN for missing. Text or an infinite value in it is an error.
    /// </summary>
    public double[] NumbersOf(int column) => NumbersOf(column, [.. Enumerable.Range(0, Rows)]);

    /// <inheritdoc cref="NumbersOf(int)"/>
    public double[] NumbersOf(int column, int[] rows)
    {
        var all = Values(column);
        if (TextRows(column, rows) is [var first, ..] strays)
        {
            var word = Excerpt.Of(Texts(column)[first]);
            throw new InputException($"{Place(first)}: '{word}' in column '{Names[column]}' is not a number"
                + (strays.Length > 1 ? $", nor are {strays.Length - 1:N0} more of its cells" : "")
                + $"; correct it, or if it stands for a missing value give the source  missing: [\"{word}\"]");
        }

        foreach (var row in rows)
        {
            if (double.IsInfinity(all[row])
                || (Numbers.FisherZ && double.IsNaN(all[row]) && !double.IsNaN(Stored(row, column))))
                throw InvalidValue(row, column);
        }

        return Array.ConvertAll(rows, row => all[row]);
    }

    /// <summary>A column of <see cref="Numbers"/>, with zeros where pandas misread those of a SAS file.</summary>
    public double[] Values(int column)
    {
        var values = Numbers.Column(column);
        if (SasZeros.Mend(values))
            Notices.Add(SasZeros.Note(File));
        return values;
    }

    /// <summary>Those of <paramref name="rows"/> in which the column holds text.</summary>
    public int[] TextRows(int column, int[] rows)
    {
        if (TextCells(column) == 0)
            return [];
        var (numbers, texts) = (Numbers.Column(column), Texts(column));
        return [.. rows.Where(row => double.IsNaN(numbers[row]) && texts[row] is not null).Order()];
    }

    /// <summary>The error for a cell that is infinite, or has no Fisher's z.</summary>
    public InputException InvalidValue(int row, int column)
    {
        var cell = $"{Place(row)}: '{Names[column]}'";
        if (Numbers.FisherZ && Stored(row, column) is var value && double.IsFinite(value))
        {
            return new(
                $"{cell} is {value:G6}, outside (-1, 1), so it has no Fisher's z; " +
                "the values are probably z already, so remove  transform: fisher-z");
        }

        return new(
            $"{cell} is infinite; correct it, or if it stands for a missing value give the source  " +
            "missing: [inf, -inf]");
    }

    private double Stored(int row, int column) => Numbers.Select([row], [column]).WithFisherZ(false).Cell(0, 0);
}
