using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The main fit on the original columns: its maps, and the model that scores new subjects.</summary>
internal sealed record Backprojection(
    ConnectomeMap[] Connectomes, ColumnMap? Columns, FittedModel Model, Notice[] Notices)
{
    /// <summary>Those that some adjustment could call a discovery.</summary>
    public ComponentProfile[] Components { get; init; } = [];
}

/// <summary>Carries the main method's findings back to the input columns.</summary>
internal static class BackprojectStage
{
    public static Stage<Backprojection> Define(
        InferenceSettings inference,
        Input<SplitData> data,
        Branch main,
        Input<TaskPredictor[]> models,
        Stage<Findings> findings)
    {
        var settings = inference with { Adjust = Adjustment.None, Contrasts = [] };
        return Stage.Create("backproject", 1, settings, data, main.Fit, models, findings, Run);
    }

    /// <summary>Coefficients on a support, as weights on the input columns.</summary>
    public static double[] OnColumns(TaskPredictor model, Prepared prepared, Components? components)
    {
        var weights = Arrays.Scatter(model.Support, model.Slopes, prepared.Names.Length);
        return components?.Pca.BackProject(weights) ?? weights;
    }

    private static Backprojection Run(
        InferenceSettings settings, SplitData input, BranchFit fit, TaskPredictor[] models, Findings findings,
        StageContext context)
    {
        var tasks = fit.Data.TaskNames();
        var selected = findings.Coefficients.Where(one => !one.IsKept).ToLookup(one => one.Task);
        var positionOf = fit.Data.Names.Index().ToDictionary(name => name.Item, name => name.Index);
        TaskPredictor Estimated(int k) => new(
            [.. selected[tasks[k]].Select(one => positionOf[one.Predictor])],
            [.. selected[tasks[k]].Select(one => one.Interval.Estimate)]);
        settings = settings with { Method = settings.Method.On(fit.Data) };
        var maps = Work.Map(tasks.Length, k => OnColumns(Estimated(k), fit.Data, input.Components));

        var hasMeans = !settings.Method.MapsFullModel || fit.Data.Problem.Designs.All(FullModel.IdentifiesAll);

        ConnectomeMap MapOf(ConnectomeLayout layout) => new()
        {
            Source = layout.Source,
            Regions = layout.Regions,
            Networks = layout.Networks,
            Coordinates = layout.Coordinates,
            RegionA = layout.RegionA,
            RegionB = layout.RegionB,
            Columns = layout.Predictor,
            Estimates = Array.ConvertAll(maps, map => map.At(layout.Predictor)),
            NetworkMeans = layout.Networks is not null && hasMeans
                ? NetworkMeans.Of(layout, fit, input.Components, settings)
                : [],
        };

        var names = fit.Preprocessed.Columns.Names;
        var edges = input.Data.Connectomes.SelectMany(layout => layout.Predictor);
        int[] others = [.. Arrays.Indices(names.Length).Except(edges)];
        var columns = input.Components is null || others.Length == 0
            ? null
            : new ColumnMap(names.At(others), Array.ConvertAll(maps, map => map.At(others)));
        var model = ModelBuilder.Build(input.Data, input.Components, fit.Preprocessed, models);
        var lacksMeans = !hasMeans && input.Data.Connectomes.Any(layout => layout.Networks is not null);
        Notice[] notices = lacksMeans ? [NoNetworkMeans(settings.Method)] : [];
        return new(Array.ConvertAll(input.Data.Connectomes, MapOf), columns, model, notices)
        {
            Components = input.Components is { Pca: var pca }
                ? ComponentProfiles.Of(
                    pca, Candidates(fit.Data, findings, settings.Level), names, input.Data.Connectomes)
                : [],
        };
    }

    private static (int Index, string Name)[] Candidates(Prepared data, Findings findings, double level)
    {
        var names = findings.Coefficients
            .Where(
                one => !one.IsKept && (one.Interval.IsSignificant || one.Interval.PValue <= Math.Round(1 - level, 12)))
            .Select(one => one.Predictor).ToHashSet();
        return [.. data.Names.Index().Where(predictor => names.Contains(predictor.Item))];
    }

    private static Notice NoNetworkMeans(Method method) => Notice.Warning("no-network-means",
        $"There are no network means. Under {method.Label} they come from the model with all predictors, which needs " +
        "them independent and a quarter of the rows left free; set or lower preprocess.pca.");
}
