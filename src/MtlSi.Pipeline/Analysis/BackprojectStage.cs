using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Pipeline.Prediction;
using MtlSi.Reporting.Results;
using MtlSi.Spec;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The main fit on the original columns: its maps, and the model that scores new subjects.</summary>
internal sealed record Backprojection(ConnectomeMap[] Connectomes, ColumnMap? Columns, FittedModel Model);

internal static class BackprojectStage
{
    public static Stage<Backprojection> Define(
        InferenceSpec inference, Input<(Dataset, RowSplit, Components?)> data, Branch main, Stage<Inferred> inferred) => Stage.Create(
        "backproject", 1, new Settings(new MethodSpec(inference.Method).Intervals(inference), inference.Target, inference.Level),
        data, main.Fit, main.Tune, inferred, Run);

    /// <summary>Coefficients on a support, as weights on the input columns.</summary>
    public static double[] OnColumns(int[] support, IEnumerable<double> coefficients, Prepared prepared, Components? components)
    {
        var weights = Arrays.Scatter(support, coefficients, prepared.Names.Length);
        return components?.Pca.BackProject(weights) ?? weights;
    }

    private static Backprojection Run(
        Settings settings, (Dataset Data, RowSplit, Components? Components) input,
        BranchFit fit, Tuned tuned, Inferred inferred, StageContext context)
    {
        var (data, components, prepared) = (input.Data, input.Components, fit.Prepared);
        var (tasks, supports) = (prepared.TaskNames(), tuned.Chosen.Supports);
        var estimates = inferred.Coefficients.ToLookup(coefficient => coefficient.Task, coefficient => coefficient.Interval.Estimate);
        var maps = Work.Map(tasks.Length, k => OnColumns(supports[k], estimates[tasks[k]], prepared, components));

        NetworkMean[] NetworkMeans(ConnectomeLayout layout)
        {
            var pairs = NetworkPairs(layout);
            var weights = Work.Map(pairs.Length, i => components?.Pca.MeanLoading(pairs[i].Columns));
            var cells = Arrays.Indices(tasks.Length)
                .SelectMany(k => Arrays.Indices(pairs.Length).Select(pair => (Task: k, Pair: pair))).ToArray();
            Target[] targets = [.. cells.Select(cell => new Target(
                weights[cell.Pair] is { } loading
                    ? [.. supports[cell.Task].Select(j => new TargetTerm(cell.Task, j, loading[j]))]
                    : [.. supports[cell.Task].Where(j => Array.BinarySearch(pairs[cell.Pair].Columns, j) >= 0)
                        .Select(j => new TargetTerm(cell.Task, j, 1.0 / pairs[cell.Pair].Columns.Length))],
                DependsOnSelection: true))];
            var intervals = fit.Selections.On(prepared).Infer(fit.Event, settings.Method, settings.Target.Kind(), targets, settings.Level);

            // Where nothing selected touches a pair, its map is zero by selection, and there is nothing to put an interval on.
            var untouched = new IntervalResult(0, double.NaN, double.NaN, double.NaN, 0, double.NaN);
            return [.. cells.Zip(intervals, (cell, interval) => new NetworkMean(
                pairs[cell.Pair].First, pairs[cell.Pair].Second, tasks[cell.Task],
                interval is null ? untouched : InferStage.Result(interval)))];
        }

        ConnectomeMap[] connectomes = [.. data.Connectomes.Select(layout => new ConnectomeMap
        {
            Source = layout.Source,
            Regions = layout.Regions,
            Networks = layout.Networks,
            RegionA = layout.RegionA,
            RegionB = layout.RegionB,
            Estimates = [.. maps.Select(map => map.At(layout.Predictor))],
            NetworkMeans = layout.Networks is null ? [] : NetworkMeans(layout),
        })];
        int[] others = [.. Arrays.Indices(prepared.Columns.Names.Length).Except(data.Connectomes.SelectMany(layout => layout.Predictor))];
        var columns = components is null || others.Length == 0 ? null
            : new ColumnMap(prepared.Columns.Names.At(others), [.. maps.Select(map => map.At(others))]);
        return new(connectomes, columns, ModelBuilder.Build(data, components, prepared, tuned));
    }

    private static (string First, string Second, int[] Columns)[] NetworkPairs(ConnectomeLayout layout)
    {
        string[] names = [.. layout.Networks!.Distinct().Order(StringComparer.Ordinal)];
        int[] network = [.. layout.Networks!.Select(name => Array.IndexOf(names, name))];
        var columns = new List<int>?[names.Length * names.Length];
        for (var edge = 0; edge < layout.Predictor.Length; edge++)
        {
            int a = network[layout.RegionA[edge]], b = network[layout.RegionB[edge]];
            (columns[(Math.Min(a, b) * names.Length) + Math.Max(a, b)] ??= []).Add(layout.Predictor[edge]);
        }

        return [.. Arrays.Indices(columns.Length).Where(pair => columns[pair] is not null)
            .Select(pair => (names[pair / names.Length], names[pair % names.Length], columns[pair]!.Order().ToArray()))];
    }

    private sealed record Settings(IntervalMethod Method, TargetSetting Target, double Level);
}
