using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of scores on held-out rows.</summary>
internal static class PredictionTables
{
    public static AnalysisTable Performance { get; } = new("performance", results => results
        .ByMethod(method => results.ScoresByModel(method))
        .Text("task", row => row.Item.Task)
        .Value("test_mse", row => row.Item.Accuracy.Mse.Value, Tolerance.Rounding)
        .Value("test_r", row => row.Item.Accuracy.R.Value, Tolerance.Rounding)
        .Value("test_rows", row => row.Item.Rows)
        .Value("valid", row => row.Method.IsValid)
        .ThenIf(results.HasNewColumns() || results.CrossValidation is not null || results.ComparesModels())
        .Text("scored_by", _ => results.CrossValidation is null ? "test" : "cross-validation")
        .Limits("mse", row => row.Item.Accuracy.Mse)
        .Limits("r", row => row.Item.Accuracy.R)
        .WithLimits("auc", row => PairShare(results, row.Item.Task, row.Item.Accuracy, isRanked: false))
        .WithLimits("deviance", row => row.Item.Accuracy.Deviance)
        .WithLimits("concordance", row => PairShare(results, row.Item.Task, row.Item.Accuracy, isRanked: true))
        .ThenIf(results.ComparesModels())
        .Text("model", row => Words.Of(row.Item.Kind))
        .WithLimits("r2", row => row.Item.Accuracy.R2)
        .WithLimits("r2_gain", row => row.Item.Accuracy.R2Gain)
        .WithLimits("partial_r2", row => row.Item.Accuracy.PartialR2)
        .WithLimits("auc_gain", row => row.Item.Accuracy.AucGain)
        .LabelledBy(results.ComparesModels() ? ["method", "task", "model"] : ["method", "task"]))
    { Lock = new(Since: 1), Section = "fit", Table = ScoreTables.Models };

    public static AnalysisTable Folds { get; } = new("folds", results => results.CrossValidation?.Names is not { } names
        ? null
        : TidyTable.Of(results.Main().Test.SelectMany(score => score.ByFold, (score, fold) => (score.Task, Of: fold)))
            .Text("task", row => row.Task)
            .Text("fold", row => names[row.Of.Fold])
            .Value("rows", row => row.Of.Rows)
            .Scores(results, row => (row.Task, row.Of.Accuracy)))
    { Section = "fit", Table = ScoreTables.Folds };

    public static AnalysisTable Sensitivity { get; } = new("sensitivity", results => results.PcaOutcomes() is []
        ? null
        : TidyTable.Of(results.PcaOutcomes())
            .Text("task", row => row.Task)
            .Value("components", row => row.Components)
            .Text("method", row => row.Method)
            .Value("discoveries", row => row.Discoveries)
            .Scores(results, row => (row.Task, row.Accuracy)))
    { Section = "fit", Table = ScoreTables.Sensitivity };

    private static TidyTable<TRow> Scores<TRow>(
        this TidyTable<TRow> table, AnalysisResults results, Func<TRow, (string Task, Accuracy Accuracy)> of) => table
        .Value("r", row => of(row).Accuracy.R.Value)
        .Value("r2", row => of(row).Accuracy.R2.Value)
        .Value("auc", row => PairShare(results, of(row).Task, of(row).Accuracy, isRanked: false).Value)
        .Value("concordance", row => PairShare(results, of(row).Task, of(row).Accuracy, isRanked: true).Value);

    // One measure, which has two names.
    private static Ranged PairShare(AnalysisResults results, string task, Accuracy accuracy, bool isRanked) =>
        results.Task(task).Family.IsRanked == isRanked ? accuracy.Auc : Ranged.None;

    private static TidyTable<TRow> WithLimits<TRow>(this TidyTable<TRow> table, string name, Func<TRow, Ranged> of) =>
        table.Value(name, row => of(row).Value).Limits(name, of);

    private static TidyTable<TRow> Limits<TRow>(this TidyTable<TRow> table, string name, Func<TRow, Ranged> of) =>
        table.Value($"{name}_lower", row => of(row).Lower).Value($"{name}_upper", row => of(row).Upper);
}
