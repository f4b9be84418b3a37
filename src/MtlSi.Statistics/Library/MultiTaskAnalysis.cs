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
        var asked = settings.MainMethod();
        var input = new LibraryInput(data, settings.Version);

        var split = input.Split(settings);
        var sample = WithAnyComponents(input.Sample, split, options);
        var layout = new Layout(sample, split, input.Units, settings.Seed);
        var prepare = new PrepareStep(layout, sample.Observed, asked.Preparation(settings.Noise));
        var prepared = prepare.Prepared;
        var choice = (asked as AutoMethod)?.Choose(prepared, hasComponents: options.Components is not null);
        var method = choice?.Method ?? asked;
        var kind = settings.Inference.KindOf(method);

        var draws = SelectStep.DrawsFor(prepared, settings.Seed);
        var tasks = Arrays.Indices(sample.Tasks.Length);
        var select = new SelectStep(method.Selecting(settings.Selection), settings.Selection, tasks, draws);
        var path = select.Run(prepared);
        var fits = method.Predicting().Fits(path, prepared);
        var tuning = TuneStep.Run(prepared.Validation, fits, settings.Selection.Tune);
        var chosen = method.Fit(select, prepared, fits[tuning.Chosen].Selection);

        chosen.Condition();
        var inferred = InferStep.Run(prepared, chosen, settings.Inference.Ask([]));
        var coefficients = Multiplicity.Adjust(
            InferStep.WithNeighbours(prepared, chosen, kind, inferred), settings.Inference.Adjust);

        var predictors = PredictStep.Run(chosen, settings.Selection.Tune.Predict);
        var validated = settings.Evaluate.CrossValidation && split.Test is []
            ? new CrossValidation(layout, prepared, method.Predicting(), select, chosen.Penalty)
                .Run(input.Units, settings)
            : null;

        var subjects = input.Units.Subjects;
        Accuracy Scored(int k) =>
            validated?.Tasks[k]?.Accuracy ?? Accuracy.OfOne(prepared.Test[k].ForecastOf(predictors[k]));
        var scores = Array.ConvertAll(tasks, Scored);
        var overall = OverallEvidence.Of(prepare.Set);
        TaskSummary Summarize(int k) =>
            new(sample.Tasks[k], sample.Observed[k].Family, prepare.Fit.Sigma[k], scores[k], overall[k]);

        Notice[] notices =
        [
            .. input.Notices,
            .. SplitStep.SeparatedClusters(input.Units, split.Parts(), "The split"),
            .. prepare.Notices(),
            .. TuneStep.Notices(fits, tuning, "the selection"),
            .. InferStep.Notices(chosen, settings.Inference.Kind, inferred),
            .. validated?.Notices ?? [],
            .. DecidingRow.Notices(sample.Tasks.Zip(scores), subjects),
            .. Diagnosis.Of(sample, split, subjects, coefficients, settings).Notices,
            .. options.Components is null
                ? []
                : PcaInputs.Notices(input.Sample, split.Train, subjects, sample.Names.Length, options.Scale),
            .. ClustersIgnored(data, settings),
        ];
        return new()
        {
            Method = Enum.Parse<IntervalMethod>(method.Name, ignoreCase: true),
            MethodReason = choice?.Reason,
            Penalty = chosen.Penalty,
            Coefficients = [.. coefficients.Select(one => new SelectedCoefficient(one, settings.Inference.Level))],
            Tasks = Array.ConvertAll(tasks, Summarize),
            Tuning = [.. fits.Zip(tuning.Scores, (fit, score) => new PenaltyScore(fit, score))],
            Warnings = [.. notices.Select(WithRows)],
        };
    }

    // The library's subjects are the numbers of its rows.
    private static string WithRows(Notice notice) => notice.Subjects is [_, ..] rows
        ? $"{notice.Message} Counted from 1, see {(rows is [_] ? "row" : "rows")} {Wording.List(rows)}."
        : notice.Message;

    private static Sample WithAnyComponents(Sample sample, RowSplit split, AnalysisOptions options)
    {
        if (options.Components is not { } count)
            return sample;
        var request = new PcaRequest(count, Share: null, options.Scale, options.Version);
        return Components.Fit(sample, split.Train, request).InPlaceOfColumns(sample);
    }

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
