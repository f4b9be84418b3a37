namespace MtlSi.Statistics;

/// <summary>One selection of one replication, which is made and tuned at most once.</summary>
internal sealed class Arm(Prepared data, TrainingSet inferringSet, SelectStep step)
{
    private readonly double[] penalties = step.Penalties(data);
    private SelectionPath? path;
    private int? chosen;

    public Prepared Data => data;

    public TrainingSet InferringSet => inferringSet;

    public int[] Tasks => step.Tasks;

    public Procedure Procedure { get; } = step.On(data);

    public SelectionPath SelectAll() => path ??= step.Run(data);

    public Selection Select(int penalty) => path?.Selections[penalty] ?? Procedure.Select(penalties[penalty]);

    public bool HasAdmissiblePenalty() => SelectAll().Selections.Any(selection => selection.Inadmissible is null);

    public int Tune(TuneSettings settings) =>
        chosen ??= penalties.Length == 1 ? 0 : TuneStep.Run(data, SelectAll(), settings).Chosen;

    public IEnumerable<Score> Validate(TaskPredictor[] predictors) =>
        TuneStep.Scores(data.Validation.At(Tasks), predictors);
}
