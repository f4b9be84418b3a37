using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reads one task's response on some rows, and holds it to its family.</summary>
internal sealed class ResponseReader(RowSet rows, BoundExpression response, int task, LoadSettings settings)
{
    // Of two words, one of these is the non-event whatever its place in the alphabet.
    private static readonly string[] NonEvents =
        ["no", "n", "false", "control", "negative", "none", "absent", "healthy", "normal"];

    private readonly TaskSpec spec = settings.Tasks[task];
    private readonly ColumnValues values = rows.Evaluate(response);

    /// <summary>The values as the levels of a binomial response, in which 1 and 1.0 are the same.</summary>
    public static string?[] Levels(ColumnValues values) => values.Texts ?? NumberText.Levels(values.Numbers!);

    /// <summary>NaN marks a missing response. A binomial one is 1 for the event, and otherwise 0.</summary>
    public (double[] Values, ResponseKind Kind) Read(List<Notice> notices)
    {
        if (Enumerable.Range(0, rows.Rows).All(values.IsMissing))
            throw Mistake($"is missing in all {Wording.Count(rows.Rows, "row")} that the join and 'where' leave");
        var isBinomial = spec.Family is null && settings.DetectsBinomial && HasTwoValues();
        return (spec.Family ?? (isBinomial ? Family.Binomial : Family.Gaussian)) switch
        {
            Family.Gaussian => (Numbers(), new(Family.Gaussian)),
            Family.Binomial => Events(notices),
            Family.Poisson => (Counts(), new(Family.Poisson)),
        };
    }

    private bool HasTwoValues()
    {
        var distinct = values.Numbers is { } numbers
            ? numbers.Where(double.IsFinite).Distinct().Take(3).Count()
            : values.Texts!.OfType<string>().Distinct().Take(3).Count();
        return distinct == 2;
    }

    private double[] Numbers()
    {
        if (values.Numbers is { } numbers)
            return numbers;
        var example = Excerpt.Of(values.Texts!.First(text => text is not null));
        var remedy = HasTwoValues() ? ", unless the task has family: binomial" : "";
        throw Mistake($"is text, such as '{example}', and must be numeric{remedy}");
    }

    private double[] Counts()
    {
        var numbers = Numbers();
        var row = Array.FindIndex(numbers, value => !double.IsNaN(value) && !(value >= 0 && double.IsInteger(value)));
        return row < 0 ? numbers : throw MistakeAt(row,
            $"is {Words.Of(numbers[row])}, but a poisson task counts in whole numbers from 0; " +
            "if that is a code, list " +
            "it under 'missing', and otherwise give the task family: gaussian");
    }

    private (double[] Values, ResponseKind Kind) Events(List<Notice> notices)
    {
        var levels = Levels(values);
        var byCount = levels.OfType<string>().CountBy(level => level).OrderByDescending(level => level.Value).ToList();
        string[] two = [.. byCount.Take(2).Select(level => level.Key).Order(NaturalOrder.Instance)];
        if (byCount.Count > 2)
        {
            throw MistakeAt(Array.IndexOf(levels, byCount[2].Key),
                $"is '{Excerpt.Of(byCount[2].Key)}', a third value beside {Wording.Quoted(two)}, but a binomial task " +
                "has two; list it under 'missing', leave it out with 'where', or make the response a comparison");
        }

        if (two.Length < 2)
            throw Mistake($"is '{Excerpt.Of(two[0])}' on every row, and a binomial task needs two values");
        if (values.Numbers is not null && double.Parse(two[0]) > double.Parse(two[1]))
            Array.Reverse(two);

        var isFirst = spec.Event is null ? IsEventByDefault(two[0], two[1]) : Chosen(two) == 0;
        var coding = isFirst ? new EventCoding(two[0], two[1]) : new EventCoding(two[1], two[0]);
        var events = levels.Count(level => level == coding.Event);
        notices.Add(Describe(coding, events, byCount.Sum(one => one.Value)));
        double Code(string? level) => level is null ? double.NaN : Convert.ToDouble(level == coding.Event);
        var coded = Array.ConvertAll(levels, Code);
        return (coded, new(Family.Binomial, coding));
    }

    private static bool IsNonEvent(string level) => NonEvents.Contains(level, StringComparer.OrdinalIgnoreCase);

    // A factor's reference level is the non-event, as in R's glm.
    private bool IsEventByDefault(string level, string other) =>
        response.Column is { } name && rows.DeclaredLevels(name) is { } declared
            ? declared.IndexOf(level) > declared.IndexOf(other)
            : IsNonEvent(other) && !IsNonEvent(level);

    private int Chosen(string[] two)
    {
        if (new LevelMatch(two).Find(spec.Event!) is { } position)
            return position;
        throw settings.Mistake($"tasks.{task}.event",
            $"the response '{spec.Name}' is never '{spec.Event}'; its values are {Wording.Quoted(two)}");
    }

    private Notice Describe(EventCoding coding, int events, int answered)
    {
        var why = spec.Family is null ? "has two values, so it is binomial" : "is binomial";
        var choice = spec.Event is null ? " The task's key 'event' chooses the other." : "";
        return Notice.Note("family-binomial",
            $"The response '{spec.Name}' {why}: the event is '{coding.Event}' ({events:N0} of " +
            $"{Wording.Count(answered, "row")}), against '{coding.Other}'.{choice}");
    }

    private InputException Mistake(string trouble) =>
        settings.Mistake($"tasks.{task}.response", $"the response '{spec.Name}' {trouble}");

    private InputException MistakeAt(int row, string trouble) => response.Columns.FirstOrDefault() is { } column
        ? new($"{rows.Place(column, row)}: the response '{spec.Name}' {trouble}")
        : Mistake(trouble);
}
