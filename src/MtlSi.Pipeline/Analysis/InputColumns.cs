using MtlSi.Numerics;
using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;
using MtlSi.Statistics;

namespace MtlSi.Pipeline.Analysis;

/// <summary>The column that marks one level of a text predictor.</summary>
internal sealed record Indicator(int Predictor, string Level);

/// <summary>
/// The numeric predictors, followed by an indicator for each level of a text predictor but its reference.
/// </summary>
internal sealed record InputColumns(string[] Names, Indicator[] Indicators, ReferenceLevel[] References, Notice[] Notices)
{
    public static InputColumns Of(Dataset data, RowSplit split)
    {
        List<Indicator> indicators = [];
        List<ReferenceLevel> references = [];
        List<string> constant = [], unseen = [];
        foreach (var (index, predictor) in data.TextPredictors.Index())
        {
            var counts = predictor.Levels!.At(split.Train).CountBy(level => level)
                .OrderBy(pair => pair.Key, StringComparer.Ordinal).ToList();
            var reference = ReferenceOf(predictor, counts, isImputed: data.Imputed.Length > 0);
            references.Add(new(predictor.Name, reference));
            indicators.AddRange(counts.Where(pair => pair.Key != reference).Select(pair => new Indicator(index, pair.Key)));
            if (counts.Count == 1)
                constant.Add(predictor.Name);
            var seen = counts.Select(pair => pair.Key).ToHashSet();
            if (predictor.Levels!.Count(level => !seen.Contains(level)) is var rows and > 0)
                unseen.Add($"{Wording.Count(rows, "row")} of '{predictor.Name}'");
        }

        string[] names = [.. data.PredictorNames, .. indicators.Select(one => $"{data.TextPredictors[one.Predictor].Name}={one.Level}")];
        if (indicators.Count > 0 && names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is { } clash)
            throw new InputException($"the indicator '{clash}' of a text predictor has the name of another predictor; rename that column");
        List<Notice> notices = [];
        if (constant.Count > 0)
            notices.Add(Notice.Warning("column-unusable", $"Left out, as constant on the training rows: {Wording.Quoted(constant)}."));
        if (unseen.Count > 0)
        {
            notices.Add(Notice.Warning("predictor-level-unseen",
                $"Validation or test rows have a level that no training row has, and are scored as the reference level: " +
                $"{Wording.List(unseen)}."));
        }

        return new(names, [.. indicators], [.. references], [.. notices]);
    }

    public IMatrixSource Open(Dataset data, string specFolder)
    {
        var numeric = data.Predictors.Open(specFolder);
        return Indicators.Length == 0 ? numeric : new WithIndicators(numeric, data, Indicators);
    }

    // The spec's choice, or else the commonest level in training. To be missing is no level to set the others against.
    private static string ReferenceOf(Variable predictor, List<KeyValuePair<string, int>> counts, bool isImputed)
    {
        if (predictor.Reference is not { } chosen)
            return counts.MaxBy(pair => (!isImputed || pair.Key != OpenGaps.MissingLevel, pair.Value)).Key;
        return counts.Exists(pair => pair.Key == chosen) ? chosen : throw new InputException(
            $"no training row has the reference level '{chosen}' of '{predictor.Name}'; choose a commoner one")
        { Key = "predictors" };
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
