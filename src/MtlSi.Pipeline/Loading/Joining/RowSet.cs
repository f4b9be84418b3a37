using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Joined rows, and the values of columns on them.</summary>
/// <param name="Scope">What names mean.</param>
/// <param name="Subjects">The subject of each row.</param>
/// <param name="InSource">For each source, the row of it that each row is.</param>
/// <param name="Positions">Each row's place among all rows of the files.</param>
internal sealed record RowSet(ColumnScope Scope, string[] Subjects, Dictionary<Source, int[]> InSource, int[] Positions)
    : IColumnValues
{
    public int Rows => Subjects.Length;

    /// <summary>Where ids have several columns, the first part of each, which names the person.</summary>
    public string[]? Persons { get; init; }

    /// <summary>
    /// An expression's text. A column of numbers and words is read as text where this quotes one of the words.
    /// </summary>
    private string Quoting { get; init; } = "";

    public static RowSet Whole(Source source, string[] subjects)
    {
        int[] rows = [.. Enumerable.Range(0, subjects.Length)];
        return new(new ColumnScope([source], []), subjects, new() { [source] = rows }, rows);
    }

    public RowSet Keep(int[] rows) => this with
    {
        Subjects = Pick(Subjects, rows),
        InSource = InSource.ToDictionary(source => source.Key, source => Pick(source.Value, rows)),
        Positions = Pick(Positions, rows),
        Persons = Persons is null ? null : Pick(Persons, rows),
    };

    public int[] Where(Func<int, bool> test) => [.. Enumerable.Range(0, Rows).Where(test)];

    public static T[] Pick<T>(T[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    public ColumnValues Column(string name) => Values(Resolve(name));

    public ColumnValues Values(ColumnRef column)
    {
        var (table, index) = (column.Table, column.Index);
        var traits = table.Traits(index);
        if (!ColumnKinds.IsText(column) && !ColumnKinds.IsTimes(column) && !IsQuoted(column))
            return ColumnValues.Of(table.NumbersOf(index, InSource[column.Source]), traits.Unit);
        return ColumnValues.Of(Texts(column)) with
        {
            AllTexts = table.Texts(index),
            Order = traits.IsOrdered ? table.DeclaredLevels(index) : null,
        };
    }

    public string?[] Texts(ColumnRef column) => Pick(
        column.IsId
            ? column.Source.IdParts[Array.IndexOf(column.Source.IdColumns, column.Index)]
            : column.Table.Texts(column.Index),
        InSource[column.Source]);

    /// <summary>A column as the names of groups, in which 1 and 1.0 are the same.</summary>
    public string?[] Labels(string name)
    {
        if (Scope.PartsOf(name) is [_, _, ..] parts)
            return parts.Select(Labels).Aggregate((outer, inner) => [.. outer.Zip(inner, Nested)]);
        var column = Resolve(name);
        var texts = Texts(column);
        if (column.Table.TextCells(column.Index) > 0 || column.IsId || NumberLabels.AreSpellings(column))
            return texts;

        // Long serial numbers have more digits than a double keeps.
        var numbers = Pick(column.Table.Values(column.Index), InSource[column.Source]);
        var levels = NumberText.Levels(numbers);
        return [.. levels.Select((level, row) => Math.Abs(numbers[row]) > 1e15 ? texts[row] : level)];
    }

    /// <summary>
    /// The labels of new rows. One that training knew as it is written stays so, since a few rows may have 1.10 and
    /// not show that 1.1 is another.
    /// </summary>
    public string?[] LabelsAmong(string name, HashSet<string> known) =>
        [.. Texts(Resolve(name)).Zip(Labels(name), (text, label) => known.Contains(text ?? "") ? text : label)];

    public string[]? DeclaredLevels(string name)
    {
        var column = Resolve(name);
        return column.Table.DeclaredLevels(column.Index);
    }

    private static string? Nested(string? outer, string? inner) =>
        outer is null || inner is null ? null : $"{outer}:{inner}";

    /// <summary>The one column that a name means. Those of several sources must agree.</summary>
    public ColumnRef Resolve(string name)
    {
        var columns = Scope.Find(name);
        foreach (var other in columns[1..])
        {
            if (FirstDifference(columns[0], other) is { } row)
                throw Clash(columns[0], other, row);
        }

        return columns[0];
    }

    public InputException Clash(ColumnRef a, ColumnRef b, int row) => new(
        $"{Place(a, row)}: '{a.Name}' is '{Excerpt.Of(Texts(a)[row])}' here " +
        $"but '{Excerpt.Of(Texts(b)[row])}' at {Place(b, row)}; " +
        $"say which is meant, as {Canonical.Name(a.QualifiedName)} or {Canonical.Name(b.QualifiedName)}");

    public int? FirstDifference(ColumnRef a, ColumnRef b)
    {
        if (a.IsId && b.IsId)
            return null;
        var (rowsA, rowsB) = (InSource[a.Source], InSource[b.Source]);
        var hasText = a.Table.TextCells(a.Index) + b.Table.TextCells(b.Index) > 0;
        var (textA, textB) = hasText ? (Texts(a), Texts(b)) : ([], []);
        for (var row = 0; row < Rows; row++)
        {
            var (x, y) = (a.Table.Numbers.Cell(rowsA[row], a.Index), b.Table.Numbers.Cell(rowsB[row], b.Index));
            if (!x.Equals(y) || (hasText && double.IsNaN(x) && textA[row] != textB[row]))
                return row;
        }

        return null;
    }

    public string Place(ColumnRef column, int row) => column.Table.Place(InSource[column.Source][row]);

    public string Place(string name, int row) => Place(Scope.Find(name)[0], row);

    public bool?[] Decide(BoundExpression condition, string text) =>
        (this with { Quoting = Accents.Compose(text) }).AtRow(condition, condition.Decide);

    public IEnumerable<Notice> UnseenTexts(BoundExpression condition, string text) =>
        condition.UnseenTexts(this with { Quoting = Accents.Compose(text) });

    public ColumnValues Evaluate(BoundExpression expression) => AtRow(expression, expression.Evaluate);

    private bool IsQuoted(ColumnRef column)
    {
        var (table, index) = (column.Table, column.Index);
        bool IsNamed() => table.Texts(index).Distinct().Any(text => Quoting.Contains($"\"{text}\""));
        return table.TextCells(index) > 0
            ? Quoting.Contains('"') && IsNamed()
            : NumberLabels.AreQuotedIn(Quoting) && IsNamed() && NumberLabels.AreSpellings(column);
    }

    // An expression knows no rows, so the first one that it fails on is found by halving.
    private T AtRow<T>(BoundExpression expression, Func<IColumnValues, T> evaluate)
    {
        try
        {
            return evaluate(this);
        }
        catch (InputException error) when (error.InnerException is ExpressionException && expression.Columns.Length > 0)
        {
            var (sound, failing) = (-1, Rows);
            while (failing - sound > 1)
                (Fails((sound + failing + 1) / 2) ? ref failing : ref sound) = (sound + failing + 1) / 2;
            throw failing == 0
                ? error
                : new InputException(
                    $"{error.Message} (the first is at {Place(expression.Columns[0], failing - 1)})", error);
        }

        bool Fails(int count)
        {
            try
            {
                evaluate(Keep([.. Enumerable.Range(0, count)]));
                return false;
            }
            catch (InputException)
            {
                return true;
            }
        }
    }
}
