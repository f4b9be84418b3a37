using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Joins sources by id, keeping the subjects that all of them have.</summary>
/// <param name="subjects">The subject of each row of each source that has ids.</param>
/// <param name="settings">Gives <c>where</c> and <c>by</c>, under which an id may repeat.</param>
/// <param name="log">Hears of the rows that are left out.</param>
internal sealed class Join(Dictionary<Source, string[]> subjects, LoadSettings settings, LoadLog log)
{
    /// <summary>At least one of the <paramref name="sources"/> has ids. The rows are sorted by subject.</summary>
    public RowSet ById(ColumnScope scope, Source[] sources)
    {
        // The side on which ids repeat leads, so that each of its rows finds one partner in every other.
        Side[] sides = [.. sources.Where(source => source.HasIds).Select(SideOf).OrderBy(side => side.Tasks is null)];
        var lead = sides[0];
        var partners = Array.ConvertAll(sides, side => side.Rows.Select((row, i) => (side.Key(side, i), row)).ToDictionary());
        int[] matched = [.. Enumerable.Range(0, lead.Rows.Length)
            .Where(i => sides.Index().All(side => partners[side.Index].ContainsKey(side.Item.Key(lead, i))))
            .OrderBy(i => lead.Subjects[i], NaturalOrder.Instance).ThenBy(i => lead.Tasks?[i] ?? "", NaturalOrder.Instance)];
        if (matched.Length == 0)
            throw NothingInCommon(sides);

        var names = RowSet.Pick(lead.Subjects, matched);
        var inSource = sides.Index()
            .ToDictionary(side => side.Item.Source, side => Array.ConvertAll(matched, i => partners[side.Index][side.Item.Key(lead, i)]));
        foreach (var source in sources.Where(source => !source.HasIds))
            inSource[source] = inSource[PositionalJoin.Anchor(source, [.. sides.Select(side => side.Source)], subjects, log)];

        var kept = names.ToHashSet();
        var all = lead.Rows.Length + sides.Skip(1).SelectMany(side => side.Subjects).Except(lead.Subjects).Count();
        log.Count(LoadLog.Read, all + lead.Filtered, 0);
        log.Count(LoadLog.Repeats, all, lead.Filtered);
        log.Count(LoadLog.Joined, matched.Length, all - matched.Length);
        foreach (var side in sides.OrderBy(side => side.Source.Name, StringComparer.Ordinal))
        {
            if (side.Rows.Where((_, i) => !kept.Contains(side.Subjects[i])).Select(row => side.Source.Ids![row]).Distinct()
                .ToArray() is [_, ..] alone)
            {
                log.Notices.Add(new Notice(Severity.Warning, "unmatched-ids",
                    $"{alone.Length:N0} of the {Wording.Count(side.Subjects.Distinct().Count(), "subject")} in source '{side.Source.Name}' "
                    + $"{(alone.Length == 1 ? "is" : "are")} missing from another source, and left out.",
                    [.. alone.Order(NaturalOrder.Instance)]));
            }
        }

        return new RowSet(scope, names, inSource, inSource[lead.Source]);
    }

    private static IEnumerable<Node> Conjuncts(Node node) =>
        node is BinaryNode { Operator: "and" } both ? Conjuncts(both.Left).Concat(Conjuncts(both.Right)) : [node];

    private static (int First, int Second)? FirstRepeat<T>(IEnumerable<T> keys)
        where T : notnull
    {
        var seen = new Dictionary<T, int>();
        foreach (var (row, key) in keys.Index())
        {
            if (!seen.TryAdd(key, row))
                return (seen[key], row);
        }

        return null;
    }

    private static InputException NothingInCommon(Side[] sides) => new(
        $"{sides[^1].Source.Table.File.Name}: the sources have no id in common: "
        + string.Join(", ", sides.Select(side =>
            $"'{side.Source.Name}' has {Wording.Quoted(side.Rows.Select(row => Excerpt.Of(side.Source.Ids![row])).Distinct(), 2)}"))
        + "; check each source's 'id', 'ids' or {id}, and that the ids are spelt alike");

    private Side SideOf(Source source)
    {
        var rows = RowSet.Whole(source, subjects[source]);
        if (FirstRepeat(rows.Subjects) is null)
            return new Side(source, rows.InSource[source], rows.Subjects, null, 0);

        rows = Filter(rows);
        var by = settings.By is { } name && rows.Scope.Has(name) ? name : null;
        if (by is not null)
            rows = rows.Labels(by) is var labels ? rows.Keep(rows.Where(row => labels[row] is not null)) : rows;
        var side = new Side(source, rows.InSource[source], rows.Subjects, by is null ? null : rows.Labels(by),
            subjects[source].Length - rows.Rows);
        if (FirstRepeat(side.Rows.Select((_, i) => side.Key(side, i))) is not var (first, second))
            return side;
        throw new InputException($"{source.PlaceOfId(side.Rows[second])}: the id '{Excerpt.Of(source.Ids![side.Rows[second]])}' is also at "
            + source.PlaceOfId(side.Rows[first]) + (by is null ? "" : $", with the same '{by}'")
            + "; keep one row for each subject, by removing the others or by picking one visit with 'where'");
    }

    // A table with a row for each visit has one row a subject once the parts of `where` that it can decide alone are applied.
    private RowSet Filter(RowSet rows)
    {
        if (settings.Where is not { } where)
            return rows;
        var parts = where.Text.Contains(" and ", StringComparison.Ordinal) && !rows.Scope.Has(where.Text)
            ? Conjuncts(Expression.Read(where.Text)).Select(part => new Expression(part.ToString()))
            : [where];
        foreach (var part in parts)
        {
            if (part.Bind(rows.Scope, new Mistakes(settings.Spec), "where") is { } condition
                && rows.Decide(condition, part.Text) is var passes)
                rows = rows.Keep(rows.Where(row => passes[row] == true));
        }

        return rows.Rows > 0 ? rows
            : throw settings.Mistake("where", $"no row of {rows.Scope.Own[0].Table.File.Name} meets this condition");
    }

    /// <summary>A source's rows, each with a key of its own: the subject, and also the task where subjects repeat.</summary>
    private sealed record Side(Source Source, int[] Rows, string[] Subjects, string?[]? Tasks, int Filtered)
    {
        public (string, string?) Key(Side of, int i) => (of.Subjects[i], Tasks is null ? null : of.Tasks![i]);
    }
}
