using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>What the tasks share, in words and in a table.</summary>
internal static class SharingSummary
{
    private const int MostNamed = 3;
    private const int MostRows = 45;

    // Of the correlation. At 0.7 each part holds half the variance of the other.
    private const double Most = 0.7;
    private const double Little = 0.5;

    /// <summary>The pairs that have an interval, the shortest first.</summary>
    public static SharedBasis[] SharedBases(this AnalysisResults results) =>
    [
        .. (results.Questions.Sharing?.Pairs ?? []).Where(pair => !double.IsNaN(pair.Correlation.Value))
            .OrderBy(pair => pair.Correlation.Upper - pair.Correlation.Lower),
    ];

    public static string Name(this SharedBasis pair, AnalysisResults results) =>
        $"{results.Tasks[pair.First].Name} and {results.Tasks[pair.Second].Name}";

    /// <summary>Null where no interval tells anything.</summary>
    public static string? Finding(AnalysisResults results)
    {
        var telling = Array.FindAll(results.SharedBases(), pair => Verdict(pair.Correlation) is not null);
        if (telling is [var first, ..] && telling.Length > MostNamed)
        {
            var values = Span([.. telling.Select(pair => pair.Correlation.Value)], value => Numbers.Fixed(value, 2));
            return $"The predictable parts of {telling.Length:N0} pairs of {results.TaskNoun()} correlate at {values}; "
                + $"most clearly, {Clause(first, results)}.";
        }

        return telling is [] ? null : string.Join("; ", telling.Select(pair => Clause(pair, results))) + ".";
    }

    public static string Meaning(AnalysisResults results) => results.Questions.Sharing is null ? "" : Sentences(
        $"One ability or several? A task’s basis is the part of it that {Predictors(results)} explain. Two bases that "
            + "correlate at 1 are the same, however weak they are and whatever else the outcomes share.",
        "A correlation is given only where both bases stand clear of the noise, and its interval holds for one pair "
            + "at a time.",
        results.Tasks.All(task => task.Family.IsLinear) ? null
            : "A task that is not Gaussian enters by its values or score residuals, as if it were.");

    public static string? Methods(AnalysisResults results) => results.Questions.Sharing is null ? null
        : $"We correlated the tasks’ least-squares fits on {Predictors(results)}, after taking out what their errors "
            + $"contribute, following {Reference.KlineSaggioSolvsten}; the intervals invert a test of it.";

    public static Table? Table(AnalysisResults results)
    {
        if (results.Questions.Sharing is not { } sharing)
            return null;
        Cell Explained(int task) => new($"{Numbers.Fixed(100 * sharing.Explained[task], 0)}%", sharing.Explained[task]);
        Row RowOf(SharedBasis pair) => new(
        [
            new(results.Tasks[pair.First].Name), new(results.Tasks[pair.Second].Name),
            new(PredictionFindings.InWords(pair.Correlation), pair.Correlation.Value), Cell.Fixed(pair.OfOutcomes, 2),
            Explained(pair.First), Explained(pair.Second),
        ]);
        Column[] columns =
        [
            new("Task A", ColumnKind.Choice), new("Task B", ColumnKind.Choice), new("Bases"), new("Outcomes"),
            new("Explained of A"), new("Explained of B"),
        ];
        var caption = "The correlation of two tasks’ bases and of the outcomes themselves, and the share of each "
            + "outcome that its basis is, all after any covariates. A fitted model predicts less than that share. "
            + "Where there is no correlation of the bases, at least one of the shares may be 0.";
        var areMany = sharing.Pairs.Length > MostRows;
        var rows = Array.ConvertAll(areMany ? [.. results.SharedBases().Take(MostRows)] : sharing.Pairs, RowOf);
        if (rows is [])
            return null;
        caption += areMany ? $" These {rows.Length} pairs have the shortest intervals; sharing.csv has all." : "";
        return new("sharing", "What the tasks share", caption, columns, rows) { IsInteractive = rows.Length > 15 };
    }

    private static string Predictors(AnalysisResults results) => results.Questions.Sharing!.Components is { } count
        ? $"the {count:N0} leading components of the {results.PredictorNoun()}s (the rows being too few for all)"
        : $"the {results.PredictorNoun()}s";

    private static string Clause(SharedBasis pair, AnalysisResults results) =>
        $"{pair.Name(results)} {Verdict(pair.Correlation)}: {PredictionFindings.InWords(pair.Correlation)}";

    private static string? Verdict(Ranged correlation) => correlation switch
    {
        { Lower: >= Most } => "share most of their basis",
        { Upper: <= -Most } => "share most of their basis, with opposite signs",
        { Lower: > -Little, Upper: < Little } => "share little of their basis",
        { Lower: > 0, Upper: < 1 } => "share part of their basis",
        { Lower: > 0 } => "share part or all of their basis",
        { Upper: < 0 } => "share some of their basis, with opposite signs",
        _ => null,
    };
}
