using MtlSi.Numerics;
using MtlSi.Statistics.Preprocessing;

namespace MtlSi.Statistics;

/// <summary>Sparse multi-task selection, with confidence intervals that hold although the same data did the selecting.</summary>
public static class MultiTaskAnalysis
{
    /// <summary>Adjusts for covariates, takes any PCA, estimates the noise, selects, tunes the penalty, infers and scores.</summary>
    /// <exception cref="InputException">The data or the options are wrong; the message says how to mend them.</exception>
    /// <exception cref="ComputationException">A solver did not converge.</exception>
    public static AnalysisResult Run(AnalysisData data, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new();
        new ArgumentCheck(data, options).ThrowIfWrong();
        var (train, validation, test) = Split(data, options);
        var (sample, names) = Features(data, options, train);

        var training = new TrainingSet(sample, train);
        var fitted = training.Fit(sample.Responses, options.NoiseSd?.ToArray(), options.Errors);
        var ridge = options.Ridge ?? 1 / Math.Sqrt(training.Designs.Min(design => design.Rows.Length));
        var draws = Draws.Keyed(options.Seed, sample.Tasks, Draws.KeysOf(names));
        var procedure = new Procedure(new(fitted.Problem, options.V, draws, ridge));
        var path = procedure.Path([.. options.Penalties?.Distinct().Order() ?? Enumerable.Range(0, 20).Select(i => Math.Pow(6, i / 19.0))]);
        var tuning = Tuning.Of(procedure, path, training.HoldOut(validation, sample.Responses, fitted), options.Metric, options.Predict);

        var chosen = path[tuning.Chosen];
        var targets = Target.Coefficients(chosen.Supports);
        var intervals = procedure.Infer(ConditioningEvent.Of(procedure.Selector, chosen), options.Method, options.Target, targets,
            options.Level);
        var predictors = procedure.Predictors(chosen, options.Predict);
        var told = new TrainingNotices(training, fitted, names);
        Notice[] notices =
            [.. told.Columns(), .. told.Noise(options.Errors), .. told.UnseenLevels([.. validation, .. test]),
                .. tuning.Notices(path, "the selection")];
        return new()
        {
            Penalty = chosen.Penalty,
            Coefficients = [.. targets.Select(target => target.Terms[0]).Zip(intervals, (term, interval) => new SelectedCoefficient(
                sample.Tasks[term.Task], names[term.Predictor],
                interval ?? throw Estimators.NoVariance(sample.Tasks[term.Task], names[term.Predictor])))],
            Tasks = [.. training.HoldOut(test, sample.Responses, fitted).Select((rows, k) =>
                new TaskSummary(sample.Tasks[k], fitted.Problem.Tasks[k].Sigma, rows.Score(chosen.Supports[k], predictors[k])))],
            Tuning = [.. path.Zip(tuning.Scores, (selection, score) => new PenaltyScore(selection.Penalty, selection.Count, score))],
            Warnings = [.. notices.Concat(data.Clusters is not null && options.Errors != ErrorModel.Robust ? [ClustersIgnored] : [])
                .Select(one => one.Message)],
        };
    }

    private static Notice ClustersIgnored => Notice.Warning("groups-not-clustered",
        "The split keeps each cluster whole, but the intervals take its rows as independent; set Errors to Robust.");

    private static (int[] Train, int[] Validation, int[] Test) Split(AnalysisData data, AnalysisOptions options)
    {
        var rows = Arrays.Indices(data.Responses.GetLength(0));
        int[] answered =
            [.. rows.Where(row => Enumerable.Range(0, data.Responses.GetLength(1)).Any(k => !double.IsNaN(data.Responses[row, k])))];
        var parts = data.Parts?.Select(part => (int)part).ToArray().At(answered) ?? SubjectSplit.Assign(
            [.. answered.Select(row => data.Clusters?[row] ?? $"{row + 1}")],
            [1 - options.ValidationShare - options.TestShare, options.ValidationShare, options.TestShare], options.Seed, "split");
        int[] Rows(RowPart part) => [.. answered.Where((_, i) => parts[i] == (int)part)];
        return Rows(RowPart.Train) is { Length: > 0 } train ? (train, Rows(RowPart.Validation), Rows(RowPart.Test))
            : throw new InputException("no training row has a response; check Responses and Parts");
    }

    private static (Sample Sample, string[] Names) Features(AnalysisData data, AnalysisOptions options, int[] train)
    {
        static Matrix Copy(double[,] values) => new(values.GetLength(0), values.GetLength(1), Arrays.Flat(values).ToArray());
        static string[] Names(IReadOnlyList<string>? given, string prefix, int count) =>
            [.. given ?? Enumerable.Range(1, count).Select(i => prefix + i)];

        var (features, responses) = (Copy(data.Predictors), Copy(data.Responses));
        var (names, rows) = (Names(data.PredictorNames, "x", features.Columns), Arrays.Indices(features.Rows));
        CovariateColumn[] covariates =
        [
            .. data.Covariates.Select(pair => new CovariateColumn(pair.Key, pair.Value, null)),
            .. data.Factors.Select(pair => new CovariateColumn(pair.Key, null, pair.Value)),
        ];
        if (options.Components is { } count)
        {
            var basis = CovariateModel.Fit(covariates, train).Basis(covariates, rows);
            (features, names) = (PrincipalComponents.Fit(features, train, basis, count, null, options.Scale).Scores,
                PrincipalNames.Of(count));
        }

        return (new(features, covariates, Names(data.TaskNames, "y", responses.Columns),
            [.. Arrays.Indices(responses.Columns).Select(responses.Column)],
            rows, data.Clusters is null ? null : Arrays.Number([.. data.Clusters])), names);
    }
}
