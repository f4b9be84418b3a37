namespace MtlSi.Reporting.Output;

/// <summary>
/// A table that becomes NAME.csv and the list NAME of results.json. A cell is text, a number, a truth value or null.
/// </summary>
internal sealed class TidyTable(string name, params string[] columns)
{
    public string Name => name;

    public string[] Columns => columns;

    public List<object?[]> Rows { get; } = [];

    public void Add(params object?[] cells) => Rows.Add(cells);

    /// <summary>A copy that lacks some columns.</summary>
    public TidyTable Without(params string[] unwanted)
    {
        var kept = Array.FindAll(Arrays.Indices(columns.Length), j => !unwanted.Contains(columns[j]));
        var table = new TidyTable(name, columns.At(kept));
        table.Rows.AddRange(Rows.Select(row => row.At(kept)));
        return table;
    }

    public ResultFile ToCsv()
    {
        var csv = new CsvWriter();
        csv.Row(columns);
        foreach (var row in Rows)
            csv.Row(row);
        return new($"{name}.csv", csv.ToArray());
    }
}

/// <summary>Named values in order: an object of results.json, and of a template's <c>results</c>.</summary>
internal sealed class Fields : OrderedDictionary<string, object?>;
