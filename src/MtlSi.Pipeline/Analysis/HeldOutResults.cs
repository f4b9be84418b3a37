using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Puts the scores of the model that predicts into the report's terms.</summary>
internal sealed class HeldOutResults(Predicted predicted, Dataset data, EvaluateSettings settings)
{
    public PredictionResults Description => new(settings)
    {
        SparseShare = predicted.Blend?.Share ?? double.NaN,
        IsCut = predicted.Blend?.IsCut == true,
        PcaOutcomes = predicted.Sensitivity?.Outcomes ?? [],
    };

    public FoldPlan? Plan => predicted.CrossValidated is { } done
        ? new(done.Folds, done.Repeats) { IsNested = done.IsNested, Names = done.FoldNames }
        : null;

    public Notice[] Notices => [.. predicted.CrossValidated?.Notices ?? [], .. predicted.Sensitivity?.Notices ?? []];

    /// <param name="ofSelected">The main method's own scores on any test rows.</param>
    public TestResult[] Scores(TestResult[] ofSelected)
    {
        if ((predicted.CrossValidated?.Tasks ?? predicted.Blend?.Test) is not { } validations)
            return ofSelected;
        var selected = ofSelected.ToLookup(score => score.Task, score => (PredictorKind.Selected, score.Accuracy));
        TestResult Of(string task, TaskValidation own) => new(
            task,
            own.Accuracy,
            [.. own.FirstPass.SelectMany(fold => fold.Observed)],
            [.. own.FirstPass.SelectMany(fold => fold.Predicted)])
        {
            Others = [.. own.Others, .. selected[task]],
            ByFold = predicted.CrossValidated?.FoldNames is null ? [] : [.. own.FirstPass.Zip(own.FoldNumbers, Scored)],
        };
        return [.. Scored(validations).Select(one => Of(one.Task.Name, one.Validation))];
    }

    /// <summary>The first pass of the cross-validation, on every row of the data; null for a basic one.</summary>
    public OutOfFold? OutOfFold()
    {
        if (predicted.CrossValidated is not { } done || settings.IsBasic)
            return null;
        var folds = new string?[data.Subjects.Length];
        OrderedDictionary<string, double[]> columns = [];
        var tasks = Scored(done.Tasks).ToList();
        var subjects = tasks.SelectMany(one => one.Validation.FirstPass).SelectMany(fold => fold.Rows.Subjects)
            .ToList();

        // Groups of subjects share a column, which would otherwise be mostly empty.
        var areApart = tasks.Count > 1 && subjects.Distinct().Count() == subjects.Count;
        foreach (var (task, own) in tasks)
        {
            var name = areApart ? "" : task.Name;
            if (!columns.TryGetValue(name, out var column))
                columns[name] = column = Arrays.Filled(folds.Length, double.NaN);
            foreach (var (forecast, number) in own.FirstPass.Zip(own.FoldNumbers))
            {
                foreach (var (row, value) in forecast.Rows.Positions.Zip(AsObserved(forecast, task)))
                    (column[row], folds[row]) = (value, done.FoldNames?[number] ?? $"{number + 1}");
            }
        }

        return new(folds, [.. columns.Select(column => (column.Key, column.Value))]);
    }

    private static FoldScore Scored(Forecast forecast, int number) =>
        new(number, forecast.Observed.Length, Accuracy.OfOne(forecast));

    // A measurement's forecast is adjusted for the covariates, which leaves its error as it is.
    private static double[] AsObserved(Forecast forecast, TaskResponse task) => task.Kind.Family.IsLinear
        ? task.Values.At(forecast.Rows.Positions).Minus(forecast.Observed.Minus(forecast.Predicted))
        : forecast.Ranking?.Eta ?? forecast.Predicted;

    private IEnumerable<(TaskResponse Task, TaskValidation Validation)> Scored(TaskValidation?[] validations) =>
        data.Tasks.Zip(validations).Where(one => one.Second is not null).Select(one => (one.First, one.Second!));
}
