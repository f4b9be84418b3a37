using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Gathers every branch into the results, and renders the files.</summary>
internal static class ReportStage
{
    public static Stage<RunOutput> Define(
        LoadedSpec spec,
        Input<(Dataset, RowSplit)> rows,
        Input<BranchFit> main,
        Input<MethodRun[]> methods,
        Stage<Backprojection> maps) =>
        Stage.Create("report", 1, ReportSettings.Of(spec), rows, main, methods, maps, Run)
            .Reading([.. ReportSettings.TemplateFiles(spec), .. spec.Settings.Labels?.Files ?? []]);

    private static RunOutput Run(
        ReportSettings settings,
        (Dataset Data, RowSplit Split) rows,
        BranchFit main,
        MethodRun[] runs,
        Backprojection maps,
        StageContext context)
    {
        var spec = settings.Spec;
        var data = rows.Data;
        var prepared = main.Preprocessed;
        var tasks = main.Data.TaskNames();
        MethodResults[] methods =
            [.. spec.Methods().Select((method, i) => runs[i].Merged(method, isMain: i == 0, spec.Inference.Adjust))];
        string ResponseOf(int task) => spec.Tasks[Math.Min(task, spec.Tasks.Length - 1)].Response.Text;
        var book = spec.Labels is null && data.Labels is []
            ? null
            : new LabelBook(spec.Labels ?? new([], []), context.SpecFolder, data.Labels);
        var labels = book?.Resolve(data, spec.Tasks, main.Data.Names) ?? Labels.None;
        var results = new AnalysisResults
        {
            Title = spec.Title ?? $"Predictors of {Wording.List(tasks.Select(labels.Task), 4)}",
            Settings = Describe(spec, main.Step.Ridge(main.Data)),
            Tasks = [.. prepared.Tasks.Select((task, k) => task.Summary with { Response = ResponseOf(k) })],
            RowSteps = [.. data.RowCounts.Select(count => new RowStep(count.Step, count.Kept, count.Dropped))],
            ColumnCount = prepared.Columns.Names.Length,
            Predictors = main.Data.Names,
            Covariates = [.. data.Covariates.Select(covariate => covariate.Name)],
            ReferenceLevels = prepared.Columns.References,
            Imputed = data.Imputed,
            Labels = labels,
            ExplainedVariance = prepared.ExplainedVariance,
            ErrorCorrelation = [.. tasks.Select((_, k) => main.Data.Problem.Correlation.Row(k).ToArray())],
            Methods = methods,
            Conditioning = Describe(main.Conditioned, main.Data),
            Connectomes = maps.Connectomes,
            Columns = maps.Columns,
            Rows = SplitFile.Rows(data, rows.Split),
            IdColumns = [.. spec.Data.Select(source => source.Id).OfType<string>()],
            Draws = main.Step.Draws!,
            Notices =
            [
                .. data.Notices, .. main.Selected.Notices, .. BranchNotices(prepared, runs),
                .. Advice.On(spec, methods),
                .. book?.Notices ?? [],
            ],
            Provenance = settings.Provenance(context),
        };
        var files = Work.Map<OutputFile[]>(2, i => i == 0
            ? ReportSettings.Output(ResultFiles.Render(results, settings.Options(context)))
            : [new(ModelFile.Name, ModelFile.Write(maps.Model))]);
        return new([.. files[0], .. files[1]], results.Notices, TerminalSummary.Of(results), LockTables.Of(results));
    }

    // Another preparation mostly repeats the troubles of the main one; only a new kind is told again.
    private static IEnumerable<Notice> BranchNotices(Preprocessed main, MethodRun[] runs)
    {
        bool IsNewKind(Notice notice) => main.Notices.All(told => told.Code != notice.Code);
        var ofOtherData = runs.SelectMany(run => run.Preprocessed.Notices).Where(IsNewKind);
        var ofTuning = runs.SelectMany(run => run.Parts).SelectMany(part => part.Tuned.Notices);
        return main.Notices.Concat(ofOtherData).Concat(ofTuning).Distinct();
    }

    private static ConditioningResults Describe(Conditioned conditioned, Prepared data)
    {
        var (selection, conditioning) = conditioned;

        TaskEvent OfTask(TaskData task, int k)
        {
            var norms = data.Problem.DesignOf(k).Norms;
            var signs = selection.Coefficients[k].Select(value => Math.Sign(value));
            var subgradients = conditioning.Subgradients[k].Select((value, j) => norms[j] > 0 ? value : double.NaN);
            return new(task.Name, data.Names.At(selection.Supports[k]), [.. signs], [.. subgradients]);
        }

        int[] shared = [.. Arrays.Indices(data.Names.Length).Where(j => conditioning.Gamma[j] > 0)];
        TaskEvent[] events = [.. data.Problem.Tasks.Select(OfTask)];
        return new(events, data.Names.At(shared), conditioning.Gamma.At(shared), conditioning.Discrepancy);
    }

    private static AnalysisSettings Describe(Specification spec, double ridge) => new(spec.Fit(), ridge)
    {
        Where = spec.Where?.Text,
        Scale = spec.Preprocess.Scale,
        Groups = [.. spec.Groups.Select(group => new TaskGroup(group.Name, group.Tasks))],
    };
}
