using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;

namespace MtlSi.Pipeline.Analysis;

/// <summary>
/// Folds the covariate fits, the PCA and the coefficients that predict into one linear function for each task.
/// </summary>
internal static class ModelBuilder
{
    public static FittedModel Build(
        Dataset data, Components? components, Preprocessed prepared, TaskPredictor[] models)
    {
        string[] fisherZ = [.. data.Connectomes.Where(edges => edges.IsFisherZ).Select(edges => edges.Source)];
        var tasks = Work.Map(prepared.Tasks.Length, k => OfTask(k, data, components, prepared, models[k]));
        return new(OldestVersion(data), data.PredictorNames[..PlainPredictors(data)], fisherZ, tasks)
        {
            Scales = data.Scales is [] ? null : data.Scales,
            Built = data.Built is [] ? null : Array.ConvertAll(data.Built, one => one.Term),
        };
    }

    private static int PlainPredictors(Dataset data) =>
        data.Predictors.Extension?.Staying.Length ?? data.PredictorNames.Length;

    private static int OldestVersion(Dataset data) =>
        data.Tasks.Any(task => task.Kind.Family.IsRanked || task.Companions.Offset is not null) ? 3
        : data.Built is [_, ..] ? 3
        : data.Predictors.Imputation is not null || data.Scales is not [] ? 2
        : data.Tasks.Any(task => !task.Kind.Family.IsLinear) ? 2
        : 1;

    private static TaskModel OfTask(
        int k, Dataset data, Components? components, Preprocessed prepared, TaskPredictor predictor)
    {
        var task = prepared.Tasks[k];
        var numeric = data.PredictorNames.Length;
        var weights = BackprojectStage.OnColumns(predictor, prepared.Data, components);
        if (predictor.OnInputs is { Weights: var beyond })
            weights = weights.Plus(beyond);
        var plain = PlainPredictors(data);
        var ofBuilt = data.PredictorNames[plain..].Select((name, j) => new Effect(name, weights[plain + j], null));
        var onFeatures = Arrays.Scatter(predictor.Support, predictor.Slopes, prepared.Data.Names.Length);

        CovariateFit OfCovariates(double[] own) => Sum([new(task.Covariates, own)], data.Covariates);
        var coding = data.Tasks[k].Kind.Coding;

        List<BasisFit> explained = [new(task.Covariates, Products.Multiply(task.PredictorEffects, onFeatures))];
        if (components is not null)
            explained.Add(new(components.Covariates, Products.Multiply(components.Pca.CovariateScores, onFeatures)));
        if (predictor.OnInputs is { OnBasis: var onBasis })
            explained.Add(new(task.Covariates, onBasis));
        return new TaskModel(
            task.Summary.Name,
            weights[..plain],
            [.. TextEffects(prepared.Columns, weights[numeric..]), .. ofBuilt],
            Sum(explained, data.Covariates),
            OfCovariates(predictor.OnLink?.OnBasis ?? task.ResponseEffects),
            prepared.Data.Test[k].TrainingMeanSquare)
        {
            Link = predictor.OnLink is { } fit
                ? new(fit.Family.Name, coding?.Event, coding?.Other, OfCovariates(fit.BaselineOnBasis))
                {
                    Offset = data.Tasks[k].Companions.Names.Offset,
                    Survival = SurvivalLink.Of(fit.Ranked, data.Tasks[k].Companions),
                    Ordinal = OrdinalLink.Of(fit.Ranked, data.Tasks[k].Kind),
                }
                : null,
            Means = data.Predictors.Imputation is { } imputation ? MeansOf(imputation.Of(data.Tasks[k]), data) : null,
        };
    }

    private static TaskMeans MeansOf(TrainingMeans means, Dataset data)
    {
        var read = data.Unbuilt ?? data;
        var parts = data.Built.SelectMany(one => one.Term.Parts, (_, part) => part.Variable).ToHashSet();
        var covariates = read.Covariates.Zip(means.Covariates).Where(covariate => covariate.First.Levels is null)
            .Select(covariate => new CovariateMean(covariate.First.Name, covariate.Second));
        var predictors = read.PredictorNames.Zip(means.Predictors, (name, mean) => new CovariateMean(name, mean))
            .Where(predictor => parts.Contains(predictor.Name));
        var ofColumns = data.Predictors.Extension is { } built ? means.Predictors.At(built.Staying) : means.Predictors;
        return new(ofColumns, [.. covariates, .. predictors]);
    }

    private static Effect[] TextEffects(InputColumns columns, double[] indicatorWeights)
    {
        var levelsOf = columns.Indicators.Index().ToLookup(
            one => one.Item.Predictor, one => new LevelEffect(one.Item.Level, indicatorWeights[one.Index]));
        return [.. columns.References.Select((reference, t) =>
            new Effect(reference.Predictor, null, [new(reference.Level, 0), .. levelsOf[t]]))];
    }

    private static CovariateFit Sum(List<BasisFit> fits, Variable[] covariates)
    {
        double intercept = 0;
        List<Part> parts = [];
        foreach (var (model, coefficients) in fits)
        {
            var (atMeans, slopes) = model.Effects(coefficients);
            var meanEffects = new double[covariates.Length];
            foreach (var (term, slope) in model.Terms.Zip(slopes))
                meanEffects[term.Covariate] += slope * term.Mean;
            intercept += atMeans - meanEffects.Where((_, c) => covariates[c].Levels is null).Sum();

            // Levels are measured from their mean effect, so that one that training never saw is right at zero.
            foreach (var (term, slope) in model.Terms.Zip(slopes))
            {
                var origin = term.Level is null ? 0 : meanEffects[term.Covariate];
                parts.Add(new(term.Covariate, term.Level, slope - origin));
            }
        }

        var byCovariate = parts.GroupBy(part => part.Covariate);
        return new(intercept, [.. byCovariate.Select(own => EffectOf(covariates[own.Key], own))]);
    }

    private static Effect EffectOf(Variable covariate, IEnumerable<Part> parts)
    {
        if (covariate.Levels is null)
            return new(covariate.Name, parts.Sum(part => part.Value), null);
        var byLevel = parts.GroupBy(part => part.Level!, part => part.Value);
        return new(covariate.Name, null, [.. byLevel.Select(level => new LevelEffect(level.Key, level.Sum()))]);
    }

    private sealed record BasisFit(CovariateModel Model, double[] Coefficients);

    private sealed record Part(int Covariate, string? Level, double Value);
}
