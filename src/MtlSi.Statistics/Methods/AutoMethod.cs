namespace MtlSi.Statistics.Methods;

/// <summary>The method that <c>auto</c> takes, and why, as a clause to follow "since".</summary>
internal sealed record MethodChoice(Method Method, string Reason);

/// <summary>Takes borrow where the rows can carry every predictor, and else direct. It looks at no effect.</summary>
/// <param name="Level">The confidence level.</param>
internal sealed record AutoMethod(double Level = 0.95) : PenalizedMethod
{
    private const int RowsForColumn = 2;
    private const int AmpleRowsForPredictor = 10;
    private const double MostInflation = 2;

    public override string Name => "auto";

    public override string Description => "borrow where the rows can carry every predictor, and otherwise direct";

    public override int Version => 3;

    public override bool SearchesLine => true;

    public override ErrorModel UsualErrors => ErrorModel.Robust;

    /// <summary>Set where the settings ask for what only direct gives.</summary>
    public MethodChoice? Settled { get; init; }

    public override Method Predicting() => new AutoMethod { Settled = Settled };

    public override Method Under(FitSettings settings)
    {
        var reason = settings.Inference switch
        {
            { Target: TargetKind.Selected } => "inference.target is selected",
            { Adjust: not Adjustment.Fdr and var adjust } => $"inference.adjust is {Words.Of(adjust)}",
            _ => settings.Selection.Penalty.Count > 1 ? "selection.penalty is a grid" : null,
        };
        return new AutoMethod(settings.Inference.Level) { Settled = reason is null ? null : Direct(reason) };
    }

    public override Method On(Prepared data) => Choose(data).Method;

    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) =>
        On(data).Fit(step, data, selection);

    public MethodChoice Choose(Prepared data, bool hasComponents = false)
    {
        if (Settled is not null)
            return Settled;
        var tasks = data.Rows!.Tasks;
        var noun = hasComponents ? "component" : "predictor";
        if (tasks.Select(task => Shortage(task, noun)).OfType<string>().FirstOrDefault() is { } shortage)
            return Direct(shortage);

        var designs = tasks.DistinctBy(task => task.Design).ToList();
        var count = designs.Max(task => task.Design.Design.Usable.Length);
        var all = count == 1 ? $"the one {noun}" : $"all {count:N0} {noun}s";
        if (designs.All(task => task.Design.Design.Rows >= AmpleRowsForPredictor * task.Design.Design.Usable.Length))
            return new(new BorrowMethod(Level), $"every task has ample rows for a model with {all}");

        var (worst, inflation) = designs.Select(task => (task.Name, Median: MedianInflation(task.Design.Design)))
            .MaxBy(task => task.Median);
        var size = double.IsFinite(inflation) ? $"{inflation:N1}" : "infinite";
        return inflation <= MostInflation
            ? new(new BorrowMethod(Level), $"every task has enough rows for {all}, which overlap little")
            : Direct(
                $"the {count:N0} {noun}s are too alike for the rows of task '{worst}' to tell apart (their median " +
                $"variance inflation is {size}, above {MostInflation})");
    }

    private static MethodChoice Direct(string reason) => new(new DirectMethod(), reason);

    /// <summary>
    /// Why a task has too few rows or events for the model with all predictors; null if it has enough.
    /// </summary>
    public static string? Shortage(TaskRows task, string noun)
    {
        var design = task.Design.Design;
        var columns = task.Design.Basis.Columns + design.Usable.Length;
        var events = task.Family.EventRows(task.Response);
        var (has, needs) = design.Rows < RowsForColumn * columns
            ? (Wording.Count(design.Rows, "row"), RowsForColumn * columns)
            : (events < columns ? Wording.Count((long)events, "event") : null, columns);
        return has is null
            ? null
            : $"task '{task.Name}' has {has}, and a model with all {noun}s would need {needs:N0}";
    }

    // A column that is made of others has an infinite inflation.
    private static double MedianInflation(Design design)
    {
        var inverse = design.TryInvert(design.Usable) ?? design.TryInvert(IndependentColumns.Of(design).Columns);
        var inflations = Arrays.Filled(Math.Max(1, design.Usable.Length), double.PositiveInfinity);
        for (var j = 0; j < inverse?.Rows; j++)
            inflations[j] = inverse[j, j];
        Array.Sort(inflations);
        return (inflations[(inflations.Length - 1) / 2] + inflations[inflations.Length / 2]) / 2;
    }
}
