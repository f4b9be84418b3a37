using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Output;

/// <summary>The tree of an analysis's results.json. It holds no subject id.</summary>
internal static class AnalysisDocument
{
    public static Fields Of(AnalysisResults results, Fields tables)
    {
        var document = CommonFields.Start("analysis", results.Title, results.Notices);
        document["settings"] = Settings(results.Settings);
        document["main_method"] = results.Main().Label;
        document["method_reason"] = results.Settings.Reason;
        document["many_task_search"] =
            results.Methods.Where(method => method.UsedManyTaskSearch()).Select(method => method.Label).ToArray();
        document["tasks"] = Array.ConvertAll(results.Tasks, Task);
        document["rows"] = Array.ConvertAll(
            results.RowSteps, s => new Fields { ["step"] = s.Step, ["kept"] = s.Kept, ["dropped"] = s.Dropped });
        document["column_count"] = results.ColumnCount;
        document["predictors"] = results.Predictors;
        document["covariates"] = results.Covariates;
        if (results.OwnCovariates is [_, ..] own)
            document["own_covariates"] = Array.ConvertAll(own, Own);
        document["kept"] = results.Kept;
        document["cross_validation"] = results.CrossValidation is { } plan
            ? new Fields { ["folds"] = plan.Folds, ["repeats"] = plan.Repeats }
            : null;
        if (results.ComparesModels())
            document["predictor"] = Predictor(results);
        document["reference_levels"] =
            Array.ConvertAll(
                results.ReferenceLevels, r => new Fields { ["predictor"] = r.Predictor, ["level"] = r.Level });
        document["imputed"] = Array.ConvertAll(results.Imputed, Imputed);
        document["explained_variance"] = results.ExplainedVariance;
        document["error_correlation"] = results.ErrorCorrelation;
        foreach (var (name, table) in tables)
            document.Add(name, table);
        document["predictions"] = Array.ConvertAll(results.Main().Test, Predictions);
        document["findings"] = AnalysisFindings.Of(results.Labelled());
        document["draws"] = results.Draws;
        document["conditioning"] = results.Conditioning is { } conditioning ? Conditioning(conditioning) : null;
        document["connectomes"] = Array.ConvertAll(results.Connectomes, Connectome);
        document["columns"] = results.Columns is { } map
            ? new Fields { ["names"] = map.Columns, ["estimates"] = map.Estimates }
            : null;
        document["provenance"] = CommonFields.Provenance(results.Provenance);
        return document;
    }

    private static Fields Settings(AnalysisSettings settings) => new()
    {
        ["seed"] = settings.Fit.Seed,
        ["level"] = settings.Level,
        ["target"] = Words.Of(settings.Target),
        ["adjust"] = Words.Of(settings.Adjust),
        ["errors"] = Words.Of(settings.Errors),
        ["cluster"] = settings.Fit.Noise.Cluster,
        ["weights"] = settings.Weights,
        ["v"] = settings.Fit.Selection.V,
        ["ridge"] = settings.Ridge,
        ["max_weight"] = settings.Fit.Selection.MaxWeight,
        ["tune_metric"] = Words.Of(settings.Fit.Selection.Tune.Metric),
        ["tune_predict"] = Words.Of(settings.Fit.Selection.Tune.Predict),
        ["groups"] =
            Array.ConvertAll(settings.Groups, group => new Fields { ["name"] = group.Name, ["tasks"] = group.Tasks }),
    };

    private static Fields Task(TaskResults task) => new()
    {
        ["name"] = task.Name,
        ["response"] = task.Response,
        ["family"] = task.Family.Name,
        ["event"] = task.Coding?.Event,
        ["train_rows"] = task.TrainRows,
        ["effective_rows"] = task.EffectiveRows,
        ["validation_rows"] = task.ValidationRows,
        ["test_rows"] = task.TestRows,
        ["noise_sd"] = task.NoiseSd,
        ["noise_dof"] = task.NoiseDof,
        ["noise_source"] = Words.Of(task.NoiseSource),
        ["normal_quantiles"] = task.Residuals.Normal,
        ["residual_quantiles"] = task.Residuals.Observed,
    };

    private static Fields Own(OwnCovariate covariate) =>
        new() { ["term"] = covariate.Name, ["tasks"] = covariate.Tasks };

    private static Fields Imputed(ImputedColumn column) => new()
    {
        ["column"] = column.Name,
        ["role"] = column.Role,
        ["rows"] = column.Rows,
        ["share"] = column.Share,
    };

    private static Fields Predictor(AnalysisResults results) => new()
    {
        ["model"] = Words.Of(results.Prediction.Kind),
        ["sparse_share"] = results.Prediction.SparseShare,
        ["nested"] = results.CrossValidation?.IsNested,
    };

    private static Fields Predictions(TestResult score)
    {
        var (observed, predicted) = score.ByObserved();
        return new() { ["task"] = score.Task, ["observed"] = observed, ["predicted"] = predicted };
    }

    private static Fields Conditioning(ConditioningResults conditioning) => new()
    {
        ["tasks"] = Array.ConvertAll(conditioning.Tasks, task => new Fields
        {
            ["task"] = task.Task,
            ["selected"] = task.Selected,
            ["signs"] = task.Signs,
            ["subgradients"] = task.Subgradients,
        }),
        ["predictors"] = conditioning.Shared,
        ["sums"] = conditioning.Sums,
        ["optimality_error"] = conditioning.OptimalityError,
    };

    private static Fields Connectome(ConnectomeMap map) => new()
    {
        ["source"] = map.Source,
        ["regions"] = map.Regions,
        ["networks"] = map.Networks,
        ["region_a"] = map.RegionA,
        ["region_b"] = map.RegionB,
        ["estimates"] = map.Estimates,
    };
}
