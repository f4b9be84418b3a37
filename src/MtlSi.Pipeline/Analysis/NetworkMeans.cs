using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The mean of each task's map over the edges between each two networks, with its interval.</summary>
internal static class NetworkMeans
{
    // Where nothing selected touches a pair, its map is zero by selection, and there is nothing to put an interval on.
    private static readonly Interval Untouched = new(0, double.NaN, double.NaN, double.NaN, 0, double.NaN);

    public static NetworkMean[] Of(
        ConnectomeLayout layout, BranchFit branch, Components? components, InferenceSettings settings)
    {
        var pairs = Pairs(layout);
        var loadings = Work.Map(pairs.Length, i => components?.Pca.MeanLoading(pairs[i].Columns));
        var fit = branch.Of(settings.Method);
        var tasks = branch.Data.TaskNames();
        var isOfFullModel = settings.Method.MapsFullModel;

        List<Target> targets = [];
        for (var k = 0; k < tasks.Length; k++)
        {
            for (var i = 0; i < pairs.Length; i++)
            {
                var predictors = isOfFullModel ? fit.Problem.DesignOf(k).Usable : fit.Supports[k];
                var terms = MeanOver(pairs[i], loadings[i], k, predictors);
                targets.Add(new(terms, DependsOnSelection: !isOfFullModel) { IsFixed = isOfFullModel });
            }
        }

        var question = new Question([.. targets], isOfFullModel ? TargetKind.Full : settings.Kind, settings.Level);
        var intervals = fit.Infer(question);

        NetworkMean Named(Interval? interval, int position)
        {
            var (task, pair) = Math.DivRem(position, pairs.Length);
            return new(pairs[pair].First, pairs[pair].Second, tasks[task], interval ?? Untouched);
        }

        return [.. intervals.Select(Named)];
    }

    private static TargetTerm[] MeanOver(NetworkPair pair, double[]? meanLoading, int task, int[] predictors)
    {
        bool IsInPair(int column) => Array.BinarySearch(pair.Columns, column) >= 0;
        var terms = meanLoading is null
            ? predictors.Where(IsInPair).Select(j => new TargetTerm(task, j, 1.0 / pair.Columns.Length))
            : predictors.Select(j => new TargetTerm(task, j, meanLoading[j]));
        return [.. terms];
    }

    public static NetworkPair[] Pairs(ConnectomeLayout layout)
    {
        string[] names = [.. layout.Networks!.Distinct().Order(StringComparer.Ordinal)];
        var networkOf = Array.ConvertAll(layout.Networks!, name => Array.IndexOf(names, name));
        var columnsOf = new SortedDictionary<(int First, int Second), List<int>>();
        for (var edge = 0; edge < layout.Predictor.Length; edge++)
        {
            var a = networkOf[layout.RegionA[edge]];
            var b = networkOf[layout.RegionB[edge]];
            var pair = (Math.Min(a, b), Math.Max(a, b));
            if (!columnsOf.TryGetValue(pair, out var columns))
                columnsOf[pair] = columns = [];
            columns.Add(layout.Predictor[edge]);
        }

        return [.. columnsOf.Select(pair =>
            new NetworkPair(names[pair.Key.First], names[pair.Key.Second], [.. pair.Value.Order()]))];
    }

    internal sealed record NetworkPair(string First, string Second, int[] Columns);
}
