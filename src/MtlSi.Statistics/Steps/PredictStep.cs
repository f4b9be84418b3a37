namespace MtlSi.Statistics.Steps;

/// <summary>The last step: the models that score test rows and folds, and that model.json holds.</summary>
internal static class PredictStep
{
    /// <summary>A fit's predictors of the working responses, refitted in each family that is not linear.</summary>
    public static TaskPredictor[] Run(Fit fit, PredictionRule rule)
    {
        TaskPredictor InFamily(TaskPredictor linear, int k) =>
            fit.Rows?.Tasks[k] is { Family.IsLinear: false } task ? Refit(task, linear.Support) : linear;
        return [.. fit.Predictors(rule).Select(InFamily)];
    }

    public static TaskPredictor Refit(TaskRows task, int[] support)
    {
        ModelColumns columns = new(task.Design, support), covariates = new(task.Design, []);
        var model = task.Family.Model(columns, task.Response, task.Name);
        var alone = task.Family.Model(covariates, task.Response, task.Name);

        double ResidualSlope()
        {
            var added = Products.Multiply(columns.Columns, model.Coefficients)
                .Minus(Products.Multiply(covariates.Columns, alone.Coefficients));
            var weighted = task.Design.Observations.Weighted(added);
            var squares = Vectors.Dot(weighted, added);
            return squares > 0 ? Vectors.Dot(weighted, alone.Residuals) / squares : 0;
        }

        var rank = task.Design.Basis.Columns;
        var slopes = model.Coefficients[rank..].Over(task.Design.Design.Norms.At(support));
        var ranked = model.Intercepts is { } own ? new RankedParts(own, alone.Intercepts!, ResidualSlope()) : null;
        return new(support, slopes)
        {
            OnLink = new(task.Family, model.Coefficients[..rank], alone.Coefficients) { Ranked = ranked },
        };
    }
}
