using MtlSi.Data;

namespace MtlSi.Pipeline.Loading;

/// <summary>Where one cohort's input columns are missing. Finding out also refuses infinite values and spots undeclared codes.</summary>
/// <param name="InRow">Whether each row lacks any of the columns.</param>
/// <param name="InColumn">How many rows lack each column.</param>
internal sealed record Gaps(bool[] InRow, int[] InColumn)
{
    private const int MostCodesChecked = 2000;

    public static Gaps Of(InputColumn[] columns, RowSet rows, CodeWatch? codes)
    {
        var gaps = new Gaps(new bool[rows.Rows], new int[columns.Length]);
        foreach (var (j, column) in columns.Index().Where(column => column.Item.Values is not null))
        {
            foreach (var row in rows.Where(row => IsMissing(column, rows, row)))
                (gaps.InRow[row], gaps.InColumn[j]) = (true, gaps.InColumn[j] + 1);
        }

        foreach (var inTable in Enumerable.Range(0, columns.Length).Where(j => columns[j].Values is null)
            .GroupBy(j => columns[j].Term.Column!.Value.Source))
        {
            var (table, places) = (inTable.Key.Table, inTable.ToArray());
            var (tableRows, tableColumns) = (rows.InSource[inTable.Key],
                Array.ConvertAll(places, j => columns[j].Term.Column!.Value.Index));
            var scan = ValueScan.Of(table.Numbers.Select(tableRows, tableColumns));
            if (scan.FirstInvalid is var (badRow, badColumn))
                throw table.InvalidValue(tableRows[badRow], tableColumns[badColumn]);
            for (var row = 0; row < rows.Rows; row++)
                gaps.InRow[row] |= scan.MissingInRow[row] > 0;
            for (var j = 0; j < places.Length; j++)
                gaps.InColumn[places[j]] = scan.MissingInColumn[j];
            foreach (var index in tableColumns.Where((_, j) => scan.HoldsCode[j]).Take(MostCodesChecked))
                codes?.Check(new ColumnRef(inTable.Key, index), rows);
        }

        return gaps;
    }

    public static bool IsMissing(InputColumn column, RowSet rows, int row) => column switch
    {
        { Values.Texts: { } texts } => texts[row] is null,
        { Values.Numbers: { } numbers } => double.IsNaN(numbers[row]),
        _ => column.Term.Column!.Value is var at && double.IsNaN(at.Table.Numbers.Cell(rows.InSource[at.Source][row], at.Index)),
    };
}

/// <summary>Collects the columns in which a value such as -999 looks like a code for "missing".</summary>
internal sealed class CodeWatch
{
    private readonly List<(Source Source, double Code, string Column)> found = [];

    public void Check(ColumnRef column, RowSet rows)
    {
        if (!column.IsId && column.Table.Numbers.Column(column.Index) is var all)
        {
            var used = RowSet.Pick(all, rows.InSource[column.Source]);
            found.AddRange(UndeclaredCodes.In(all).Where(used.Contains).Select(code => (column.Source, code, column.Name)));
        }
    }

    public IEnumerable<Notice> Notices() => found.Distinct().GroupBy(one => (one.Source, one.Code), one => one.Column).Select(columns =>
        Notice.Warning("undeclared-missing-code",
            $"{columns.Key.Code} in {Wording.Quoted(columns, 5)} of {columns.Key.Source.Table.File.Name} lies far from the other values "
            + $"and was used as a number. If it means a missing value, give the source  missing: [{columns.Key.Code}]"));
}
