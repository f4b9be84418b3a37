using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Puts the values of an ordinal response in order.</summary>
internal sealed class LevelReader(RowSet rows, BoundExpression response, ColumnValues values, TaskSpec spec)
{
    private const int MostListed = 12;

    private readonly string?[] texts = ResponseReader.Levels(values);

    /// <summary>Makes the error for a row, or for the task, from words that follow "the response".</summary>
    public required Func<int?, string, InputException> Mistake { get; init; }

    /// <summary>The order that the file gives to the categories of a response.</summary>
    public static string[]? DeclaredOrder(RowSet rows, BoundExpression response, ColumnValues values) =>
        values.Order
        ?? (response.Column is { } name && rows.Resolve(name) is var column && values.Texts is not null
            ? column.Table.Traits(column.Index).Order
            : null);

    /// <summary>Numbers stay as they are. Listed or declared levels are numbered from 1.</summary>
    public (double[] Values, OrderedLevel[] Levels) Read()
    {
        string[] present = [.. texts.OfType<string>().Distinct()];
        if (present.Length > OrdinalFamily.MostLevels)
        {
            throw Mistake(null,
                $"has {present.Length:N0} values, and an ordinal task takes up to {OrdinalFamily.MostLevels}; round it, " +
                "or give the task family: gaussian");
        }

        if (present is [var only])
            throw Mistake(null, $"is '{Excerpt.Of(only)}' on every row, and an ordinal task needs two levels or more");

        var order = spec.Levels is [_, ..] ? spec.Levels : DeclaredOrder(rows, response, values);
        OrderedLevel[] levels = [.. (order is null ? AsNumbers(present) : InOrder(present, order)).OrderBy(one => one.Value)];
        var valueOf = levels.ToDictionary(level => level.Name, level => level.Value);
        return (Array.ConvertAll(texts, text => text is null ? double.NaN : valueOf[text]), [.. levels.DistinctBy(one => one.Value)]);
    }

    private IEnumerable<OrderedLevel> AsNumbers(string[] present)
    {
        var example = string.Join(", ", present.Order(NaturalOrder.Instance).Take(MostListed).Select(YamlWriter.Scalar));
        return present.Select(text => double.TryParse(text, out var number) && double.IsFinite(number)
            ? new OrderedLevel(text, number)
            : throw Mistake(null,
                $"is text, such as '{Excerpt.Of(text)}', whose order is not known; give the task  levels: [{example}]  " +
                "from the lowest to the highest"));
    }

    private IEnumerable<OrderedLevel> InOrder(string[] present, string[] order)
    {
        var match = new LevelMatch(order);
        return present.Select(text => match.Find(text) is { } place
            ? new OrderedLevel(text, place + 1)
            : throw Mistake(Array.IndexOf(texts, text),
                $"is '{Excerpt.Of(text)}', which is not among its levels {Wording.Quoted(order, MostListed)}" +
                Wording.DidYouMean(text, order, "; add it to 'levels', correct it, or list it under 'missing'")));
    }
}
