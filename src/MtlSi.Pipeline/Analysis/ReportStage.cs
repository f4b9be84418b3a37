using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Pipeline.Running;
using MtlSi.Reporting;
using MtlSi.Reporting.Output;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Gathers every branch into the results, and renders the files.</summary>
internal static class ReportStage
{
    public static Stage<RunOutput> Define(
        LoadedSpec spec,
        AnalysisTable[] tables,
        Input<(Dataset, RowSplit)> rows,
        Input<(BranchFit, MethodChoice?)> main,
        Input<MethodRun[]> methods,
        Input<(Backprojection, (Evaluation, Diagnosis), CalibrationResults?)> extras) =>
        Stage.Create("report", 1, ReportSettings.Of(spec) with { Tables = tables }, rows, main, methods, extras, Run)
            .Reading([.. ReportSettings.TemplateFiles(spec), .. spec.Settings.Labels?.Files ?? []]);

    private static RunOutput Run(
        ReportSettings settings,
        (Dataset Data, RowSplit Split) rows,
        (BranchFit, MethodChoice?) chosen,
        MethodRun[] asked,
        (Backprojection Maps, (Evaluation, Diagnosis) Checks, CalibrationResults? Calibration) extras,
        StageContext context)
    {
        var (main, choice) = chosen;
        var (runs, methods) = MethodRun.AllMerged(settings.Spec, asked);
        var spec = settings.Spec with { Inference = settings.Spec.Inference with { Method = methods[0].Method } };
        var data = rows.Data;
        var (maps, (evaluation, diagnosis), calibration) = extras;
        var prepared = main.Preprocessed;
        var tasks = main.Data.TaskNames();
        var heldOut = new HeldOutResults(evaluation.Predicted, data, spec.Evaluate);
        methods[0] = methods[0] with { Test = heldOut.Scores(methods[0].Test) };

        TaskResults Completed(PreparedTask task, int k) => task.Summary with
        {
            Response = spec.Tasks[Math.Min(k, spec.Tasks.Length - 1)].Response.Text,
            Coding = data.Tasks[k].Kind.Coding,
            Companions = data.Tasks[k].Companions.Names,
            Levels = Array.ConvertAll(data.Tasks[k].Kind.Levels, level => level.Name),
            Overall = evaluation.Overall[k],
        };

        var selections = runs.SelectMany(run => run.Parts).Select(part => part.Selected).ToList();
        var book = spec.Labels is null && data.Labels is []
            ? null
            : new LabelBook(spec.Labels ?? new([], []), context.SpecFolder, data.Labels);
        var labels = book?.Resolve(data, spec.Tasks, main.Data.TermNames()) ?? Labels.None;
        var pooling = new PooledLevels(prepared, methods, spec.Inference);
        var adjustedFor = data.Covariates.DistinctBy(one => one.Term).ToArray();
        var own = adjustedFor.Where(one => one.Tasks is not null);
        var results = new AnalysisResults
        {
            Title = spec.Title ?? $"Predictors of {Outcomes(spec, tasks, labels)}",
            Settings = Describe(spec, main.Step.Ridge(main.Data)) with { Reason = choice?.Reason },
            Tasks = [.. prepared.Tasks.Select(Completed)],
            RowSteps = [.. data.RowCounts.Select(count => new RowStep(count.Step, count.Kept, count.Dropped))],
            ColumnCount = prepared.Columns.Names.Length,
            Predictors = main.Data.Names,
            Covariates = [.. adjustedFor.Where(one => one is { IsKept: false, Tasks: null }).Select(one => one.Term)],
            OwnCovariates = [.. own.Select(one => new OwnCovariate(one.Term, one.Tasks!))],
            Kept = [.. adjustedFor.Where(one => one.IsKept).Select(one => one.Term)],
            Built = ColumnMeanings.Of(
                data, prepared, methods[0], spec.Inference.KindOf(methods[0].Method), evaluation.Curves),
            CrossValidation = heldOut.Plan,
            Questions = evaluation.Questions,
            Prediction = heldOut.Description,
            OtherDraws = evaluation.Stability is { } other
                ? new(other.Draws, [.. other.TimesSelected.SelectMany(times => times)])
                : null,
            ReferenceLevels = [.. prepared.Columns.KeptReferences, .. prepared.Columns.References],
            Baselines = pooling.Apply(PredictorUnits.Baselines(prepared.Columns, data)),
            Spreads = PredictorUnits.Spreads(methods, diagnosis.Indicators, prepared, data, rows.Split),
            Imputed = data.Imputed,
            Labels = labels,
            ExplainedVariance = prepared.ExplainedVariance,
            ErrorCorrelation = [.. tasks.Select((_, k) => main.Data.Problem.Correlation.Row(k).ToArray())],
            Methods = methods,
            Terms = evaluation.Terms is { } terms ? TermTest.Adjust(terms.Tests, spec.Inference.Adjust) : null,
            Conditioning = Describe(main.Conditioned, main.Data),
            Connectomes = maps.Connectomes,
            Columns = maps.Columns,
            Components = maps.Components,
            Calibration = calibration,
            Rows = SplitFile.Rows(data, rows.Split, heldOut.OutOfFold()),
            IdColumns = [.. spec.Data.Select(source => source.Id).OfType<string>()],
            Draws = selections.Select(one => one.Path.Step.Draws).OfType<double[][]>().FirstOrDefault() ?? [],
            Notices =
            [
                .. data.Notices,
                .. selections.SelectMany(selected => selected.Notices).Distinct(),
                .. BranchNotices(prepared, runs, methods),
                .. maps.Notices,
                .. heldOut.Notices,
                .. evaluation.Questions.Notices,
                .. DecidingRow.Notices(methods[0].Test.Select(score => (score.Task, score.Accuracy)), data.Subjects),
                .. diagnosis.Notices,
                .. evaluation.Terms?.Notices ?? [],
                .. pooling.Notices(),
                .. calibration?.Notices ?? [],
                .. Advice.On(spec, methods),
                .. book?.Notices ?? [],
            ],
            Provenance = settings.Provenance(context),
        };
        var files = Work.Map<ResultFile[]>(2, i => i == 0
            ? ResultFiles.Render(results, settings.Options(context))
            : [new(ModelFile.Name, ModelFile.Write(maps.Model))]);
        var locked = SummaryTable.AllOf(settings.Tables, results);
        return new([.. files[0], .. files[1]], results.Notices, TerminalSummary.Of(results), locked)
        {
            Readings = Readings.Of(results),
        };
    }

