namespace MtlSi.Statistics.Diagnostics;

/// <summary>What the data's own values say of the reported coefficients, whichever method gave them.</summary>
/// <param name="Indicators">The reported predictors that have two values, one apart.</param>
/// <param name="Notices">Extreme values, empty cells, and findings that rest on one row or a few events.</param>
internal sealed record Diagnosis(string[] Indicators, Notice[] Notices)
{
    /// <param name="sample">The data, with any components in place of the columns.</param>
    /// <param name="split">Its parts.</param>
    /// <param name="subjects">The name of each row's subject.</param>
    /// <param name="coefficients">The main method's, with their adjusted p-values.</param>
    /// <param name="settings">The settings that gave them.</param>
    /// <param name="asRead">The columns to search for extreme values, if the sample's were built of others.</param>
    public static Diagnosis Of(
        Sample sample,
        RowSplit split,
        string[] subjects,
        CoefficientResult[] coefficients,
        FitSettings settings,
        Sample? asRead = null)
    {
        int[] rows = [.. split.Parts().SelectMany(part => part).Order()];
        var reported = Reported(sample, coefficients);
        var cells = new EmptyCells(reported, split.Train);
        var method = settings.Inference.Method;
        var isJackknifed = method.UsesJackknife && method.Preparation(settings.Noise).Errors == ErrorModel.Robust;
        var level = settings.Inference.Level;
        var findings = new OneRowFindings(reported, split.Train, level, isJackknifed);
        var extremes = new ExtremeValues(rows, subjects);
        asRead ??= sample;
        Notice[] notices =
        [
            .. extremes.InResponsesAndCovariates(asRead),
            .. extremes.InPredictors(asRead.Features, asRead.Names),
            .. cells.Notices(coefficients),
            .. findings.Notices(coefficients, subjects),
            .. new SurvivalChecks(sample, reported, split.Train).Notices(coefficients),
            .. isJackknifed ? [] : new SparseFindings(reported, split.Train, level).Notices(coefficients),
        ];
        return new(cells.Indicators(), notices);
    }

    // The sample with just the predictors that some task selected.
    private static Sample Reported(Sample sample, CoefficientResult[] coefficients)
    {
        var names = coefficients.Where(one => !one.IsKept).Select(one => one.Predictor).ToHashSet();
        int[] columns = [.. Arrays.Indices(sample.Names.Length).Where(j => names.Contains(sample.Names[j]))];
        var x = new ColumnCache(sample.Features).Select(columns);
        return sample.WithFeatures(x, sample.Names.At(columns)) with { DrawKeys = null };
    }
}
