namespace MtlSi.Spec;

/// <summary>A task's family, and the keys that go with some families only. Those also imply theirs.</summary>
internal static class FamilyKeys
{
    public static TaskSpec Read(TaskSpec task, Entry entry, MistakeList mistakes)
    {
        var family = ResponseFamily.Named(entry["family"]?.Text) ?? Implied(entry);
        void Allow(string key, bool isAllowed, string families)
        {
            if (entry[key] is { } value && !isAllowed)
                mistakes.Reject(value, $"'{key}' goes with family: {families}; remove one of the two");
        }

        Allow("event", family is { HasEvent: true } or { HasTime: true }, "binomial or survival");
        Allow("time", family is { HasTime: true }, "survival");
        Allow("levels", family is { HasLevels: true }, "ordinal");
        Allow("offset", family is not { IsLinear: true }, "poisson, binomial, survival or ordinal");

        string[] levels = [.. (entry["levels"]?.Items ?? []).Select(level => level.Text.Trim())];
        if (levels.CountBy(level => level).FirstOrDefault(level => level.Value > 1).Key is { } twice)
            mistakes.Reject(entry["levels"]!, $"the level '{twice}' is listed twice; remove one");

        Expression? ExpressionAt(string key) => entry[key] is { } value ? Expression.Of(value.Text.Trim()) : null;
        return task with
        {
            Family = family,
            Event = entry["event"]?.Text.Trim(),
            Time = ExpressionAt("time"),
            Entry = ExpressionAt("entry"),
            Strata = entry["strata"].Each(column => column.Text.Trim()) ?? [],
            Levels = levels,
            Offset = ExpressionAt("offset"),
        };
    }

    private static ResponseFamily? Implied(Entry task) =>
        task["time"] is not null ? ResponseFamily.Survival
        : task["levels"] is not null ? ResponseFamily.Ordinal
        : task["event"] is not null ? ResponseFamily.Binomial
        : null;
}
