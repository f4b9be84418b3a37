namespace MtlSi.Reporting.Results;

/// <summary>The model that predicts new rows.</summary>
internal sealed record PredictionResults(EvaluateSettings Settings)
{
    public PredictorKind Kind => Settings.Predictor switch
    {
        PredictionModel.Selected => PredictorKind.Selected,
        PredictionModel.Ridge => PredictorKind.Ridge,
        PredictionModel.Blend => PredictorKind.Blend,
    };

    /// <summary>The lasso's share of a blend.</summary>
    public double SparseShare { get; init; } = double.NaN;

    /// <summary>Whether ridge had only the components, and not all the columns that they were taken of.</summary>
    public bool IsCut { get; init; }

    /// <summary>With other numbers of components than the analysis has.</summary>
    public PcaOutcome[] PcaOutcomes { get; init; } = [];
}

internal sealed record FoldPlan(int Folds, int Repeats)
{
    public bool IsNested { get; init; }

    /// <summary>Each fold's, where a column gives them.</summary>
    public string[]? Names { get; init; }
}

/// <summary>A task's scores on one fold, which is numbered from 0.</summary>
internal sealed record FoldScore(int Fold, int Rows, Accuracy Accuracy);

/// <summary>Each row's fold, and its predictions by the other folds.</summary>
/// <param name="Folds">Null for a row that was in none.</param>
/// <param name="Columns">One for each task; or a single one with no name, where no two tasks share a subject.</param>
internal sealed record OutOfFold(string?[] Folds, (string Task, double[] Values)[] Columns)
{
    /// <summary>The same on the lines of a file. Rows that share a line belong to different tasks.</summary>
    public OutOfFold OnLines(int[] lineOfRow, int lines)
    {
        T[] Moved<T>(T[] values, T missing)
        {
            var moved = Arrays.Filled(lines, missing);
            foreach (var (line, value) in lineOfRow.Zip(values).Where(row => !Equals(row.Second, missing)))
                moved[line] = value;
            return moved;
        }

        return new(Moved(Folds, null), [.. Columns.Select(column => (column.Task, Moved(column.Values, double.NaN)))]);
    }
}
