using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reads one task's response on some rows, and holds it to its family.</summary>
internal sealed class ResponseReader(RowSet rows, BoundTask bound, int task, LoadSettings settings)
{
    private const int MostLevelsListed = 8;

    private readonly TaskSpec spec = settings.Tasks[task];
    private readonly BoundExpression response = bound.Response!;
    private readonly ColumnValues values = rows.Evaluate(bound.Response!);

    /// <summary>The values as the levels of a binomial response, in which 1 and 1.0 are the same.</summary>
    public static string?[] Levels(ColumnValues values) => values.Texts ?? NumberText.Levels(values.Numbers!);

    /// <summary>NaN marks a missing response. A binomial one is 1 for the event, and otherwise 0.</summary>
    public TaskResponse Read(List<Notice> notices)
    {
        if (Enumerable.Range(0, rows.Rows).All(values.IsMissing))
            throw Mistake($"is missing in all {Wording.Count(rows.Rows, "row")} that the join and 'where' leave");
        var family = spec.Family ?? UsualFamily();
        if (family.IsLinear && bound.Offset is not null)
        {
            throw settings.Mistake($"tasks.{task}.offset",
                $"the response '{spec.Name}' is taken as a measurement, which has no offset; for a count give the " +
                "task family: poisson, and otherwise subtract the offset in 'response'");
        }

        var (coded, kind) = family.HasEvent || family.HasTime ? Events(family, notices)
            : family.HasLevels ? Ordered(family, notices)
            : (Admitted(family, notices), new(family));
        return WithCompanions(new(spec.Name, coded) { Kind = kind }, notices);
    }

    private ResponseFamily UsualFamily() =>
        bound.Time is not null ? ResponseFamily.Survival
        : settings.Version > 1 && HasTwoValues() ? ResponseFamily.Binomial
        : settings.Version > 2 && LevelReader.DeclaredOrder(rows, response, values) is not null ? ResponseFamily.Ordinal
        : ResponseFamily.Gaussian;

    // A row that lacks one of them is not the task's.
    private TaskResponse WithCompanions(TaskResponse read, List<Notice> notices)
    {
        if (bound is { Time: null, Offset: null })
            return read;
        var answered = rows.Where(row => !double.IsNaN(read.Values[row]));
        var own = new CompanionReader(rows.Keep(answered), bound, spec.Name).Read();
        var lacking = answered.Select((row, i) => (Row: row, Lack: CompanionReader.Lack(own, i)))
            .Where(one => one.Lack is not null).ToList();
        if (lacking.Count == answered.Length)
            throw Mistake($"is on no row that can be fitted: the first has {lacking[0].Lack}; check the task's columns");

        double[] kept = [.. read.Values];
        foreach (var (row, _) in lacking)
            kept[row] = double.NaN;
        foreach (var same in lacking.GroupBy(one => one.Lack, one => rows.Subjects[one.Row]))
        {
            var message = $"Task '{spec.Name}' leaves out {Wording.Count(same.Count(), "row")} with {same.Key}.";
            notices.Add(Notice.Warning("response-incomplete", message) with { Subjects = [.. same] });
        }

        var names = new CompanionNames(
            spec.Time?.Text ?? bound.Time?.Column, spec.Entry?.Text ?? bound.Entry?.Column, spec.Strata, spec.Offset?.Text);
        return read with { Values = kept, Companions = own.Scatter(answered, rows.Rows) with { Names = names } };
    }

    private (double[] Values, ResponseKind Kind) Ordered(ResponseFamily family, List<Notice> notices)
    {
        var (coded, levels) = new LevelReader(rows, response, values, spec)
        {
            Mistake = (row, trouble) => row is { } known ? MistakeAt(known, trouble) : Mistake(trouble),
        }.Read();
        var why = spec.Family is null ? "is an ordered factor, so it is ordinal" : "is ordinal";
        var counts = levels.Select(level => $"{Excerpt.Of(level.Name)} ({coded.AsSpan().Count(level.Value):N0})").ToList();
        var shown = counts.Count > MostLevelsListed ? [counts[0], counts[1], "...", counts[^1]] : counts;
        notices.Add(Notice.Note("family-ordinal",
            $"The response '{spec.Name}' {why}: {string.Join(" < ", shown)}. An odds ratio above 1 means higher levels."));
        return (coded, new(family) { Levels = levels });
    }

