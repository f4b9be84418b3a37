using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Checks a spec's names against the data's headers, and reports every mistake at once.</summary>
internal static class DataCheck
{
    public static Notice[] Run(LoadedSpec spec)
    {
        var (settings, mistakes, notices) = (LoadSettings.Of(spec), new Mistakes(spec), new List<Notice>());

        // Under `by` the tasks' names are values, so the rows are read too if anything else refers to them.
        var all = spec.Settings;
        var needsTasks = settings.By is not null
            && (all.Groups.Length > 0 || all.Inference.Contrasts.Length > 0 || all.Noise.Sd?.Length > 1);
        var sources = Sources.Open(settings.Data, headOnly: !needsTasks, mistakes, notices);
        var cohorts = Cohort.Plan(settings, sources, mistakes, notices);
        if (needsTasks && !mistakes.Any)
            CheckTaskNames(all, TaskNames(cohorts[0], settings), mistakes);
        if (all.Preprocess is not { PcaCount: null, PcaShare: null })
            CheckContrastComponents(all, mistakes);
        else if (cohorts.Length > 0 && !mistakes.Any)
            CheckContrastColumns(all, cohorts[0], mistakes);
        mistakes.ThrowIfAny();

        if (all.Labels is { } labels)
            notices.AddRange(new LabelBook(labels, spec.Folder, ofData: []).Notices);
        foreach (var other in cohorts.Skip(1))
            Inputs.Match(PredictorNames(cohorts[0]), cohorts[0], PredictorNames(other), other, "predictors", settings);
        return [.. sources.SelectMany(source => source.Table.Notices).Concat(notices).DistinctBy(notice => notice.Message)];
    }

    private static string[] PredictorNames(Cohort cohort) =>
        [.. cohort.Predictors.Select(term => term.Name).Distinct(StringComparer.OrdinalIgnoreCase)];

    private static string[] TaskNames(Cohort cohort, LoadSettings settings)
    {
        var log = new LoadLog();
        var rows = Loader.JoinAll([(cohort.Scope, cohort.Sources)], settings, log).Rows[0];
        return [.. Part.Of(cohort, rows, settings, log).Rows.Labels(settings.By!).OfType<string>().Distinct().Order(NaturalOrder.Instance)];
    }

    private static void CheckTaskNames(Specification spec, string[] tasks, Mistakes mistakes)
    {
        var index = new NameIndex(tasks);
        var named = spec.Groups.SelectMany(group => group.Tasks.Select(task => ($"groups.{group.Name}", task)))
            .Concat(spec.Inference.Contrasts.SelectMany(
                contrast => contrast.Terms.Select(term => ($"inference.contrasts.{contrast.Name}", term.Task))));
        foreach (var (key, task) in named.Where(one => index.Find(one.Item2).Length != 1))
        {
            var hint = Wording.DidYouMean(task, tasks) is { Length: > 0 } near ? near : $"; the tasks are {Wording.Quoted(tasks)}";
            mistakes.Add(key, $"unknown task '{task}'{hint}", task);
        }

        if (spec.Noise.Sd is { Length: > 1 } sd && sd.Length != tasks.Length)
        {
            mistakes.Add("noise.sd", $"{sd.Length} values are given for {Wording.Count(tasks.Length, "task")} ({Wording.Quoted(tasks)}); "
                + "give one, or one for each");
        }
    }

    // An indicator's name starts with its column's and goes on with a level, which only the rows can confirm.
    // With a share of variance the count is known only after the PCA, so inference checks the names again.
    private static void CheckContrastComponents(Specification spec, Mistakes mistakes)
    {
        var count = spec.Preprocess.PcaCount;
        bool IsComponent(string name) => name.StartsWith("PC", StringComparison.OrdinalIgnoreCase)
            && int.TryParse(name.AsSpan(2), out var number) && number >= 1 && !(number > count);
        foreach (var contrast in spec.Inference.Contrasts)
        {
            foreach (var name in contrast.Terms.Select(term => term.Predictor).Distinct().Where(name => !IsComponent(name.Trim())))
            {
                mistakes.Add($"inference.contrasts.{contrast.Name}",
                    $"unknown predictor '{name}'; after the PCA they are PC1{(count is null ? ", PC2 and so on" : $" to PC{count}")}",
                    name);
            }
        }
    }

    private static void CheckContrastColumns(Specification spec, Cohort cohort, Mistakes mistakes)
    {
        foreach (var contrast in spec.Inference.Contrasts)
        {
            foreach (var name in contrast.Terms.Select(term => term.Predictor)
                .Where(name => !cohort.Predictors.Any(term => Begins(name, term))))
            {
                mistakes.Add($"inference.contrasts.{contrast.Name}",
                    $"unknown predictor '{name}'{Wording.DidYouMean(name, cohort.Predictors.Select(term => term.Name))}", name);
            }
        }

        static bool Begins(string name, Chosen term) => new[] { term.Name, term.Column?.QualifiedName }.Any(known => known is not null
            && name.StartsWith(known, StringComparison.OrdinalIgnoreCase)
            && (name.Length == known.Length || !char.IsLetterOrDigit(name[known.Length])));
    }
}
