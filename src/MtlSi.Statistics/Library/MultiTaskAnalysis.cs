namespace MtlSi.Statistics;

/// <summary>Sparse multi-task selection, with intervals that hold although the same data did the selecting.</summary>
public static class MultiTaskAnalysis
{
    /// <summary>Splits, adjusts for covariates, takes any PCA, selects, tunes the penalty, infers and scores.</summary>
    /// <exception cref="InputException">The data or the options are wrong; the message says what to do.</exception>
    /// <exception cref="ComputationException">A solver did not converge.</exception>
    public static AnalysisResult Run(AnalysisData data, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        new ArgumentCheck(data, options).ThrowIfWrong();
        var settings = options.Settings(data);
        var input = new LibraryInput(data, settings.Version);
        var split = input.Split(settings);
        var pca = options.Components is { } count ? new PcaRequest(count, null, options.Scale, options.Version) : null;
        var analysis = new WholeAnalysis(input.Sample, split, input.Units, pca, settings);
        var (sample, prepare, coefficients) = (analysis.Sample, analysis.Prepare, analysis.Coefficients);

        var subjects = input.Units.Subjects;
        var (scored, ofScores) = analysis.Score();
        var scores = Array.ConvertAll(scored, score => score ?? Accuracy.None);
        var overall = OverallEvidence.Of(prepare.Set);
        TaskSummary Summarize(int k) =>
            new(sample.Tasks[k], sample.Observed[k].Family, prepare.Fit.Sigma[k], scores[k], overall[k]);

        Notice[] notices =
        [
            .. input.Notices,
            .. SplitStep.SeparatedClusters(input.Units, split.Parts(), "The split"),
            .. prepare.Notices(),
            .. TuneStep.Notices(analysis.Path, analysis.Tuning, "the selection"),
            .. InferStep.Notices(analysis.Chosen, settings.Inference.Kind, analysis.Inferred),
            .. ofScores,
            .. DecidingRow.Notices(sample.Tasks.Zip(scores), subjects),
            .. Diagnosis.Of(sample, split, subjects, coefficients, settings).Notices,
            .. pca is null
                ? []
                : PcaInputs.Notices(input.Sample, split.Train, subjects, sample.Names.Length, options.Scale),
            .. ClustersIgnored(data, settings),
        ];
        return new()
        {
            Method = Enum.Parse<IntervalMethod>(analysis.Method.Name, ignoreCase: true),
            MethodReason = analysis.Choice?.Reason,
            Penalty = analysis.Chosen.Penalty,
            Coefficients = [.. coefficients.Select(one => new SelectedCoefficient(one, settings.Inference.Level))],
            Tasks = Array.ConvertAll(Arrays.Indices(sample.Tasks.Length), Summarize),
            Tuning = [.. analysis.Path.Zip(analysis.Tuning.Scores, (fit, score) => new PenaltyScore(fit, score))],
            Warnings = [.. notices.Select(WithRows)],
        };
    }

    // The library's subjects are the numbers of its rows.
    private static string WithRows(Notice notice) => notice.Subjects is [_, ..] rows
        ? $"{notice.Message} Counted from 1, see {(rows is [_] ? "row" : "rows")} {Wording.List(rows)}."
        : notice.Message;

    private static IEnumerable<Notice> ClustersIgnored(AnalysisData data, FitSettings settings)
    {
        var errors = settings.Inference.Method.Preparation(settings.Noise).Errors;
        if (data.Clusters is not null && errors != ErrorModel.Robust)
        {
            yield return Notice.Warning("groups-not-clustered",
                "The split keeps each cluster whole, but the intervals take its rows as independent; " +
                "set Errors to Robust.");
        }
    }
}
