using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Checks a spec's names against the data's headers, and reports every mistake at once.</summary>
internal static class DataCheck
{
    public static Notice[] Run(LoadedSpec spec)
    {
        if (spec.Settings.Tasks.Any(task => task.MayBePattern))
            spec = OddColumns.Quote(spec);
        var (settings, mistakes, notices) = (LoadSettings.Of(spec), new Mistakes(spec), new List<Notice>());

        // Under `by` the tasks' names are values, so the rows are read too if anything else refers to them.
        var all = spec.Settings;
        var needsTasks = settings.By is not null
            && (all.Groups.Length > 0 || all.Inference.Contrasts.Length > 0 || all.Noise.Sd?.Length > 1);
        var sources = Sources.Open(settings.Data, headOnly: !needsTasks, mistakes, notices);
        Cohort[] Plan()
        {
            var planned = Cohort.Plan(settings, sources, mistakes, notices);
            if (needsTasks && !mistakes.Any)
                CheckTaskNames(all, TaskNames(planned[0], settings), mistakes);
            else if (spec.HadPatterns && !mistakes.Any)
                CheckTaskNames(all, Array.ConvertAll(all.Tasks, task => task.Name), mistakes);
            if (planned.Length > 0 && !mistakes.Any)
                ContrastCheck.Run(all, planned[0], mistakes);
            mistakes.ThrowIfAny();
            return planned;
        }

        var cohorts = SubjectsInColumns.Explaining(sources, settings, Plan);
        if (all.Labels is { } labels)
            notices.AddRange(new LabelBook(labels, spec.Folder, ofData: []).Notices);
        foreach (var other in cohorts.Skip(1))
            Inputs.Match(PredictorNames(cohorts[0]), cohorts[0], PredictorNames(other), other, "predictors", settings);
        var ofTables = sources.SelectMany(source => source.Table.Notices);
        return [.. ofTables.Concat(notices).DistinctBy(notice => notice.Message)];
    }

    private static string[] PredictorNames(Cohort cohort) =>
        [.. cohort.Predictors.Select(term => term.Name).Distinct(StringComparer.OrdinalIgnoreCase)];

    private static string[] TaskNames(Cohort cohort, LoadSettings settings)
    {
        var log = new LoadLog();
        var rows = Loader.JoinAll([(cohort.Scope, cohort.Sources)], settings, log).Rows[0];
        var labels = Part.Of(cohort, rows, settings, log).Rows.Labels(settings.By!);
        return [.. labels.OfType<string>().Distinct().Order(NaturalOrder.Instance)];
    }

    private static void CheckTaskNames(Specification spec, string[] tasks, Mistakes mistakes)
    {
        var index = new NameIndex(tasks);
        var named = spec.Groups.SelectMany(group => group.Tasks.Select(task => ($"groups.{group.Name}", task)))
            .Concat(spec.Inference.Contrasts.SelectMany(
                contrast => contrast.Terms.Select(term => ($"inference.contrasts.{contrast.Name}", term.Task))));
        foreach (var (key, task) in named.Where(one => index.Find(one.Item2).Length != 1))
        {
            var hint = Wording.DidYouMean(task, tasks, otherwise: $"; the tasks are {Wording.Quoted(tasks)}");
            mistakes.Add(key, $"unknown task '{task}'{hint}", task);
        }

        if (spec.Noise.Sd is { Length: > 1 } sd && sd.Length != tasks.Length)
        {
            mistakes.Add(
                "noise.sd",
                $"{sd.Length} values are given for {Wording.Count(tasks.Length, "task")} ({Wording.Quoted(tasks)}); " +
                "give one, or one for each");
        }
    }
}
