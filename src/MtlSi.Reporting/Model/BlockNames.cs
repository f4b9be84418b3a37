namespace MtlSi.Reporting.Model;

/// <summary>
/// Every figure and table that a report can have. A template finds each under its name, as null where the run has none.
/// </summary>
internal static class BlockNames
{
    public static string[] Figures { get; } =
    [
        "intervals", "signals", "tuning", "predictions", "counts", "ratios", "lengths", "overlap", "maps", "networks",
        "columns", "variance", "correlations", "residuals", "coverage", "coverage_boxes", "length_boxes", "f1_boxes",
        "coverage_path", "length_path", "f1_path", "stages", "loadings", "brains", "chords", "true_coverage",
        "clearest",
    ];

    public static string[] Tables { get; } =
    [
        "tasks", "coefficients", "significant", "contrasts", "methods", "grouped", "networks", "rows", "noise",
        "summary", "design", "inputs", "imputed", "families", "components", "calibration", "overview",
    ];
}
