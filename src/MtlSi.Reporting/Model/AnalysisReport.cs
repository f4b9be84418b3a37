using MtlSi.Reporting.Comparing;
using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>Puts an analysis's report together.</summary>
internal static class AnalysisReport
{
    public static Report Of(AnalysisResults results, ReportOptions options)
    {
        var comparisons = MethodComparison.Of(results);
        var totals = Array.FindAll(comparisons, comparison => comparison.Task is null);
        var hasSelection = results.Main().Coefficients.Length > 0;
        var maps = new MapFigures(results, options);
        var pairs = EffectFigures.Pairs(results);
        var drawsDiscoveries = results.Settings.Fit.Version > 2 || results.Questions.Associations is not null;
        var edges = drawsDiscoveries ? EdgeFigures.OfDiscoveries(results) : maps.Strongest();
        Block?[] ofEdges = [edges.Brains(), edges.Chords()];
        var areAlone = results.Questions.Associations is not null;
        Section[] ofModel =
        [
            Section.Of(
                "intervals", "Intervals", hasSelection ? Meaning(results) : "", IntervalFigure.Of(results),
                SignalGrid.Of(results), IntervalTables.Coefficients(results)?.InPrintUpTo(120, "coefficients.csv")),
        ];
        Section[] ofColumns =
        [
            Section.Of("pairs", "Networks", AssociationFindings.PairsMeaning(results), pairs),
            Section.Of(
                "associations", "One at a time", AssociationFindings.ColumnsMeaning(results),
                [.. areAlone ? ofEdges : [], EffectFigures.Clearest(results)]),
            Section.Of("sharing", "Sharing", SharingSummary.Meaning(results)),
        ];

        // Components only serve, and a model in which nothing stands out answers less than the single columns.
        var modelLeads = results.ExplainedVariance is []
            && results.Main().Coefficients.Any(one => one.IsKept || results.IsFound(one));
        Section[] sections =
        [
            .. modelLeads ? ofModel.Concat(ofColumns) : ofColumns.Concat(ofModel),
            Section.Of("components", "Components", "", LoadingFigure.Of(results), ComponentSummary.Table(results)),
            Section.Of(
                "maps", "Maps", maps.Cautions,
                [
                    pairs is null ? maps.Networks() : null, .. areAlone ? [] : ofEdges, maps.Connectomes(),
                    pairs is null ? IntervalTables.Networks(results)?.InPrintUpTo(120, "networks.csv") : null,
                    maps.Columns(),
                ]),
            Section.Of(
                "fit", "Fit", "",
                FitTables.Tasks(results, comparisons).InPrintUpTo(70, "overall.csv and performance.csv"),
                FitTables.Families(results)?.InPrintUpTo(40, "performance.csv"), FitFigures.Tuning(results),
                FitFigures.Predictions(results)),
            Section.Of(
                "comparisons", "Comparisons", ComparisonCautions(results), ComparisonTables.Methods(results, totals),
                ComparisonTables.Grouped(results, comparisons)?.InPrintUpTo(40, "comparisons.csv"),
                ComparisonFigures.Counts(results, totals), ComparisonFigures.Ratios(results, totals),
                ComparisonFigures.Lengths(results)),
            Section.Of(
                "checks", "Checks", Coding(results), CalibrationSummary.Table(results), CheckTables.Rows(results),
                CheckTables.Imputed(results)?.InPrintUpTo(40, "results.json"),
                CheckTables.Noise(results).InPrintUpTo(40, "results.json"),
                CheckFigures.Variance(results), CheckFigures.Correlations(results),
                CheckFigures.Residuals(results)),
        ];
        sections = Output.AnalysisTable.AddBlocks(sections, options.Tables, results);
        return new()
        {
            Kind = "analysis",
            Title = results.Title,
            Subtitle = Subtitle(results),
            Findings = AnalysisFindings.Of(results),
            Brief = FirstScreen.Brief(results),
            Overview = FirstScreen.Overview(results),
            Notices = results.Notices,
            IsInDoubt = Caveats.Of(results) is not null,
            Sections = Array.FindAll(
                sections, section => section.Blocks.Length > 0 || section is { Name: "maps", Text.Length: > 0 }),
            Extras = IntervalTables.Significant(results) is { } found
                ? [found.InPrintUpTo(80, "coefficients.csv")]
                : [],
            Methods = AnalysisMethods.Of(results),
            Record = RunRecord.Of(results.Provenance),
            Provenance = results.Provenance,
        };
    }

    private static string Subtitle(AnalysisResults results) => string.Join(
        " · ",
        Wording.Count(results.Tasks.Length, "task") + (results.Settings.By is { } column ? $" by {column}" : ""),
        Wording.Count(results.Rows.Analysed().Length, results.RowNoun()),
        (results.ExplainedVariance.Length > 0
            ? $"{Wording.Count(results.ExplainedVariance.Length, "component")} of " : "")
            + Wording.Count(results.ColumnCount, "predictor"),
        $"{Numbers.Percent(results.Settings.Level)} intervals " + results.Main().Method switch
        {
            { IsValid: false } => "that ignore the selection (invalid)",
            { Selects: false } => "with no selection",
            _ => "that allow for the selection",
        });

    private static string Meaning(AnalysisResults results) => Phrases.Sentences(
        $"A {results.PredictorNoun()}’s interval is for {InferenceMethods.Target(results)}.",
        results.Selects()
            ? "One that was not selected has no interval, which does not show that it has no effect."
            : null);

    private static string ComparisonCautions(AnalysisResults results) => Phrases.Sentences(
        HasUnlikeTargets(results)
            ? "Methods that select different models estimate different things, even for a coefficient that they have "
                + "in common." : null,
        results.Methods.Any(method => !method.IsValid)
            ? "A method marked invalid ignores the selection, so its intervals miss too often: do not report them as "
                + "findings." : null);

    private static bool HasUnlikeTargets(AnalysisResults results) => results.Main().Method.SelectsInFullModel
        ? results.Methods.Any(one =>
            one.Method.Selects && results.Settings.Fit.Inference.KindOf(one.Method) == TargetKind.Selected)
        : results.Settings.Target == TargetKind.Selected
            && (results.OnMainSelection().Length < results.Methods.Length
                || results.Methods.Any(one => one.Method.SelectsInFullModel));

    private static string Coding(AnalysisResults results)
    {
        var references = results.ReferenceLevels.Select(entry => $"{entry.Level} for {entry.Predictor}");
        return Phrases.Sentences(
            results.Covariates.Length > 0 ? $"Adjusted for {Wording.List(results.Covariates, int.MaxValue)}." : null,
            results.ReferenceLevels.Length == 0 ? null : "Each level of a text predictor is set against a reference: "
                + $"{Wording.List(references, int.MaxValue)}.",
            results.Baselines.Values.Any(reference => reference.PooledWith is [_, ..])
                ? "A level that a task did not select is pooled with that reference."
                : null);
    }
}
