using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>What one method found, in one part or one for each group, and the data that it ran on.</summary>
internal sealed record MethodRun((Tuned Tuned, Inferred Inferred)[] Parts, Prepared Prepared);

/// <summary>Gathers every branch into the results, and renders the files.</summary>
internal static class ReportStage
{
    public static Stage<RunOutput> Define(
        LoadedSpec spec, Input<(Dataset, RowSplit)> rows, Input<BranchFit> main, Input<MethodRun[]> methods, Stage<Backprojection> maps) =>
        Stage.Create("report", 1, ReportSettings.Of(spec), rows, main, methods, maps, Run).Reading(ReportSettings.TemplateFiles(spec));

    private static RunOutput Run(
        ReportSettings settings, (Dataset Data, RowSplit Split) rows, BranchFit main, MethodRun[] runs, Backprojection maps,
        StageContext context)
    {
        var (spec, data, prepared) = (settings.Spec, rows.Data, main.Prepared);
        var (tasks, correlation) = (prepared.TaskNames(), prepared.Problem.Correlation);
        MethodResults[] methods = [.. spec.Methods().Select((method, i) => Merge(method, i == 0, runs[i], tasks))];
        var results = new AnalysisResults
        {
            Title = spec.Title ?? $"Predictors of {Wording.List(tasks, 4)}",
            Settings = Describe(spec, main.Selections.Ridge),
            Tasks = [.. prepared.Tasks.Select(
                (task, k) => task.Summary with { Response = spec.Tasks[Math.Min(k, spec.Tasks.Length - 1)].Response.Text })],
            RowSteps = [.. data.RowCounts.Select(count => new RowStep(count.Step, count.Kept, count.Dropped))],
            ColumnCount = prepared.Columns.Names.Length,
            Predictors = prepared.Names,
            Covariates = [.. data.Covariates.Select(covariate => covariate.Name)],
            ReferenceLevels = prepared.Columns.References,
            ExplainedVariance = prepared.ExplainedVariance,
            ErrorCorrelation = [.. tasks.Select((_, k) => correlation.Row(k).ToArray())],
            Methods = methods,
            Conditioning = Describe(main.Event, prepared),
            Connectomes = maps.Connectomes,
            Columns = maps.Columns,
            Rows = SplitFile.Rows(data, rows.Split),
            IdColumns = [.. spec.Data.Select(source => source.Id).OfType<string>()],
            Draws = main.Selections.Draws!,
            Notices = [.. data.Notices, .. main.Selections.Notices, .. BranchNotices(prepared, runs), .. Advice(spec, methods)],
            Provenance = settings.Provenance(context),
        };
        var files = Work.Map<OutputFile[]>(2, i => i == 0
            ? ReportSettings.Output(ResultFiles.Render(results, settings.Options(context)))
            : [new(ModelFile.Name, ModelFile.Write(maps.Model))]);
        return new([.. files[0], .. files[1]], results.Notices, TerminalSummary.Of(results), LockTables.Of(results));
    }

    // The groups of `grouped` become one method; every other method has one part.
    private static MethodResults Merge(MethodSpec method, bool isMain, MethodRun run, string[] tasks) => new()
    {
        Label = method.Label(),
        IsMain = isMain,
        IsValid = method.Kind != MethodKind.Naive,
        Tuning = [.. run.Parts.Select(part => part.Tuned.Path)],
        Coefficients = [.. run.Parts.SelectMany(part => part.Inferred.Coefficients).OrderBy(one => Array.IndexOf(tasks, one.Task))],
        Contrasts = [.. run.Parts.SelectMany(part => part.Inferred.Contrasts).GroupBy(contrast => contrast.Name)
            .Select(same => same.OrderBy(contrast => contrast.Reason == InferStage.FittedApart).First())],
        Test = [.. run.Parts.SelectMany(part => part.Tuned.Test).OrderBy(test => Array.IndexOf(tasks, test.Task))],
    };

    // A split's parts mostly repeat the troubles of the whole; only a new kind is told again.
    private static IEnumerable<Notice> BranchNotices(Prepared main, MethodRun[] runs) => main.Notices
        .Concat(runs.SelectMany(run => run.Prepared.Notices).Where(notice => main.Notices.All(told => told.Code != notice.Code)))
        .Concat(runs.SelectMany(run => run.Parts).SelectMany(part => part.Tuned.Notices)).Distinct();

    private static IEnumerable<Notice> Advice(Specification spec, MethodResults[] methods)
    {
        if (spec.Split.GroupBy is { } group && spec.Noise.Cluster is null)
        {
            yield return Notice.Warning("groups-not-clustered",
                $"The split keeps each '{group}' whole, but the intervals take its rows as independent. If their errors are alike, the " +
                $"intervals are too short; set noise: {{ errors: robust, cluster: {group} }}.");
        }

        if (methods.Any(method => !method.IsValid))
            yield return Notice.Warning(
                "naive-invalid", "The naive intervals ignore the selection and are not valid; they are for comparison only.");
        if (spec.Inference.Adjust == AdjustSetting.Bh
            || (spec.Inference.Adjust, spec.Inference.Target) is (AdjustSetting.Holm, TargetSetting.Full))
            yield return Notice.Note(
                "adjust-heuristic", "The adjusted p-values are a heuristic: only holm with target: selected has a guarantee here.");
        foreach (var contrast in methods[0].Contrasts.Where(contrast => contrast.Interval is null))
            yield return Notice.Warning("contrast-not-estimable", $"Contrast '{contrast.Name}' is not estimable: {contrast.Reason}.");
    }

    private static ConditioningResults Describe(ConditioningEvent conditioning, Prepared prepared)
    {
        var (selection, problem) = (conditioning.Selection, prepared.Problem);
        int[] shared = [.. Arrays.Indices(problem.Predictors).Where(j => conditioning.Gamma[j] > 0)];
        TaskEvent[] events = [.. problem.Tasks.Select((task, k) => new TaskEvent(
            task.Name, prepared.Names.At(selection.Supports[k]), [.. selection.Coefficients[k].Select(value => Math.Sign(value))],
            [.. conditioning.Subgradients[k].Select((value, j) => problem.DesignOf(k).Norms[j] > 0 ? value : double.NaN)]))];
        return new(events, prepared.Names.At(shared), conditioning.Gamma.At(shared), conditioning.Discrepancy);
    }

    private static AnalysisSettings Describe(Specification spec, double ridge) => new()
    {
        Seed = spec.Seed,
        Where = spec.Where?.Text,
        SplitColumn = spec.Split.Column,
        SplitGroupBy = spec.Split.GroupBy,
        Scale = spec.Preprocess.Scale,
        Errors = Words.Of(spec.Noise.Errors),
        Cluster = spec.Noise.Cluster,
        V = spec.Selection.V,
        Ridge = ridge,
        MaxWeight = spec.Selection.MaxWeight,
        DrawsFromFile = spec.Selection.Draws is not null,
        TuneMetric = Words.Of(spec.Selection.Tune.Metric),
        TunePredict = Words.Of(spec.Selection.Tune.Predict),
        Target = Words.Of(spec.Inference.Target),
        Level = spec.Inference.Level,
        Adjust = Words.Of(spec.Inference.Adjust),
        Groups = [.. spec.Groups.Select(group => new TaskGroup(group.Name, group.Tasks))],
    };
}
