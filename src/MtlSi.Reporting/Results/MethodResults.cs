namespace MtlSi.Reporting.Results;

/// <summary>What one method selected and inferred.</summary>
internal sealed record MethodResults
{
    public required Method Method { get; init; }

    public required bool IsMain { get; init; }

    public string Label => Method.Label;

    public bool IsValid => Method.IsValid;

    /// <summary>One path, or one for each group under <c>grouped</c>. A fixed penalty is a path of one point.</summary>
    public required TuningPath[] Tuning { get; init; }

    /// <summary>By task: the kept predictors, and then the selected ones in their order.</summary>
    public required CoefficientResult[] Coefficients { get; init; }

    public ContrastResult[] Contrasts { get; init; } = [];

    /// <summary>Whether any limit came from the approximate search for many tasks.</summary>
    public bool UsedManyTaskSearch() => Coefficients.Any(one => one.Interval.UsedManyTaskSearch)
        || Contrasts.Any(one => one.Interval?.UsedManyTaskSearch == true);

    /// <summary>On the test rows, or for the main method by cross-validation; empty with neither.</summary>
    public TestResult[] Test { get; init; } = [];
}

/// <summary>
/// A grid of penalties and the one chosen. <paramref name="Group"/> is null except under <c>grouped</c>.
/// </summary>
internal sealed record TuningPath(string? Group, double Chosen, TuningPoint[] Points);

/// <summary>
/// One penalty. The scores are means over tasks, and NaN without validation rows or where the penalty is inadmissible.
/// </summary>
internal sealed record TuningPoint(
    double Penalty, int? Selected, double ValidationMse, double ValidationR, bool IsAdmissible);

/// <summary>A contrast. One that is not estimable has no interval, and <paramref name="Reason"/> says why.</summary>
internal sealed record ContrastResult(string Name, string Expression, Interval? Interval, string? Reason = null)
{
    public WeightedCoefficient[] Terms { get; init; } = [];
}

/// <summary>
/// A task's scores on held-out rows, with the responses and their predictions. Those of a Gaussian task are adjusted
/// for the covariates. Under cross-validation they are those of the first repeat.
/// </summary>
internal sealed record TestResult(string Task, Accuracy Accuracy, double[] Observed, double[] Predicted)
{
    /// <summary>Those of other models on the same rows: the blend's parts, and the covariates alone.</summary>
    public (PredictorKind Kind, Accuracy Accuracy)[] Others { get; init; } = [];

    /// <summary>Where a column gives the folds.</summary>
    public FoldScore[] ByFold { get; init; } = [];

    /// <summary>The r of the method's own fit, where another model predicts; else that of the one that does.</summary>
    public double OwnR => Array.Find(Others, other => other.Kind == PredictorKind.Selected).Accuracy?.R.Value ?? R;

    public double Mse => Accuracy.Mse.Value;

    public double R => Accuracy.R.Value;

    /// <summary>
    /// The pairs in order of the response, so that they cannot be lined up with the subjects of rows.csv.
    /// </summary>
    public (double[] Observed, double[] Predicted) ByObserved()
    {
        var order = Enumerable.Range(0, Observed.Length).ToArray();
        Array.Sort(order, (a, b) => Observed[a] != Observed[b]
            ? Observed[a].CompareTo(Observed[b])
            : Predicted[a].CompareTo(Predicted[b]));
        return (Array.ConvertAll(order, row => Observed[row]), Array.ConvertAll(order, row => Predicted[row]));
    }
}
