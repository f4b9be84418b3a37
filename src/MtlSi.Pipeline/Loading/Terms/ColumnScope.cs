using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>One column of one source.</summary>
internal readonly record struct ColumnRef(Source Source, int Index)
{
    public Table Table => Source.Table;

    public string Name => Table.Names[Index];

    public string QualifiedName => $"{Source.Name}.{Name}";

    public bool IsId => Source.IdColumns.Contains(Index);

    /// <summary>Whether it names the subjects, while the other columns of an id may name visits.</summary>
    public bool IsSubject => Source.IdColumn == Index;

    public static IEnumerable<ColumnRef> All(Source source) =>
        Enumerable.Range(0, source.Table.Names.Length).Select(index => new ColumnRef(source, index));
}

/// <summary>
/// What names mean among some sources. The <paramref name="spare"/> ones are looked in only for what the others lack.
/// </summary>
internal sealed class ColumnScope(Source[] own, Source[] spare) : IColumnNames
{
    public Source[] Own => own;

    public Source[] Spare => spare;

    public IEnumerable<string> Names => own.Concat(spare).SelectMany(source => source.Table.Names);

    /// <summary>The columns that name a group together, as in stratum:psu. A column's own colon is no joint.</summary>
    public string[] PartsOf(string name) => Has(name) ? [name] : name.Split(':', StringSplitOptions.TrimEntries);

    public bool Has(string name) => Find(name).Length > 0;

    /// <summary>
    /// Every column that a name may mean. Those in different sources are one column if their values are equal.
    /// </summary>
    public ColumnRef[] Find(string name) => FindExact(name) is [_, ..] exact ? exact : Find(name, loose: true);

    public ColumnRef[] FindExact(string name) => Find(name, loose: false);

    /// <summary>Why the columns of a name cannot be used, if one source has more than one of them.</summary>
    public static string? Repeated(ColumnRef[] columns) =>
        columns.Length > 1 && columns.GroupBy(column => column.Source)
            .FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var a, var b, ..]
            ? $"{a.Table.File.Name} has " + (a.Name == b.Name
                ? $"two columns called '{a.Name}' (columns {a.Index + 1} and {b.Index + 1}); rename or remove one"
                : $"both '{a.Name}' and '{b.Name}'; write the one you mean exactly")
            : null;

    private ColumnRef[] Find(string name, bool loose)
    {
        var comparison = loose ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return In(own, name) is [_, ..] found ? found
            : In(spare, name) is [_, ..] lent ? lent
            : [.. own.Concat(spare).Where(source => name.StartsWith(source.Name + ".", comparison))
                .SelectMany(source => In([source], name[(source.Name.Length + 1)..]))];

        ColumnRef[] In(Source[] sources, string column) =>
        [
            .. sources.SelectMany(
                source => loose ? source.Table.Index.Loose(column) : source.Table.Index.Exact(column),
                (source, index) => new ColumnRef(source, index)),
        ];
    }
}
