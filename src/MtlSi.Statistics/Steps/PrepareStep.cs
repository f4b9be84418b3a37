namespace MtlSi.Statistics.Steps;

/// <summary>What a method needs of the data.</summary>
/// <param name="Noise">The model of the errors.</param>
/// <param name="KeepsRows">Whether it needs the rows themselves.</param>
/// <param name="UsesJackknife">Whether it makes its own robust errors, and so needs no sandwich.</param>
/// <param name="Division">Set if other rows infer than select.</param>
internal sealed record Preparation(NoiseSettings Noise, bool KeepsRows, bool UsesJackknife, Division? Division = null)
{
    public ErrorModel Errors => Noise.Errors!.Value;
}

/// <summary>The standardized data: all that the later steps read.</summary>
/// <param name="Problem">What selects.</param>
/// <param name="FreshRows">What infers, under data splitting.</param>
/// <param name="Names">The predictors.</param>
/// <param name="Sizes">n, p and K.</param>
/// <param name="Validation">By task.</param>
/// <param name="Test">By task.</param>
internal sealed record Prepared(
    Problem Problem, Problem? FreshRows, string[] Names, Sizes Sizes, ScoredRows[] Validation, HeldOutRows[] Test)
{
    /// <summary>What keys the predictors' draws, if not their names in any letter case.</summary>
    public string[]? DrawKeys { get; init; }

    /// <summary>For the methods that fit models to the rows.</summary>
    public RowData? Rows { get; init; }

    /// <summary>Whether no interval is formed, so that no rows need be left to measure the noise.</summary>
    public bool OnlyPredicts { get; init; }

    /// <summary>The predictors, then the kept ones where those get intervals: the names of a target's terms.</summary>
    public string[] TermNames() => [.. Names, .. Rows?.KeptNames ?? []];

    public string[] TaskNames() => Array.ConvertAll(Problem.Tasks, task => task.Name);
}

/// <summary>
/// The second step: adjusts for the covariates, scales to unit columns and unit noise, and estimates how the errors
/// are related. Under data splitting it does so on each part apart, so that the parts stay independent.
/// </summary>
internal sealed class PrepareStep
{
    private readonly Layout layout;
    private readonly Division? division;
    private readonly TrainingSet selectingSet;
    private readonly FittedResponses selectingFit;

    /// <param name="layout">The rows.</param>
    /// <param name="responses">The sample's, or others that are missing in the same places.</param>
    /// <param name="preparation">What the method needs.</param>
    /// <param name="batch">Which holds the responses, if any does.</param>
    public PrepareStep(Layout layout, Response[] responses, Preparation preparation, ResponseBatch? batch = null)
    {
        this.layout = layout;
        division = preparation.Division;
        RequireFit(layout.Sample, preparation);

        var sigma = preparation.Noise.KnownSigma(layout.Sample.Tasks);
        FittedResponses FitOn(TrainingSet set) =>
            new(set, responses, sigma, preparation.Errors, preparation.UsesJackknife, batch);
        if (division is null)
        {
            Set = selectingSet = InputException.Blaming("tasks", () => layout.Whole);
            Fit = selectingFit = InputException.Blaming("tasks", () => FitOn(Set));
        }
        else
        {
            (_, selectingSet, Set) = layout.Divided(division);
            selectingFit = division.OnPart(Division.Selects, () => FitOn(selectingSet));
            Fit = division.OnPart(Division.Infers, () => FitOn(Set));
        }

        var problem = selectingFit.Problem;
        var selectable = problem.UsableCount;
        var hasValidationRows = layout.Split.Validation.Length > 0;
        Prepared = new(
            problem,
            FreshRows: division is null ? null : Fit.Problem,
            layout.Sample.Names,
            new Sizes(layout.SmallestTask, selectable, problem.Tasks.Length) { HasValidationRows = hasValidationRows },
            Fit.HoldOut(layout.Split.Validation),
            Fit.HoldOut(layout.Split.Test))
        {
            DrawKeys = layout.Sample.DrawKeys,
            Rows = preparation.KeepsRows ? InputException.Blaming("tasks", Fit.Rows) : null,
        };
    }

    public Prepared Prepared { get; }

    /// <summary>The rows that infer.</summary>
    public TrainingSet Set { get; }

    public FittedResponses Fit { get; }

    /// <summary>What the user must be told. It examines the residuals, which a simulation need not.</summary>
    public Notice[] Notices()
    {
        if (division is null)
            return InputException.Blaming("tasks", () => NoticesOf(Set, Fit));
        return
        [
            .. NoticesOfPart(division, Division.Selects, selectingSet, selectingFit),
            .. NoticesOfPart(division, Division.Infers, Set, Fit),
        ];
    }

    /// <summary>Warns of tasks that have none of the validation rows, or none of the test rows.</summary>
    public IEnumerable<Notice> UnscoredTasks() =>
        [.. Unscored("validation", layout.Split.Validation), .. Unscored("test", layout.Split.Test)];

    private static void RequireFit(Sample sample, Preparation preparation)
    {
        if (sample.Features.Columns == 0)
        {
            throw new InputException("no predictor varies on the training rows; name columns that do")
            {
                Key = "predictors",
            };
        }

        if (sample.Weights is not null && preparation is not { KeepsRows: true, Errors: ErrorModel.Robust })
        {
            throw new InputException("weights need robust errors, and the method borrow, direct or ols")
            {
                Key = "weights",
            };
        }

        var task = Array.FindIndex(sample.Observed, response => !response.Family.IsLinear);
        if (task >= 0 && !preparation.KeepsRows)
        {
            throw new InputException(
                $"task '{sample.Tasks[task]}' is {sample.Observed[task].Family.Name}, which only the methods borrow, " +
                "direct and ols can fit; use those alone, or give the task family: gaussian to treat it as a " +
                "measurement")
            { Key = $"tasks.{task}" };
        }
    }

    private IEnumerable<Notice> Unscored(string part, int[] rows)
    {
        var sample = layout.Sample;
        string[] tasks = [.. sample.Tasks.Where((_, k) => sample.RowsOf(k, rows).Length == 0)];
        if (rows.Length > 0 && tasks.Length > 0)
        {
            yield return Notice.Warning("task-unscored",
                $"No {part} row has a response for {Wording.Quoted(tasks)}, so the {part} scores leave that out.");
        }
    }

    private IEnumerable<Notice> NoticesOfPart(Division parts, string role, TrainingSet set, FittedResponses fit) =>
        parts.OnPart(role, () => NoticesOf(set, fit))
            .Select(notice => notice with { Message = $"Where {parts.Label} {role}: {notice.Message}" });

    private Notice[] NoticesOf(TrainingSet set, FittedResponses fit)
    {
        var columns = new ColumnNotices(set);
        int[] heldOut = [.. layout.Split.Validation, .. layout.Split.Test];
        return
        [
            .. columns.LeftOut(), .. WeightNotices.Of(set), .. new NoiseNotices(set, fit).All(),
            .. columns.UnseenLevels(heldOut),
        ];
    }
}
