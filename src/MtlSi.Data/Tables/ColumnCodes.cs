using System.IO.Enumeration;

namespace MtlSi.Data;

/// <summary>Codes for a missing value in some columns only.</summary>
/// <param name="Columns">A name, or a pattern with * and ?.</param>
/// <param name="Codes">As written. With none, the columns are exempt from the codes of other patterns.</param>
internal sealed record ColumnCodes(string Columns, string[] Codes)
{
    public int[] Find(Table table)
    {
        if (table.Index.Find(Columns) is [_, ..] named)
            return named;
        var exact = Matching(table, ignoreCase: false);
        return exact.Length > 0 ? exact : Matching(table, ignoreCase: true);
    }

    private int[] Matching(Table table, bool ignoreCase)
    {
        var pattern = Accents.Compose(Columns).Replace("\\", "\\\\");
        return [.. Enumerable.Range(0, table.Names.Length)
            .Where(column => FileSystemName.MatchesSimpleExpression(pattern, table.Names[column], ignoreCase))];
    }
}
