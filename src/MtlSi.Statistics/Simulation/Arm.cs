namespace MtlSi.Statistics.Simulation;

/// <summary>One selection of one replication, which is made and tuned at most once.</summary>
internal sealed class Arm(Prepared data, TrainingSet inferringSet, SelectStep step)
{
    private readonly double[] penalties = step.Penalties(data);
    private SelectionPath? path;
    private int? chosen;

    public Prepared Data => data;

    public TrainingSet InferringSet => inferringSet;

    public int[] Tasks => step.Tasks;

    public int PenaltyCount => penalties.Length;

    public SelectionPath SelectAll() => path ??= step.Run(data);

    /// <summary>Null where the penalty is inadmissible.</summary>
    public Fit? FitAt(Method method, int penalty)
    {
        var selection = path?.Selections.ElementAtOrDefault(penalty) ?? step.Select(data, penalties[penalty]);
        return method.Fit(step, data, selection) is { Inadmissible: null } fit ? fit : null;
    }

    public bool PredictsByMle(PredictionRule rule) => step.How?.PredictsByMle(rule) == true;

    public bool HasAdmissiblePenalty(Method method) =>
        step.How is null || method.Fits(SelectAll(), data).Any(fit => fit.Inadmissible is null);

    public int Tune(Method method, TuneSettings settings) => chosen ??= penalties.Length == 1
        ? 0
        : TuneStep.Run(data.Validation.At(Tasks), method.Fits(SelectAll(), data), settings).Chosen;

    public IEnumerable<Score> Validate(TaskPredictor[] predictors) =>
        TuneStep.Scores(data.Validation.At(Tasks), predictors);
}
