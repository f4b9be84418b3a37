namespace MtlSi.Pipeline.Studies;

/// <summary>
/// What one setting's replications start from. It is stored small; its designs and Gram matrices are built by the
/// first block that needs them and shared by all blocks in that process.
/// </summary>
/// <typeparam name="TData">What it needs of earlier stages.</typeparam>
internal abstract class Scenario<TData>
{
    [NonSerialized]
    private Experiment? experiment;

    [NonSerialized]
    private object? opening;

    /// <summary>What <c>auto</c> is to take in every replication; null lets each decide.</summary>
    public MethodChoice? Choice { get; init; }

    /// <summary>Whether each replication has its own weights, and so its own designs.</summary>
    public virtual bool DrawsWeights => false;

    public Experiment Open(TData data, string specFolder) =>
        LazyInitializer.EnsureInitialized(ref experiment, ref opening, () => Build(data, specFolder));

    /// <summary>Each task's responses on every row. They depend on the replication's number alone.</summary>
    public abstract Response[] Responses(Experiment opened, int replication);

    /// <summary>The experiment with any weights of a replication.</summary>
    public virtual Experiment Weighted(Experiment opened, int replication) => opened;

    /// <summary>The seed of a replication's randomization.</summary>
    public abstract long DrawSeed(int replication);

    protected abstract Experiment Build(TData data, string specFolder);
}
