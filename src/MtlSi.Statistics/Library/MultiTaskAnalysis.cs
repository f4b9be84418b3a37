using MtlSi.Statistics.Preprocessing;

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
        var settings = options.Settings(hasClusters: data.Clusters is not null);
        var method = settings.Inference.Method;
        var input = new LibraryInput(data, settings.Version);

        var split = input.Split(settings);
        var sample = WithAnyComponents(input.Sample, split, options);
        var layout = new Layout(sample, split, input.Units, settings.Seed);
        var prepare = new PrepareStep(layout, sample.Responses, method.Preparation(settings.Noise));
        var prepared = prepare.Prepared;

        var draws = SelectStep.DrawsFor(prepared, settings.Seed);
        var tasks = Arrays.Indices(sample.Tasks.Length);
        var select = new SelectStep(method.Selecting(settings.Selection), settings.Selection, tasks, draws);
        var path = select.Run(prepared);
        var tuning = TuneStep.Run(prepared, path, settings.Selection.Tune);
        var chosen = path.Selections[tuning.Chosen];

        var procedure = select.On(prepared);
        var inferred = InferStep.Run(prepared, procedure, procedure.Condition(chosen), settings.Inference, []);
        var coefficients = Multiplicity.Adjust(inferred.Coefficients, settings.Inference.Adjust);

        var predictors = procedure.FinalPredictors(chosen, settings.Selection.Tune.Predict);
        var validated = settings.Evaluate.CrossValidation && split.Test is []
            ? new CrossValidation(layout, prepared, select, chosen.Penalty).Run(input.Units, settings)
            : null;

        TaskSummary Summarize(int k)
        {
            var accuracy = validated?.Tasks[k]?.Accuracy ?? Accuracy.OfOne(prepared.Test[k].Forecast(predictors[k]));
            var overall = OverallTest.PValue(prepare.Set.DesignOf(k), prepare.Fit.Adjusted[k]);
            return new(sample.Tasks[k], sample.Families[k], prepare.Fit.Sigma[k], accuracy, overall);
        }

        Notice[] notices =
        [
            .. input.Notices,
            .. SplitStep.SeparatedClusters(input.Units, split.Parts(), "The split"),
            .. prepare.Notices(),
            .. TuneStep.Notices(path.Selections, tuning, "the selection"),
            .. InferStep.Notices(procedure, chosen, settings.Inference, inferred),
            .. validated?.Notices ?? [],
            .. ClustersIgnored(data, settings),
        ];
        return new()
        {
            Penalty = chosen.Penalty,
            Coefficients = [.. coefficients.Select(one => new SelectedCoefficient(one, settings.Inference.Level))],
            Tasks = Array.ConvertAll(tasks, Summarize),
            Tuning = [.. path.Selections.Zip(tuning.Scores, (selection, score) => new PenaltyScore(selection, score))],
            Warnings = [.. notices.Select(notice => notice.Message)],
        };
    }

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
