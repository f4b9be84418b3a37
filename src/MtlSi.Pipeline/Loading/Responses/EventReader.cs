using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Finds which of a response's two values is the event.</summary>
internal sealed class EventReader(ResponseColumn column, ResponseFamily family)
{
    private readonly TaskSpec spec = column.Spec;
    private readonly string?[] levels = column.Levels;
    private readonly List<KeyValuePair<string, int>> byCount = column.ByCount();

    /// <summary>1 for the event, and otherwise 0.</summary>
    public (double[] Values, ResponseKind Kind) Read(List<Notice> notices)
    {
        string[] two = [.. byCount.Take(2).Select(level => level.Key).Order(NaturalOrder.Instance)];
        if (byCount.Count > 2)
            throw MoreThanTwo();

        // Follow-up need not be censored on any row.
        if (family.HasTime && two is [var only] && new LevelMatch(two).Find(spec.Event ?? "1") is not null)
            return (Array.ConvertAll(levels, level => level is null ? double.NaN : 1), new(family, new(only, "0")));
        if (two.Length < 2)
        {
            var needs = family.HasTime ? "events; if that is one, name it as the task's 'event'" : "two values";
            var hint = column.NotMissingHint();
            throw column.Mistake(
                $"is '{Excerpt.Of(two[0])}' on every row, and a {family.Name} task needs {needs}{hint}");
        }

        if (column.Values.Numbers is not null && double.Parse(two[0]) > double.Parse(two[1]))
            Array.Reverse(two);

        var isFirst = spec.Event is null ? IsEventByDefault(two[0], two[1]) : Chosen(two) == 0;
        var coding = isFirst ? new EventCoding(two[0], two[1]) : new EventCoding(two[1], two[0]);
        var events = levels.Count(level => level == coding.Event);
        notices.Add(Describe(coding, events, byCount.Sum(one => one.Value)));
        if (spec.Event is null && EventWords.Negates(coding.Event, coding.Other))
            notices.Add(NegatedWarning(coding));
        var isStatus = family.HasTime && column.Values.Numbers is not null;
        if (spec.Event is null && isStatus && EventWords.MarksCensoring(column.Expression.Column))
            notices.Add(CensoringWarning(coding));
        double Code(string? level) => level is null ? double.NaN : Convert.ToDouble(level == coding.Event);
        var coded = Array.ConvertAll(levels, Code);
        return (coded, new(family, coding));
    }

    // 'missing' ignores case, so listing yes there would lose Yes too.
    public InputException MoreThanTwo()
    {
        string[] known = [.. byCount.Select(level => level.Key)];
        var meanings = known.DistinctBy(Spelling.Key, StringComparer.OrdinalIgnoreCase).ToList();
        string[] two = [.. (meanings.Count > 1 ? meanings : [.. known]).Take(2).Order(NaturalOrder.Instance)];
        var third = known.Except(two).First();
        var remedy = Array.Find(two, level => Spelling.AreAlike(level, third)) is { } usual
            ? $"spell it '{Excerpt.Of(usual)}'"
            : "correct it, list it under 'missing', leave it out with 'where'";
        var ordering = spec.Family is null && !family.HasTime
            ? "list them as the task's 'levels' if they are ordered, "
            : "";
        var counts = byCount.Select(level => $"'{Excerpt.Of(level.Key)}' ({level.Value:N0})");
        return column.MistakeAt(Array.IndexOf(levels, third),
            $"is '{Excerpt.Of(third)}', a third value beside {Wording.Quoted(two.Select(level => Excerpt.Of(level)))}, "
                + $"but a {family.Name} task has two; "
                + $"its values are {Wording.List(counts, ResponseColumn.MostListed)}; "
                + $"{remedy}, {ordering}or make the response a comparison{Comparison(known, two)}");
    }

    private string Comparison(string[] known, string[] two)
    {
        if (column.Expression.Column is not { } name || column.Values.Texts is null)
            return "";
        var happened = EventWords.IsFirstEvent(two[0], two[1]) || EventWords.Negates(two[1], two[0]) ? two[0] : two[1];
        var spellings = known.Where(level => Spelling.AreAlike(level, happened))
            .Select(level => Canonical.Print(new TextNode(level)));
        var condition = $"{Canonical.Name(name)} in [{string.Join(", ", spellings)}]";
        return $", such as  response: {YamlWriter.Scalar(condition)}";
    }

    private Notice NegatedWarning(EventCoding coding) => Notice.Warning("event-negated",
        $"The event of '{spec.Name}' is '{coding.Event}', so an odds ratio above 1 means less '{coding.Other}'. "
            + $"To model '{coding.Other}', give the task  event: {YamlWriter.Scalar(coding.Other)}  "
            + $"or to keep it as it is,  event: {YamlWriter.Scalar(coding.Event)}");

    private Notice CensoringWarning(EventCoding coding) => Notice.Warning("event-negated",
        $"The event of '{spec.Name}' is '{column.Expression.Column}' = {coding.Event}, but its name suggests "
            + $"the censored rows. If so, give the task  event: {coding.Other}  and if not,  event: {coding.Event}");

    // A factor's reference level is the non-event, as in R's glm. Versions 1 and 2 keep the events that they took.
    private bool IsEventByDefault(string level, string other)
    {
        var isNegated = EventWords.Negates(other, level);
        if ((column.Version > 2 || family.HasTime) && isNegated != EventWords.Negates(level, other))
            return isNegated;
        return column.DeclaredLevels is { } declared
            ? declared.IndexOf(level) > declared.IndexOf(other)
            : EventWords.IsFirstEvent(level, other);
    }

    private int Chosen(string[] two)
    {
        if (new LevelMatch(two).Find(spec.Event!) is { } position)
            return position;
        throw column.Mistake($"is never '{spec.Event}'; its values are {Wording.Quoted(two)}", key: "event");
    }

    private Notice Describe(EventCoding coding, int events, int answered)
    {
        var why = family.HasTime ? "is a time to event"
            : spec.Family is null ? "has two values, so it is binomial"
            : "is binomial";
        var choice = spec.Event is null ? " The task's key 'event' chooses the other." : "";
        return Notice.Note($"family-{family.Name}",
            $"The response '{spec.Name}' {why}: the event is '{coding.Event}' ({events:N0} of " +
            $"{Wording.Count(answered, "row")}), against '{coding.Other}'.{choice}");
    }
}
