using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Puts the values of an ordinal response in order.</summary>
internal sealed class LevelReader(ResponseColumn column)
{
    private const int MostNamed = 12;

    private readonly string[] present = [.. column.Levels.OfType<string>().Distinct()];

    /// <summary>Numbers stay as they are. Listed or declared levels are numbered from 1.</summary>
    public (double[] Values, ResponseKind Kind) Read(List<Notice> notices)
    {
        if (present.Length > OrdinalFamily.MostLevels)
        {
            throw column.Mistake(
                $"has {present.Length:N0} values, and an ordinal task takes up to {OrdinalFamily.MostLevels}; " +
                "round it, or give the task family: gaussian");
        }

        if (present is [var only])
            throw column.Mistake($"is '{Excerpt.Of(only)}' on every row, and an ordinal task needs two levels or more");

        var order = column.Spec.Levels is [_, ..] listed ? listed : column.DeclaredOrder;
        var found = (order is null ? AsNumbers() : InOrder(order)).ToList();
        var valueOf = found.ToDictionary(level => level.Name, level => level.Value);
        var values = Array.ConvertAll(column.Levels, text => text is null ? double.NaN : valueOf[text]);

        // New rows may have a level that these do not.
        var all = found.Concat((order ?? []).Select((name, place) => new OrderedLevel(name, place + 1)));
        OrderedLevel[] levels = [.. all.DistinctBy(level => level.Value).OrderBy(level => level.Value)];
        notices.Add(Describe(levels, values));
        return (values, new(ResponseFamily.Ordinal) { Levels = levels });
    }

    private IEnumerable<OrderedLevel> AsNumbers()
    {
        var example = present.Order(NaturalOrder.Instance).Take(MostNamed).Select(YamlWriter.Scalar);
        return present.Select(text => double.TryParse(text, out var number) && double.IsFinite(number)
            ? new OrderedLevel(text, number)
            : throw column.Mistake(
                $"is text, such as '{Excerpt.Of(text)}', whose order is not known; give the task  " +
                $"levels: [{string.Join(", ", example)}]  but from the lowest to the highest"));
    }

    private IEnumerable<OrderedLevel> InOrder(string[] order)
    {
        var match = new LevelMatch(order);
        return present.Select(text => match.Find(text) is { } place
            ? new OrderedLevel(text, place + 1)
            : throw column.MistakeAt(Array.IndexOf(column.Levels, text),
                $"is '{Excerpt.Of(text)}', which is not among its levels {Wording.Quoted(order, MostNamed)}" +
                Wording.DidYouMean(text, order, "; add it to 'levels', correct it, or list it under 'missing'")));
    }

    private Notice Describe(OrderedLevel[] levels, double[] values)
    {
        string Counted(OrderedLevel level) => $"{Excerpt.Of(level.Name)} ({values.AsSpan().Count(level.Value):N0})";
        var shown = levels.Length > MostNamed
            ? [Counted(levels[0]), Counted(levels[1]), "...", Counted(levels[^1])]
            : Array.ConvertAll(levels, Counted);
        var why = column.Spec.Family is null ? "is an ordered factor, so it is ordinal" : "is ordinal";
        return Notice.Note("family-ordinal",
            $"The response '{column.Spec.Name}' {why}: {string.Join(" < ", shown)}. An odds ratio above 1 means " +
            "higher levels.");
    }
}
