using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// The covariates of single tasks. One is needed only on the rows of its tasks. Any other gap gets a stand-in value,
/// which no fit reads, so that it costs no row.
/// </summary>
internal static class OwnCovariates
{
    /// <summary>The same parts with every such covariate after the common ones.</summary>
    public static Filled[] Add(Filled[] parts, LoadSettings settings, LoadLog log)
    {
        InputColumn[] Read(Part part) => Inputs.Read(
            [.. part.Cohort.Covariates.Where(term => term.Tasks is not null)], part.Rows, "covariates", log.Notices);
        var read = Array.ConvertAll(parts, part => Read(part.Part));
        var all = read.SelectMany(columns => columns).GroupBy(column => column.Name).ToArray();
        if (all is [])
            return parts;
        if (Array.Find(all, same => same.DistinctBy(column => column.IsText).Count() > 1) is { } mixed)
        {
            throw settings.Mistake(
                "tasks", $"'{mixed.Key}' is text in one task's sources and numeric in another's; code it alike");
        }

        Filled Extended(Filled part, InputColumn[] own)
        {
            if (settings.Incomplete == IncompleteSetting.DropRows)
                part = own.Aggregate(part, (rest, column) => WithoutGaps(rest, column, settings, log));
            var columns = all.Select(same => OnRows(part, [.. same], own, settings));
            part = part with { Covariates = [.. part.Covariates, .. columns] };
            bool HasResponse(int row) => part.Part.Tasks.Any(task => !double.IsNaN(task.Values[row]));
            return part.KeepRows(log.Filter(LoadLog.Complete, part.Rows, HasResponse));
        }

        return [.. parts.Zip(read, Extended)];
    }

    // The places among the cohort's responses of the tasks that it adjusts.
    private static int[] Owners(Filled part, string[] tasks, LoadSettings settings) =>
        [.. part.Part.Cohort.Tasks.Index().Where(task => tasks.Contains(settings.Tasks[task.Item].Name))
            .Select(task => task.Index)];

    private static Filled WithoutGaps(Filled part, InputColumn column, LoadSettings settings, LoadLog log)
    {
        var responses = part.Part.Responses;
        foreach (var k in Owners(part, column.Term.Tasks!, settings))
        {
            var lost = part.Rows.Where(row => column.Values!.IsMissing(row) && !double.IsNaN(responses[k][row]));
            if (lost is [])
                continue;
            responses[k] = [.. responses[k].Select((value, row) => column.Values!.IsMissing(row) ? double.NaN : value)];
            var task = settings.Tasks[part.Part.Cohort.Tasks[k]].Name;
            log.Notices.Add(new(
                Severity.Warning, "incomplete-rows",
                $"{Wording.Count(lost.Length, "row")} left out of task '{task}' alone, for lack of '{column.Name}'.",
                RowSet.Pick(part.Rows.Subjects, lost)));
        }

        var tasks = part.Part.Tasks.Zip(responses, (task, values) => task with { Values = values });
        return part with { Part = part.Part with { Tasks = [.. tasks] } };
    }

    private static InputColumn OnRows(Filled part, InputColumn[] same, InputColumn[] own, LoadSettings settings)
    {
        string[] tasks = [.. same.SelectMany(column => column.Term.Tasks!).Distinct()];
        var owners = Owners(part, tasks, settings);
        var here = Array.Find(own, column => column.Name == same[0].Name);
        var term = here.Values is null ? new Chosen(same[0].Name, null) : here.Term;
        bool IsAsRead(int row) => here.Values is { } values
            && (!values.IsMissing(row) || owners.Any(k => !double.IsNaN(part.Part.Tasks[k].Values[row])));
        T[] Filled<T>(T[]? values, T standIn) =>
            Array.ConvertAll(Arrays.Indices(part.Rows.Rows), row => IsAsRead(row) ? values![row] : standIn);

        var (numbers, texts) = same[0].Values!;
        var filled = texts is not null
            ? ColumnValues.Of(Filled(here.Values?.Texts, texts.FirstOrDefault(text => text is not null, "")))
            : ColumnValues.Of(Filled(here.Values?.Numbers, numbers!.FirstOrDefault(double.IsFinite)));
        return new(term.Name, term with { Tasks = tasks }, filled);
    }
}
