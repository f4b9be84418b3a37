using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Folds the covariate fits, the PCA and the selected coefficients into one linear function for each task.</summary>
internal static class ModelBuilder
{
    public static FittedModel Build(Dataset data, Components? components, Prepared prepared, Tuned tuned) => new(
        FittedModel.NewestVersion, data.PredictorNames,
        [.. data.Connectomes.Where(edges => edges.IsFisherZ).Select(edges => edges.Source)], Work.Map(prepared.Tasks.Length, k =>
        {
            var (task, support, columns) = (prepared.Tasks[k], tuned.Chosen.Supports[k], prepared.Columns);
            var weights = BackprojectStage.OnColumns(support, tuned.Predictors[k], prepared, components);
            var onFeatures = Arrays.Scatter(support, tuned.Predictors[k], prepared.Names.Length);
            List<(CovariateModel, double[])> explained = [(task.Covariates, Products.Multiply(task.PredictorEffects, onFeatures))];
            if (components is not null)
                explained.Add((components.Covariates, Products.Multiply(components.Pca.CovariateScores, onFeatures)));
            Effect[] text = [.. columns.References.Select((reference, t) => new Effect(reference.Predictor, null, [
                new(reference.Level, 0),
                .. columns.Indicators.Index().Where(one => one.Item.Predictor == t)
                    .Select(one => new LevelEffect(one.Item.Level, weights[data.PredictorNames.Length + one.Index]))]))];
            return new TaskModel(
                task.Summary.Name, weights[..data.PredictorNames.Length], text, Sum(explained, data.Covariates),
                Sum([(task.Covariates, task.ResponseEffects)], data.Covariates), prepared.Test[k].TrainingMeanSquare);
        }));

    private static CovariateFit Sum(List<(CovariateModel Model, double[] Coefficients)> fits, Variable[] covariates)
    {
        double intercept = 0;
        List<(int Covariate, string? Level, double Value)> parts = [];
        foreach (var (model, coefficients) in fits)
        {
            var (atMeans, slopes) = model.Effects(coefficients);
            var meanEffects = new double[covariates.Length];
            foreach (var (term, slope) in model.Terms.Zip(slopes))
                meanEffects[term.Covariate] += slope * term.Mean;
            intercept += atMeans - meanEffects.Where((_, c) => covariates[c].Levels is null).Sum();

            // Levels are measured from their mean effect, so that one that training never saw is right at zero.
            parts.AddRange(model.Terms.Zip(slopes, (term, slope) =>
                (term.Covariate, term.Level, term.Level is null ? slope : slope - meanEffects[term.Covariate])));
        }

        return new(intercept, [.. parts.GroupBy(part => part.Covariate).Select(own => covariates[own.Key].Levels is null
            ? new Effect(covariates[own.Key].Name, own.Sum(part => part.Value), null)
            : new Effect(covariates[own.Key].Name, null,
                [.. own.GroupBy(part => part.Level!).Select(level => new LevelEffect(level.Key, level.Sum(part => part.Value)))]))]);
    }
}