    private bool HasTwoValues()
    {
        var distinct = values.Numbers is { } numbers
            ? numbers.Where(double.IsFinite).Distinct().Take(3).Count()
            : values.Texts!.OfType<string>().Distinct().Take(3).Count();
        return distinct == 2;
    }

    private double[] Admitted(ResponseFamily family, List<Notice> notices)
    {
        var numbers = Numbers();
        if (spec.Family is null && response.Column is { } name && rows.Resolve(name) is var column
            && BinaryCodes.In(column.Name, numbers) is [_, ..] codes)
            notices.Add(CodesWarning(new CodedColumn(column, codes), numbers));
        var row = Array.FindIndex(numbers, value => !double.IsNaN(value) && !family.Admits(value));
        return row < 0 ? numbers : throw MistakeAt(row,
            $"is {Words.Of(numbers[row])}, but a {family.Name} task {family.Requirement}; if that is a code, list " +
            "it under 'missing', and otherwise give the task family: gaussian");
    }

    private Notice CodesWarning(CodedColumn coded, double[] numbers)
    {
        var two = numbers.Where(double.IsFinite).Except(coded.Codes).Order().Select(Words.Of);
        var family = settings.Version > 1 ? "" : "  and the task  family: binomial  (under the method direct)";
        return Notice.Warning("binary-with-code",
            $"The response '{spec.Name}' was fitted as a measurement, but it is {string.Join(" or ", two)} except on "
                + $"{Wording.Count(numbers.Count(coded.Codes.Contains), "row")} with "
                + $"{Wording.List(coded.Codes.Select(Words.Of))}. If that means a missing value, give the source  "
                + $"{MissingLine.For(coded.Column.Source, [coded], 1)}{family}  "
                + "If it is a scale, give the task  family: gaussian");
    }

    private double[] Numbers()
    {
        if (values.Numbers is { } numbers)
            return numbers;
        if (spec.Family is null && ByCount(values.Texts!) is { Count: > 2 and <= MostLevelsListed } all)
            throw MoreThanTwo(values.Texts!, all, ResponseFamily.Binomial);
        var example = Excerpt.Of(values.Texts!.First(text => text is not null));
        var remedy = HasTwoValues() ? ", unless the task has family: binomial" : "";
        throw Mistake($"is text, such as '{example}', and must be numeric{remedy}{NotMissingHint()}");
    }

    private (double[] Values, ResponseKind Kind) Events(ResponseFamily family, List<Notice> notices)
    {
        var levels = Levels(values);
        var byCount = ByCount(levels);
        string[] two = [.. byCount.Take(2).Select(level => level.Key).Order(NaturalOrder.Instance)];
        if (byCount.Count > 2)
            throw MoreThanTwo(levels, byCount, family);

        // Follow-up need not be censored on any row.
        if (family.HasTime && two is [var only] && new LevelMatch(two).Find(spec.Event ?? "1") is not null)
            return (Array.ConvertAll(levels, level => level is null ? double.NaN : 1), new(family, new(only, "0")));
        if (two.Length < 2)
        {
            var needs = family.HasTime ? "events; if that is one, name it as the task's 'event'" : "two values";
            throw Mistake(
                $"is '{Excerpt.Of(two[0])}' on every row, and a {family.Name} task needs {needs}{NotMissingHint()}");
        }

        if (values.Numbers is not null && double.Parse(two[0]) > double.Parse(two[1]))
            Array.Reverse(two);

        var isFirst = spec.Event is null ? IsEventByDefault(two[0], two[1], family) : Chosen(two) == 0;
        var coding = isFirst ? new EventCoding(two[0], two[1]) : new EventCoding(two[1], two[0]);
        var events = levels.Count(level => level == coding.Event);
        notices.Add(Describe(family, coding, events, byCount.Sum(one => one.Value)));
        if (spec.Event is null && EventWords.Negates(coding.Event, coding.Other))
            notices.Add(NegatedWarning(coding));
        if (spec.Event is null && family.HasTime && values.Numbers is not null && EventWords.MarksCensoring(response.Column))
            notices.Add(CensoringWarning(coding));
        double Code(string? level) => level is null ? double.NaN : Convert.ToDouble(level == coding.Event);
        var coded = Array.ConvertAll(levels, Code);
        return (coded, new(family, coding));
    }

    private static List<KeyValuePair<string, int>> ByCount(string?[] levels) =>
        [.. levels.OfType<string>().CountBy(level => level).OrderByDescending(level => level.Value)];

