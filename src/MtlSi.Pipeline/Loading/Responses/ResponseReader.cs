using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Reads one task's response on some rows, and holds it to its family.</summary>
internal sealed class ResponseReader(RowSet rows, BoundTask bound, int task, LoadSettings settings)
{
    private readonly TaskSpec spec = settings.Tasks[task];
    private readonly ResponseColumn column = new(rows, bound.Response!, task, settings);

    /// <summary>NaN marks a missing response. A binomial one is 1 for the event, and otherwise 0.</summary>
    public TaskResponse Read(List<Notice> notices)
    {
        if (Enumerable.Range(0, rows.Rows).All(column.Values.IsMissing))
        {
            throw column.Mistake(
                $"is missing in all {Wording.Count(rows.Rows, "row")} that the join and 'where' leave");
        }

        var family = spec.Family ?? UsualFamily();
        if (family.IsLinear && bound.Offset is not null)
        {
            throw column.Mistake(
                "is taken as a measurement, which has no offset; for a count give the task family: poisson, and " +
                "otherwise subtract the offset in 'response'", key: "offset");
        }

        var (coded, kind) = family.HasEvent || family.HasTime ? new EventReader(column, family).Read(notices)
            : family.HasLevels ? new LevelReader(column).Read(notices)
            : (Admitted(family, notices), new(family));
        return WithCompanions(new(spec.Name, coded) { Kind = kind }, notices);
    }

    private ResponseFamily UsualFamily() =>
        bound.Time is not null ? ResponseFamily.Survival
        : settings.Version > 1 && HasTwoValues() ? ResponseFamily.Binomial
        : settings.Version > 2 && column.DeclaredOrder is not null ? ResponseFamily.Ordinal
        : ResponseFamily.Gaussian;

    // A row that lacks one of them is not the task's.
    private TaskResponse WithCompanions(TaskResponse read, List<Notice> notices)
    {
        if (bound is { Time: null, Offset: null })
            return read;
        var answered = rows.Where(row => !double.IsNaN(read.Values[row]));
        var reader = new CompanionReader(rows.Keep(answered), bound, spec.Name);
        var own = reader.Read();
        var lacking = answered.Select((row, i) => (Row: row, Lack: CompanionReader.Lack(own, i)))
            .Where(one => one.Lack is not null).ToList();
        if (lacking.Count == answered.Length)
            throw column.Mistake($"has no row to fit: the first has {lacking[0].Lack}; check the task's columns");

        notices.AddRange(reader.CheckOffset(own));
        double[] kept = [.. read.Values];
        foreach (var (row, _) in lacking)
            kept[row] = double.NaN;
        foreach (var same in lacking.GroupBy(one => one.Lack, one => rows.Subjects[one.Row]))
        {
            var message = $"Task '{spec.Name}' leaves out {Wording.Count(same.Count(), "row")} with {same.Key}.";
            notices.Add(Notice.Warning("response-incomplete", message) with { Subjects = [.. same] });
        }

        var (time, entry) = (spec.Time?.Text ?? bound.Time?.Column, spec.Entry?.Text ?? bound.Entry?.Column);
        var names = new CompanionNames(time, entry, spec.Strata, spec.Offset?.Text);
        return read with { Values = kept, Companions = own.Scatter(answered, rows.Rows) with { Names = names } };
    }

    private bool HasTwoValues()
    {
        var distinct = column.Values.Numbers is { } numbers
            ? numbers.Where(double.IsFinite).Distinct().Take(3).Count()
            : column.Values.Texts!.OfType<string>().Distinct().Take(3).Count();
        return distinct == 2;
    }

    private double[] Admitted(ResponseFamily family, List<Notice> notices)
    {
        var numbers = Numbers();
        if (spec.Family is null && column.Expression.Column is { } name && rows.Resolve(name) is var own
            && BinaryCodes.In(own.Name, numbers) is [_, ..] codes)
            notices.Add(CodesWarning(new CodedColumn(own, codes), numbers));
        var row = Array.FindIndex(numbers, value => !double.IsNaN(value) && !family.Admits(value));
        return row < 0 ? numbers : throw column.MistakeAt(row,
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
        if (column.Values.Numbers is { } numbers)
            return numbers;
        if (spec.Family is null && column.ByCount().Count is > 2 and <= ResponseColumn.MostListed)
            throw new EventReader(column, ResponseFamily.Binomial).MoreThanTwo();
        var example = Excerpt.Of(column.Values.Texts!.First(text => text is not null));
        var remedy = HasTwoValues() ? ", unless the task has family: binomial" : "";
        throw column.Mistake($"is text, such as '{example}', and must be numeric{remedy}{column.NotMissingHint()}");
    }
}
