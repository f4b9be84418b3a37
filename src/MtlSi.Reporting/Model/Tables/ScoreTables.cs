using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>One model's scores on a task's held-out rows.</summary>
internal sealed record ModelScore(string Task, PredictorKind Kind, int Rows, Accuracy Accuracy);

/// <summary>
/// Held-out scores side by side: of several models, of each fold, and of other numbers of components.
/// </summary>
internal static class ScoreTables
{
    private const int MostInPrint = 60;
    private const int MostUnsorted = 15;

    /// <summary>Whether the main model is scored beside others.</summary>
    public static bool ComparesModels(this AnalysisResults results) => !results.Prediction.Settings.IsBasic;

    /// <summary>By task, with the model that predicts first.</summary>
    public static IEnumerable<ModelScore> ScoresByModel(this AnalysisResults results, MethodResults method) =>
        from score in method.Test
        let own = (Kind: method.IsMain ? results.Prediction.Kind : PredictorKind.Selected, score.Accuracy)
        from model in score.Others.Prepend(own)
        where model.Kind != PredictorKind.Covariates || results.AdjustsForAnything()
        select new ModelScore(score.Task, model.Kind, score.Observed.Length, model.Accuracy);

    /// <summary>By task, with the analysis's own among them; empty if the number was not varied.</summary>
    public static PcaOutcome[] PcaOutcomes(this AnalysisResults results)
    {
        var (main, others) = (results.Main(), results.Prediction.PcaOutcomes.ToLookup(one => one.Task));
        var found = results.Found().ToLookup(one => one.Task);
        var scores = main.Test.ToDictionary(score => score.Task, score => score.Accuracy);
        Accuracy ScoreOf(string task) => scores.GetValueOrDefault(task, Accuracy.None);
        PcaOutcome Own(string task) =>
            new(results.Predictors.Length, main.Label, task, found[task].Count(), ScoreOf(task));
        IEnumerable<PcaOutcome> Of(string task) => others[task].Append(Own(task)).OrderBy(one => one.Components);
        return others.Count == 0 ? [] : [.. results.Tasks.SelectMany(task => Of(task.Name))];
    }

    public static Table? Models(AnalysisResults results)
    {
        var scores = results.ScoresByModel(results.Main()).ToLookup(score => score.Task);
        PredictorKind[] kinds = [.. scores.SelectMany(task => task).Select(score => score.Kind).Distinct()];
        if (!results.ComparesModels() || kinds.Length < 2)
            return null;

        Row RowOf(IGrouping<string, ModelScore> task)
        {
            Cell Of(PredictorKind kind) =>
                ScoreCell(results, task.Key, task.FirstOrDefault(one => one.Kind == kind)?.Accuracy ?? Accuracy.None);
            return new([new(task.Key), new(results.Task(task.Key).ScoreName()), .. kinds.Select(Of)]);
        }

        var caption = Sentences(
            "All are scored on the same held-out rows, and the first is the one that is stored to predict.",
            results.AdjustsForAnything() ? "Each includes the covariates and any kept predictors." : null,
            "R² is the share of the variance that is explained; it is negative where the mean predicts better.");
        var ofModels = kinds.Select(kind => new Column(Title(kind)));
        Column[] columns = [new("Task", ColumnKind.Text), new("Score", ColumnKind.Text), .. ofModels];
        return Of("performance", "Models that predict", caption, columns, [.. scores.Select(RowOf)], "performance.csv");
    }

    public static Table? Folds(AnalysisResults results)
    {
        if (results.CrossValidation?.Names is not { } names || results.Main().Test is [])
            return null;
        var rows = from score in results.Main().Test
                   from fold in score.ByFold
                   select new Row(
                   [
                       new(score.Task), new(names[fold.Fold]), Cell.Count(fold.Rows),
                       .. ScoreCells(results, score.Task, fold.Accuracy),
                   ]);
        var column = results.Prediction.Settings.FoldColumn!;
        var caption = $"Each {column} is predicted from the others. Its own mean is taken out of r and R².";
        Column[] columns =
            [new("Task", ColumnKind.Text), new(column, ColumnKind.Text), new("Rows"), .. ScoreColumns(results)];
        return Of("folds", $"Leaving each {column} out", caption, columns, [.. rows], "folds.csv");
    }

    public static Table? Sensitivity(AnalysisResults results)
    {
        Row RowOf(PcaOutcome one) => new(
        [
            new(one.Task), Cell.Count(one.Components), new(one.Method), Cell.Count(one.Discoveries),
            .. ScoreCells(results, one.Task, one.Accuracy),
        ]);
        var caption = $"The findings are those of {Wording.Count(results.Predictors.Length, "component")}. The other " +
            "rows show how much rests on that number. To take the best of them would be a selection for which no " +
            "interval here allows.";
        Column[] columns =
        [
            new("Task", ColumnKind.Text), new("Components"), new("Method", ColumnKind.Text), new("Discoveries"),
            .. ScoreColumns(results),
        ];
        Row[] rows = [.. results.PcaOutcomes().Select(RowOf)];
        return rows is []
            ? null
            : Of("sensitivity", "Half and twice the components", caption, columns, rows, "sensitivity.csv");
    }

    /// <summary>Whether its score is an AUC or a concordance.</summary>
    public static bool IsScoredByPairs(this TaskResults task) => task.Family.IsRanked || task.Family.HasEvent;

    /// <summary>The score that a reader expects of its family.</summary>
    public static string ScoreName(this TaskResults task) =>
        task.Family.IsRanked ? "concordance" : task.Family.HasEvent ? "AUC" : "R²";

    private static Table Of(string name, string title, string caption, Column[] columns, Row[] rows, string file) =>
        new Table(name, title, caption, columns, rows) { IsInteractive = rows.Length > MostUnsorted }
            .InPrintUpTo(MostInPrint, file);

    private static Column[] ScoreColumns(AnalysisResults results) =>
        [new("r"), new(string.Join(" or ", results.Tasks.Select(ScoreName).Distinct()))];

    private static Cell[] ScoreCells(AnalysisResults results, string task, Accuracy accuracy) =>
        [Fixed(accuracy.R.Value), ScoreCell(results, task, accuracy)];

    private static Cell ScoreCell(AnalysisResults results, string task, Accuracy accuracy) =>
        Fixed(results.Task(task).IsScoredByPairs() ? accuracy.Auc.Value : accuracy.R2.Value);

    private static Cell Fixed(double value) => new(Numbers.Fixed(value, 3), value);

    private static string Title(PredictorKind kind) => kind switch
    {
        PredictorKind.Blend => "Blend",
        PredictorKind.Ridge => "Ridge",
        PredictorKind.Sparse => "Lasso",
        PredictorKind.Selected => "Selected",
        PredictorKind.Covariates => "Covariates alone",
    };
}
