using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The tables of each task's counts and accuracy.</summary>
internal static class FitTables
{
    private const int MostUnsorted = 15;

    public static Table Tasks(AnalysisResults results, MethodComparison[] comparisons)
    {
        var main = results.Main();
        var counts = comparisons.Where(one => one.Method.IsMain && one.Task is not null).ToDictionary(one => one.Task!);
        var found = results.Found().ToLookup(one => one.Task);
        var kind = results.CrossValidation is null ? "Test" : "CV";
        List<(Column Column, Func<TaskResults, Cell> Of)> columns =
        [
            (new("Task", ColumnKind.Text), task => new(task.Name)),
            (new(results.Selects() ? "Selected" : "Fitted"), task => Cell.Count(counts[task.Name].Selected)),
            (new("Significant"), task => Cell.Count(counts[task.Name].Significant)),
        ];
        if (main.Test.Length > 0)
        {
            columns.Add((new($"{kind} r"), task => Score(main, task, accuracy => accuracy.R)));
            columns.Add((new($"{kind} error"), task => Error(results, task)));
        }

        if (results.IsAdjusted())
            columns.Add((new("Discoveries"), task => Cell.Count(found[task.Name].Count())));
        columns.Add((new("Overall p"), task => Cell.PValue(task.OverallP)));

        var caption = Sentences(
            $"Under {main.Shown()}.",
            results.Kept.Length > 0 ? "The counts leave out kept predictors." : null,
            results.IsAdjusted() ? "Significant is before the adjustment, and Discoveries after it." : null,
            main.Test.Length == 0 ? null
                : "r is the correlation of prediction and response, and the error is the mean squared error as a share "
                + "of the training variance, both after any covariates.",
            Folds(results),
            $"The overall p is for no effect of any {results.PredictorNoun()}"
                + (results.Tasks.Length > 1 ? ", and is adjusted for the number of tasks." : "."));
        var rows = Array.ConvertAll(results.Tasks, task => new Row([.. columns.Select(column => column.Of(task))]));
        return new("tasks", "Tasks", caption, [.. columns.Select(column => column.Column)], rows)
        {
            IsInteractive = rows.Length > MostUnsorted,
        };
    }

    public static Table? Families(AnalysisResults results)
    {
        var main = results.Main();
        var hasRanked = results.Tasks.Any(task => task.Family.IsRanked);
        static string EventOf(TaskResults task) => task switch
        {
            { Coding: { } coding, Events: { } events } => $"{coding.Event}, in {Wording.Count(events, "training row")}",
            { Coding: { } coding } => $"{coding.Event}, against {coding.Other}",
            { Levels: [_, ..] } => task.LevelsInOrder(),
            _ => Numbers.Missing,
        };
        Row RowOf(TaskResults task) => new(
        [
            new(task.Name), new(task.Family.Name),
            new(EventOf(task)),
            Score(main, task, accuracy => accuracy.Auc), Score(main, task, accuracy => accuracy.Deviance),
        ]);
        Row[] rows = [.. results.Tasks.Where(task => !task.Family.IsLinear).Select(RowOf)];
        Column[] columns =
        [
            new("Task", ColumnKind.Text), new("Family", ColumnKind.Text), new("Event", ColumnKind.Text),
            new(hasRanked ? "Concordance" : "AUC"), new("Deviance"),
        ];
        var caption = Sentences(
            main.Test.Length == 0 ? "There are no held-out rows to score."
                : results.CrossValidation is null ? "On the test rows."
                : "Cross-validated, like r.",
            hasRanked ? "The concordance is the share of pairs put in the right order, like an AUC." : null,
            $"{(hasRanked ? "It" : "The AUC")} is that of the whole model, so covariates and kept predictors count "
                + "toward it. The deviance is a share of that of those alone: below 1, the other predictors help.");
        var title = hasRanked ? "Tasks that are not Gaussian" : "Binary and count tasks";
        return rows.Length == 0 ? null
            : new("families", title, caption, columns, rows)
            {
                IsInteractive = rows.Length > MostUnsorted,
            };
    }

    private static string? Folds(AnalysisResults results) => results.CrossValidation is not { } plan ? null
        : $"CV is {plan.Folds}-fold cross-validation, with approximate {Numbers.Percent(results.Settings.Level)} "
            + $"intervals. {PredictionMethods.Refitting(results)}";

    private static Cell Error(AnalysisResults results, TaskResults task)
    {
        var error = Score(results.Main(), task, accuracy => accuracy.Mse);
        return results.HasNewColumns() || results.CrossValidation is not null ? error : Cell.Short(error.Value);
    }

    private static Cell Score(MethodResults method, TaskResults task, Func<Accuracy, Ranged> pick)
    {
        var score = Array.Find(method.Test, score => score.Task == task.Name) is { } own
            ? pick(own.Accuracy)
            : Ranged.None;
        return new(PredictionFindings.InWords(score), score.Value);
    }
}