    // 'missing' ignores case, so listing yes there would lose Yes too.
    private InputException MoreThanTwo(string?[] levels, List<KeyValuePair<string, int>> byCount, ResponseFamily family)
    {
        string[] known = [.. byCount.Select(level => level.Key)];
        var meanings = known.DistinctBy(Spelling.Key, StringComparer.OrdinalIgnoreCase).ToList();
        string[] two = [.. (meanings.Count > 1 ? meanings : [.. known]).Take(2).Order(NaturalOrder.Instance)];
        var third = known.Except(two).First();
        var remedy = Array.Find(two, level => Spelling.AreAlike(level, third)) is { } usual
            ? $"spell it '{Excerpt.Of(usual)}'"
            : "correct it, list it under 'missing', leave it out with 'where'";
        var ordering = spec.Family is null && !family.HasTime ? "list them as the task's 'levels' if they are ordered, " : "";
        var counts = byCount.Select(level => $"'{Excerpt.Of(level.Key)}' ({level.Value:N0})");
        return MistakeAt(Array.IndexOf(levels, third),
            $"is '{Excerpt.Of(third)}', a third value beside {Wording.Quoted(two.Select(level => Excerpt.Of(level)))}, "
                + $"but a {family.Name} task has two; its values are {Wording.List(counts, MostLevelsListed)}; "
                + $"{remedy}, {ordering}or make the response a comparison{Comparison(known, two)}");
    }

    private string Comparison(string[] known, string[] two)
    {
        if (response.Column is not { } name || values.Texts is null)
            return "";
        var happened = EventWords.IsFirstEvent(two[0], two[1]) || EventWords.Negates(two[1], two[0]) ? two[0] : two[1];
        var spellings = known.Where(level => Spelling.AreAlike(level, happened))
            .Select(level => Canonical.Print(new TextNode(level)));
        var condition = $"{Canonical.Name(name)} in [{string.Join(", ", spellings)}]";
        return $", such as  response: {YamlWriter.Scalar(condition)}";
    }

    private string NotMissingHint() => NotMissingLine.Hint(rows, response.Columns);

    private Notice NegatedWarning(EventCoding coding) => Notice.Warning("event-negated",
        $"The event of '{spec.Name}' is '{coding.Event}', so an odds ratio above 1 means less '{coding.Other}'. "
            + $"To model '{coding.Other}', give the task  event: {YamlWriter.Scalar(coding.Other)}  "
            + $"or to keep it as it is,  event: {YamlWriter.Scalar(coding.Event)}");

    private Notice CensoringWarning(EventCoding coding) => Notice.Warning("event-negated",
        $"The event of '{spec.Name}' is '{response.Column}' = {coding.Event}, but by its name that column may mark "
            + $"the censored rows. If so, give the task  event: {coding.Other}  and if not,  event: {coding.Event}");

    // A factor's reference level is the non-event, as in R's glm. Versions 1 and 2 keep the events that they took.
    private bool IsEventByDefault(string level, string other, ResponseFamily family)
    {
        if ((settings.Version > 2 || family.HasTime) && EventWords.Negates(level, other) != EventWords.Negates(other, level))
            return EventWords.Negates(other, level);
        return response.Column is { } name && rows.DeclaredLevels(name) is { } declared
            ? declared.IndexOf(level) > declared.IndexOf(other)
            : EventWords.IsFirstEvent(level, other);
    }

    private int Chosen(string[] two)
    {
        if (new LevelMatch(two).Find(spec.Event!) is { } position)
            return position;
        throw settings.Mistake($"tasks.{task}.event",
            $"the response '{spec.Name}' is never '{spec.Event}'; its values are {Wording.Quoted(two)}");
    }

    private Notice Describe(ResponseFamily family, EventCoding coding, int events, int answered)
    {
        var why = family.HasTime ? "is a time to event"
            : spec.Family is null ? "has two values, so it is binomial"
            : "is binomial";
        var choice = spec.Event is null ? " The task's key 'event' chooses the other." : "";
        return Notice.Note($"family-{family.Name}",
            $"The response '{spec.Name}' {why}: the event is '{coding.Event}' ({events:N0} of " +
            $"{Wording.Count(answered, "row")}), against '{coding.Other}'.{choice}");
    }

    private InputException Mistake(string trouble) =>
        settings.Mistake($"tasks.{task}.response", $"the response '{spec.Name}' {trouble}");

    private InputException MistakeAt(int row, string trouble) => response.Columns.FirstOrDefault() is { } column
        ? new($"{rows.Place(column, row)}: the response '{spec.Name}' {trouble}")
        : Mistake(trouble);
}
