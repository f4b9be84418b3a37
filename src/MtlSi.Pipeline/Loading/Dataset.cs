using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// What the load stage gives: one stack of rows, joined and filtered, with no missing predictor or covariate
/// unless they are to be imputed. Rows with ids are sorted by id, so that the order of a file changes nothing.
/// </summary>
internal sealed record Dataset
{
    /// <summary>The value of <c>split.column</c> for a row that is to be left out.</summary>
    public const string DroppedPart = "dropped";

    /// <summary>Its other values, in the order of the split's parts.</summary>
    public static readonly string[] PartNames = ["train", "validation", "test"];

    /// <summary>
    /// The subject of each row, by its id, or else by a name made of its position. A subject has at most one row in a
    /// task.
    /// </summary>
    public required string[] Subjects { get; init; }

    /// <summary>
    /// The name of the id column, for files that list subjects; null where rows are matched by position.
    /// </summary>
    public required string? IdColumn { get; init; }

    /// <summary>
    /// Where there are no ids: each row's place among all rows of the files, from 0. Unjoined sources follow one
    /// another.
    /// </summary>
    public int[]? Positions { get; init; }

    /// <summary>
    /// The rows of the files, dropped ones included: the length of a <c>split.column</c> source that is matched by
    /// position.
    /// </summary>
    public int PositionCount { get; init; }

    public required TaskResponse[] Tasks { get; init; }

    /// <summary>The names of the numeric predictors, whose values <see cref="Predictors"/> opens.</summary>
    public required string[] PredictorNames { get; init; }

    public required PredictorStore Predictors { get; init; }

    /// <summary>
    /// Text predictors. They become indicators later, since the reference level depends on the training rows.
    /// </summary>
    public required Variable[] TextPredictors { get; init; }

    public required Variable[] Covariates { get; init; }

    /// <summary>The splines and interactions. They are built later, since they depend on the training rows.</summary>
    public TermRecipe[] Recipes { get; init; } = [];

    /// <summary>Once they are: their columns, which end the numeric predictors and the covariates.</summary>
    public TermColumns[] Built { get; init; } = [];

    /// <summary>The data before that.</summary>
    public Dataset? Unbuilt { get; init; }

    /// <summary>Each row's value of <c>split.group_by</c>.</summary>
    public string[]? SplitGroups { get; init; }

    /// <summary>Each row's value of <c>split.column</c>: train, validation or test.</summary>
    public string[]? GivenParts { get; init; }

    /// <summary>Each row's value of <c>noise.cluster</c>.</summary>
    public string[]? Clusters { get; init; }

    /// <summary>Each row's value of the column that <c>evaluate.folds</c> names.</summary>
    public string[]? Folds { get; init; }

    /// <summary>Each row's value of <c>weights</c>, above 0.</summary>
    public double[]? Weights { get; init; }

    /// <summary>
    /// Numbers the sets of rows that share no task: those of each value of <c>by</c>, or of each choice of sources.
    /// </summary>
    public int[] Populations { get; init; } = [];

    /// <summary>The columns whose gaps are filled, the most first.</summary>
    public ImputedColumn[] Imputed { get; init; } = [];

    /// <summary>The terms and responses whose columns a pattern found.</summary>
    public Scale[] Scales { get; init; } = [];

    /// <summary>The labels that the data's own files give to columns.</summary>
    public LabelSpec[] Labels { get; init; } = [];

    /// <summary>The connectomes among the predictors.</summary>
    public required ConnectomeLayout[] Connectomes { get; init; }

    /// <summary>The rows left after each step of loading, in order.</summary>
    public required RowCount[] RowCounts { get; init; }

    public required Notice[] Notices { get; init; }

    /// <summary>Those of the rows that one of the tasks has; all of them for null.</summary>
    public int[] RowsOf(string[]? tasks, int[] rows)
    {
        var own = Array.FindAll(Tasks, task => tasks?.Contains(task.Name) == true);
        return tasks is null ? rows : Array.FindAll(rows, row => own.Any(task => !double.IsNaN(task.Values[row])));
    }
}

/// <summary>A task's response on every row of the stack; NaN marks a row that is not the task's.</summary>
internal sealed record TaskResponse(string Name, double[] Values)
{
    public ResponseKind Kind { get; init; } = new(ResponseFamily.Gaussian);

    public Companions Companions { get; init; } = Companions.None;

    public Response ToResponse() => Companions.ResponseOf(Kind.Family, Values);

    public TaskResponse Pick(int[] rows) =>
        this with { Values = RowSet.Pick(Values, rows), Companions = Companions.Pick(rows) };
}

/// <summary>A task's family, and for one with an event the values that were read as 1 and 0.</summary>
internal sealed record ResponseKind(ResponseFamily Family, EventCoding? Coding = null)
{
    /// <summary>Those of an ordinal response, from the lowest up.</summary>
    public OrderedLevel[] Levels { get; init; } = [];
}

/// <summary>A level as it is written, and the number that stands for it.</summary>
internal sealed record OrderedLevel(string Name, double Value);

/// <summary>A column with one value for each row: numbers, or else the levels of a factor.</summary>
internal sealed record Variable(string Name, double[]? Numbers, string[]? Levels)
{
    /// <summary>The level that the spec, or else the file, sets the others against.</summary>
    public string? Reference { get; init; }

    /// <summary>Whether this covariate is a term of <c>keep</c>.</summary>
    public bool IsKept { get; init; }

    /// <summary>Set for a covariate of these tasks alone.</summary>
    public string[]? Tasks { get; init; }

    /// <summary>What the spec calls it: for a built column, its spline or interaction.</summary>
    public string Term { get => field ?? Name; init; }
}

/// <summary>
/// A term or a response, by its text, and the columns that its patterns found. New data must have the same.
/// </summary>
internal sealed record Scale(string Term, string[] Items);

/// <summary>
/// Edge e is predictor <c>Predictor[e]</c> and joins regions <c>RegionA[e] &lt; RegionB[e]</c>. Edges are in numpy-triu
/// order.
/// </summary>
internal sealed record ConnectomeLayout(
    string Source, string[] Regions, string[]? Networks, int[] Predictor, int[] RegionA, int[] RegionB)
{
    public bool IsFisherZ { get; init; }

    public double[][]? Coordinates { get; init; }
}

internal sealed record RowCount(string Step, int Kept, int Dropped);
