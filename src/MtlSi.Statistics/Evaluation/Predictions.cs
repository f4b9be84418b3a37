namespace MtlSi.Statistics.Evaluation;

/// <summary>The blend or the ridge fit of all training rows.</summary>
/// <param name="Models">Each task's.</param>
/// <param name="Share">That of the sparse part.</param>
/// <param name="Shared">What folds take from it, unless they are nested.</param>
/// <param name="Test">Each task's scores on the test rows, or null where it has none.</param>
internal sealed record BlendedFit(TaskPredictor[] Models, double Share, SharedTuning Shared, TaskValidation?[] Test)
{
    /// <inheritdoc cref="PredictionColumns.IsCut"/>
    public bool IsCut { get; init; }
}

/// <summary>Fits and cross-validates what <c>evaluate.predictor</c> names.</summary>
/// <param name="layout">The rows.</param>
/// <param name="columns">The columns of the whole analysis.</param>
/// <param name="settings">Its settings.</param>
internal sealed class Predictions(Layout layout, PredictionColumns columns, FitSettings settings)
{
    /// <summary>The PCA that gave the components, for nested folds to repeat.</summary>
    public PcaRequest? Pca { get; init; }

    /// <summary>Gives the inputs as other training rows would impute and build them; null if none would.</summary>
    public Func<int[], Sample>? Remake { get; init; }

    private PredictorKind Kind =>
        settings.Evaluate.Predictor == PredictionModel.Ridge ? PredictorKind.Ridge : PredictorKind.Blend;

    private double[]? KnownSigma => settings.Noise.KnownSigma(layout.Sample.Tasks);

    public BlendedFit FitBlend()
    {
        var (train, _, test) = layout.Split;
        var blend = new Blend(columns, layout.Whole, Kind, KnownSigma, shared: null);
        TaskValidation? Scored(Forecasts own, int task) =>
            TaskValidation.OfOne(own.Completed(Folds.NewLevels(layout.Sample, task, train, own.Main.Rows.Positions)));
        TaskValidation?[] scores = test is [] ? [] : [.. blend.Predict(test).Select(Scored)];
        return new(blend.Models(), blend.Share, blend.Shared, scores) { IsCut = columns.IsCut };
    }

    public CrossValidated Validate(RowUnits units, BlendedFit whole)
    {
        Forecasts[] Shared(int[] train, int[] rows) =>
            new Blend(columns, layout.Whole.Within(train), Kind, KnownSigma, whole.Shared).Predict(rows);
        Forecasts[] Nested(int[] train, int[] rows)
        {
            var own = Refitted(train);
            return new Blend(own, new(own.Features, train), Kind, KnownSigma, shared: null).Predict(rows);
        }

        return Validate(units, Shared, Nested);
    }

    /// <summary>Of a method's own fit, whose arguments are those of <see cref="SelectedFolds"/>.</summary>
    public CrossValidated Validate(RowUnits units, Prepared data, Method method, SelectStep step, double penalty)
    {
        var rule = settings.Selection.Tune.Predict;
        var selected = new SelectedFolds(layout, data, method.Predicting(), step, penalty) { Rule = rule };
        return Validate(
            units,
            shared: selected.Predict,
            nested: (train, rows) => selected.PredictNested(Refitted(train).Features, train, rows, settings));
    }

    private CrossValidated Validate(
        RowUnits units, Func<int[], int[], Forecasts[]> shared, Func<int[], int[], Forecasts[]> nested)
    {
        var isNested = settings.Evaluate.IsNested(layout.Split.Train.Length);
        var validated = new CrossValidation(layout, isNested ? nested : shared).Run(units, settings);
        return validated with { IsNested = isNested };
    }

    private PredictionColumns Refitted(int[] train) => columns.Refitted(train, Pca, Remake?.Invoke(train));
}
