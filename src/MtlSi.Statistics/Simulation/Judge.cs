namespace MtlSi.Statistics.Simulation;

/// <summary>Sets one fit's intervals beside their own targets, its plain fits with no noise, and the truth.</summary>
internal sealed class Judge(Experiment experiment, Arm arm, Fit fit, TargetKind kind)
{
    private readonly Truth truth = experiment.Truth;
    private readonly Problem problem = fit.Problem;
    private readonly HashSet<int> inWideTerms =
        [.. experiment.Layout.Sample.Terms.Where(term => term.Columns.Length > 1).SelectMany(term => term.Columns)];

    private Estimators? linear;
    private PlainModels? noiseless;

    public IEnumerable<Judged> All(Inferred inferred) => inferred.Targets.Zip(inferred.Coefficients, One);

    private Judged One(Target target, CoefficientResult coefficient)
    {
        var predictor = target.Terms[0].Predictor;
        var task = arm.Tasks[target.Terms[0].Task];
        var trueValue = truth.Coefficients[task][predictor];
        var isSignal = truth.IsDense ? trueValue * coefficient.Interval.PlainEstimate > 0 : trueValue != 0;
        var (own, lengthUnit) = OwnTarget(target, coefficient, task);
        return new(coefficient, own, lengthUnit, isSignal)
        {
            TrueValue = trueValue,
            IsOfWideTerm = inWideTerms.Contains(predictor),
        };
    }

    private (double Value, double LengthUnit) OwnTarget(Target target, CoefficientResult coefficient, int task)
    {
        if (coefficient.IsKept || !experiment.Layout.Sample.Observed[task].Family.IsLinear)
        {
            noiseless ??= new(problem, NoiselessRows(), fit.Models, kind, isCorrected: false);
            return (noiseless.Estimate(target), coefficient.Interval.StandardError);
        }

        linear ??= new(problem, fit.Models, kind);
        var value = linear.TrueValue(target, experiment.MeanScores(arm.InferringSet).At(arm.Tasks));
        var norm = experiment.Layout.Whole.DesignOf(task).Design.Norms[target.Terms[0].Predictor];
        return (value, truth.Sigmas[task] / norm);
    }

    private RowData NoiselessRows()
    {
        var rows = fit.Rows!;
        TaskRows WithMean(TaskRows own, int task) =>
            own with { Response = truth.Laws[task].Noiseless.At(arm.InferringSet.DesignOf(task).Rows) };
        return rows with { Tasks = [.. rows.Tasks.Zip(arm.Tasks, WithMean)] };
    }
}
