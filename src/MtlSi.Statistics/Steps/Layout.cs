using System.Collections.Concurrent;

namespace MtlSi.Statistics.Steps;

/// <summary>
/// A sample with its split, and the designs on its training rows. It depends on no response's value, so one layout
/// serves all the replications of a simulation, from any number of threads.
/// </summary>
/// <param name="sample">The data.</param>
/// <param name="split">Its parts.</param>
/// <param name="divide">Divides the training rows for data splitting, given the share that selects.</param>
internal sealed class Layout(Sample sample, RowSplit split, Func<double, DividedRows> divide)
{
    private readonly ConcurrentDictionary<double, Lazy<DividedSets>> divided = new();

    public Layout(Sample sample, RowSplit split, RowUnits units, long seed)
        : this(sample, split, share => SplitStep.Divide(units, split.Train, share, seed))
    {
    }

    public Sample Sample => sample;

    public RowSplit Split => split;

    public TrainingSet Whole => LazyWhole.Value;

    /// <summary>The training rows of the smallest task.</summary>
    public int SmallestTask { get; } =
        Arrays.Indices(sample.Tasks.Length).Min(k => sample.RowsOf(k, split.Train).Length);

    private Lazy<TrainingSet> LazyWhole { get; init; } = new(() => new(sample, split.Train));

    /// <summary>With the same <see cref="Whole"/>, which no seed moves.</summary>
    public Layout WithSeed(RowUnits units, long seed) => new(sample, split, units, seed) { LazyWhole = LazyWhole };

    public DividedSets Divided(Division division) =>
        divided.GetOrAdd(division.Share, _ => new(() => Divide(division))).Value;

    private DividedSets Divide(Division division)
    {
        var rows = divide(division.Share);
        var selecting = division.OnPart(Division.Selects, () => new TrainingSet(sample, rows.Selecting));
        var inferring = division.OnPart(Division.Infers, () => new TrainingSet(sample, rows.Inferring));
        return new(rows, selecting, inferring);
    }
}

internal sealed record DividedSets(DividedRows Rows, TrainingSet Selecting, TrainingSet Inferring);

/// <summary>Data splitting: the share of the training subjects that select, and its name in messages.</summary>
internal sealed record Division(double Share, string Label)
{
    public const string Selects = "selects";
    public const string Infers = "infers";

    public T OnPart<T>(string role, Func<T> work) =>
        InputException.Blaming("compare", work, $"on the rows with which {Label} {role}, ");
}
