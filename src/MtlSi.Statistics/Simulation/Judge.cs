namespace MtlSi.Statistics.Simulation;

/// <summary>Sets one fit's intervals beside their targets: its plain fits with no noise.</summary>
internal sealed class Judge(Experiment experiment, Arm arm, Fit fit, TargetKind kind)
{
    private readonly Truth truth = experiment.Truth;
    private readonly Problem problem = fit.Problem;
    private Estimators? linear;
    private PlainModels? noiseless;

    public IEnumerable<Judged> All(Inferred inferred) => inferred.Targets.Zip(inferred.Coefficients, One);

    private Judged One(Target target, CoefficientResult coefficient)
    {
        var predictor = target.Terms[0].Predictor;
        var task = arm.Tasks[target.Terms[0].Task];
        var isSignal = Array.BinarySearch(truth.Signals[task], predictor) >= 0;
        if (coefficient.IsKept || !experiment.Layout.Sample.Observed[task].Family.IsLinear)
        {
            noiseless ??= new(problem, NoiselessRows(), fit.Models, kind, isCorrected: false);
            return new(coefficient, noiseless.Estimate(target), coefficient.Interval.StandardError, isSignal);
        }

        linear ??= new(problem, fit.Models, kind);
        var trueValue = linear.TrueValue(target, experiment.MeanScores(arm.InferringSet).At(arm.Tasks));
        var lengthUnit = truth.Sigmas[task] / experiment.Layout.Whole.DesignOf(task).Design.Norms[predictor];
        return new(coefficient, trueValue, lengthUnit, isSignal);
    }

    private RowData NoiselessRows()
    {
        var rows = fit.Rows!;
        TaskRows WithMean(TaskRows own, int task) =>
            own with { Response = new(own.Family, truth.Means[task].At(arm.InferringSet.DesignOf(task).Rows)) };
        return rows with { Tasks = [.. rows.Tasks.Zip(arm.Tasks, WithMean)] };
    }
}
