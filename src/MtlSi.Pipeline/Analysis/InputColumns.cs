using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The column that marks one level of a text predictor.</summary>
internal sealed record Indicator(int Predictor, string Level);

/// <summary>
/// The numeric predictors, followed by an indicator for each level of a text predictor but its reference.
/// </summary>
internal sealed record InputColumns(
    string[] Names, Indicator[] Indicators, ReferenceLevel[] References, Notice[] Notices)
{
    /// <summary>The kept predictors: numeric covariates, and the levels of kept factors but their references.</summary>
    public KeptTerm[] Kept { get; init; } = [];

    public ReferenceLevel[] KeptReferences { get; init; } = [];

    /// <summary>The columns that belong together, kept ones included.</summary>
    public NamedTerm[] Terms { get; init; } = [];

    public static InputColumns Of(Dataset data, RowSplit split)
    {
        List<Indicator> indicators = [];
        List<ReferenceLevel> references = [];
        List<string> constant = [], unseen = [];
        foreach (var (index, predictor) in data.TextPredictors.Index())
        {
            var counts = TrainingCounts(predictor, split.Train);
            var reference = ReferenceOf(predictor, counts, isImputed: data.Imputed.Length > 0);
            references.Add(new(predictor.Name, reference));
            indicators.AddRange(
                counts.Where(pair => pair.Key != reference).Select(pair => new Indicator(index, pair.Key)));
            if (counts.Count == 1)
                constant.Add(predictor.Name);
            var seen = counts.Select(pair => pair.Key).ToHashSet();
            if (predictor.Levels!.Count(level => !seen.Contains(level)) is var rows and > 0)
                unseen.Add($"{Wording.Count(rows, "row")} of '{predictor.Name}'");
        }

        var levelNames = indicators.Select(one => $"{data.TextPredictors[one.Predictor].Name}={one.Level}");
        string[] names = [.. data.PredictorNames, .. levelNames];
        if (indicators.Count > 0 && names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } clash)
            throw new InputException(
                $"the indicator '{clash}' of a text predictor has the name of another predictor; rename that column");
        List<Notice> notices = [];
        if (constant.Count > 0)
            notices.Add(
                Notice.Warning(
                    "column-unusable", $"Left out, as constant on the training rows: {Wording.Quoted(constant)}."));
        if (unseen.Count > 0)
        {
            notices.Add(Notice.Warning("predictor-level-unseen",
                "Validation or test rows have a level that no training row has, " +
                "and are scored as the reference level: " +
                $"{Wording.List(unseen)}."));
        }

        var columns = new InputColumns(names, [.. indicators], [.. references], [.. notices]).WithKept(data, split);
        return columns with { Terms = NamedTerms.Of(columns, data) };
    }

    /// <summary>A factor's levels on the training rows, with its reference first.</summary>
    public static string[] LevelsOf(Variable factor, int[] train, Dataset data)
    {
        var counts = TrainingCounts(factor, train);
        var reference = ReferenceOf(factor, counts, isImputed: data.Imputed.Length > 0);
        return [.. counts.Select(pair => pair.Key).OrderBy(level => level != reference)];
    }

    public IMatrixSource Open(Dataset data, string specFolder)
    {
        var numeric = data.Predictors.Open(specFolder);
        return Indicators.Length == 0 ? numeric : new WithIndicators(numeric, data, Indicators);
    }

    private static List<KeyValuePair<string, int>> TrainingCounts(Variable factor, int[] train) =>
        [.. factor.Levels!.At(train).CountBy(level => level).OrderBy(pair => pair.Key, StringComparer.Ordinal)];

    private InputColumns WithKept(Dataset data, RowSplit split)
    {
        List<KeptTerm> kept = [];
        List<ReferenceLevel> references = [];
        foreach (var (c, covariate) in data.Covariates.Index().Where(one => one.Item.IsKept))
        {
            if (covariate.Levels is null)
            {
                kept.Add(new(covariate.Name, c));
                continue;
            }

            // A factor with one level keeps its indicator, so that the run says why it has no interval.
            var counts = TrainingCounts(covariate, split.Train);
            var reference = ReferenceOf(covariate, counts, isImputed: data.Imputed.Length > 0);
            var levels = counts.Select(pair => pair.Key).Where(level => level != reference || counts.Count == 1);
            references.Add(new(covariate.Name, reference));
            kept.AddRange(levels.Select(level => new KeptTerm($"{covariate.Name}={level}", c, level)));
        }

        return this with { Kept = [.. kept], KeptReferences = [.. references] };
    }

    // The spec's choice, or else the commonest level in training. To be missing is no level to set the others against.
    private static string ReferenceOf(Variable predictor, List<KeyValuePair<string, int>> counts, bool isImputed)
    {
        if (predictor.Reference is not { } chosen)
            return counts.MaxBy(pair => (!isImputed || pair.Key != MissingIndicators.MissingLevel, pair.Value)).Key;
        return counts.Exists(pair => pair.Key == chosen) ? chosen : throw new InputException(
            $"no training row has the reference level '{chosen}' of '{predictor.Name}'; choose a commoner one")
        { Key = predictor.IsKept ? "keep" : "predictors" };
    }

    private sealed class WithIndicators(IMatrixSource numeric, Dataset data, Indicator[] indicators) : IMatrixSource
    {
        public int Rows => data.Subjects.Length;

        public int Columns => numeric.Columns + indicators.Length;

        public bool IsSinglePrecision => numeric.IsSinglePrecision;

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            var numbers = Math.Clamp(numeric.Columns - firstColumn, 0, columnCount);
            for (var i = 0; i < rows.Length; i++)
            {
                var row = destination.Slice(i * columnCount, columnCount);
                if (numbers > 0)
                    numeric.Read(rows.Slice(i, 1), firstColumn, numbers, row[..numbers]);
                for (var j = numbers; j < columnCount; j++)
                {
                    var indicator = indicators[firstColumn + j - numeric.Columns];
                    row[j] = data.TextPredictors[indicator.Predictor].Levels![rows[i]] == indicator.Level ? 1 : 0;
                }
            }
        }
    }
}
