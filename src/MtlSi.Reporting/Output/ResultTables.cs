using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>Every table, in the order of results.json. A new one goes last.</summary>
internal static class ResultTables
{
    public static AnalysisTable[] OfAnalysis { get; } =
    [
        AnalysisTables.Coefficients,
        AnalysisTables.Contrasts,
        AnalysisTables.Tuning,
        AnalysisTables.ChosenPenalties,
        PredictionTables.Performance,
        EvaluationTables.Comparisons,
        EvaluationTables.Overlap,
        EvaluationTables.Overall,
        EvaluationTables.Stability,
        AnalysisTables.Rows,
        AnalysisTables.Draws,
        AnalysisTables.Networks,
        AnalysisTables.Loadings,
        StudyTables.Calibration,
        TermTables.Terms,
        TermTables.Curves,
        PredictionTables.Folds,
        PredictionTables.Sensitivity,
        QuestionTables.Associations,
        QuestionTables.AssociationCounts,
        QuestionTables.Pairs,
        QuestionTables.Sharing,
        QuestionTables.Halves,
    ];

    public static ResultTable<StudyResults>[] OfStudy { get; } =
        [StudyTables.Summary, StudyTables.Penalties, StudyTables.Replications];
}