    private static string Outcomes(Specification spec, string[] tasks, Labels labels) =>
        spec.Tasks[0] is { By: { } by, Response.Text: var response }
            ? $"{labels.Column(response)} by {labels.Column(by)}"
            : Wording.List(tasks.Select(labels.Task), 4);

    // Another preparation mostly repeats the troubles of the main one; only a new kind is told again.
    private static IEnumerable<Notice> BranchNotices(Preprocessed main, MethodRun[] runs, MethodResults[] methods)
    {
        bool IsNewKind(Notice notice) => main.Notices.All(told => told.Code != notice.Code);
        var ofOtherData = runs.SelectMany(run => run.Preprocessed.Notices).Where(IsNewKind);
        var ofTuning = runs.SelectMany(run => run.Parts).SelectMany(part => part.Tuned.Notices);

        IEnumerable<Notice> OfIntervals(MethodRun run, MethodResults method) => run.Parts
            .SelectMany(part => part.Findings.Notices)
            .Select(notice => method.IsMain
                ? notice
                : notice with { Message = $"Under {method.Label}: {notice.Message}", IsOfComparison = true });
        var ofIntervals = runs.Zip(methods, OfIntervals).SelectMany(notices => notices);
        return main.Notices.Concat(ofOtherData).Concat(ofTuning).Concat(ofIntervals).Distinct();
    }

    private static ConditioningResults? Describe(Conditioned conditioned, Prepared data)
    {
        if (conditioned is not ({ } selection, { } conditioning))
            return null;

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
        Weights = spec.Weights?.Text,
        By = spec.Tasks[0].By,
        Scale = spec.Preprocess.Scale,
        PcaIsAuto = spec.Preprocess.PcaIsAuto,
        Groups = [.. spec.Groups.Select(group => new TaskGroup(group.Name, group.Tasks))],
    };
}
