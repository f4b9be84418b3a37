namespace MtlSi.Statistics.Methods;

/// <summary>
/// Selects on the statistics of the model with all predictors, with weights that the tasks lend each other, and
/// conditions on that. The multi-task lasso only makes its predictions.
/// </summary>
/// <param name="Level">The confidence level, on which the selection depends.</param>
internal sealed record BorrowMethod(double Level = 0.95) : PenalizedMethod
{
    private const double LeastFreeShare = 0.25;

    public override string Name => "borrow";

    public override string Description =>
        "intervals in the model with all predictors, conditional on a selection whose thresholds borrow strength " +
        "across tasks";

    public override int Version => 3;

    public override bool SelectsInFullModel => true;

    public override ErrorModel UsualErrors => ErrorModel.Robust;

    public override Method Predicting() => new BorrowMethod();

    public override Method Under(FitSettings settings) => new BorrowMethod(settings.Inference.Level);

    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) =>
        new BorrowFit(data, step.Tasks, Level, selection!);

    public override string DescribeIntervals(IntervalWords words) =>
        $"For each selected {words.Noun} we inferred {words.Target}, at level {words.Level}, by inverting Student’s " +
        "t truncated at its threshold, so that the interval allows for the selection and excludes the null value " +
        "exactly for a discovery. " +
        (words.HasKept ? "A kept predictor has the plain interval of that model. " : "") +
        "The bound on the false discovery rate is supported by simulation, and not proved.";

    // It fits nothing until it is asked, since tuning and cross-validation need only its predictions.
    private sealed class BorrowFit(Prepared data, int[] tasks, double level, Selection lasso) : Fit(data, tasks)
    {
        private readonly string[] names = data.Names;

        public override int[][] Supports => field ??= Inference.Supports;

        public override int[][] Models => field ??= Array.ConvertAll(Columns, own => own.Columns);

        public override Selection Selection => lasso;

        public override string? Inadmissible => lasso.WasAbandoned ? lasso.Inadmissible : null;

        private IndependentColumns[] Columns => field ??= OfEachDesign();

        private BorrowInference Inference => field ??= new(Problem, Rows!, Models, level);

        public override int[][] InContrasts() => WithKept(Models);

        public override Interval?[] Infer(Question question) => Inference.Infer(question.Targets);

        // The lasso may take a total with all its parts, of which any independent set predicts the same.
        public override TaskPredictor[] Predictors(PredictionRule rule) => ByLeastSquares(
            [.. lasso.Supports.Select((support, k) => IndependentColumns.Among(Problem.DesignOf(k), support).Columns)]);

        public override IEnumerable<Notice> Cautions(TargetKind kind) =>
            Combinations.Notices(Columns, [.. Problem.Tasks.Select(task => task.Name)], names);

        private IndependentColumns[] OfEachDesign()
        {
            var ofDesign = Problem.Tasks.DistinctBy(task => task.Design).ToDictionary(task => task.Design, ColumnsOf);
            return Array.ConvertAll(Problem.Tasks, task => ofDesign[task.Design]);
        }

        private IndependentColumns ColumnsOf(TaskData task)
        {
            var design = Problem.Designs[task.Design];
            var own = design.Usable.Length <= design.Freedom ? IndependentColumns.Of(design) : null;
            if (own is null || design.Freedom - own.Columns.Length < LeastFreeShare * design.Rows)
            {
                throw Unfit("borrow fits all predictors and needs a quarter of the rows left free, but task " +
                    $"'{task.Name}' has {design.Usable.Length:N0} on {Wording.Count(design.Rows, "training row")}");
            }

            return own.LeftOut is [] || design.TryInvert(own.Columns) is not null
                ? own
                : throw Unfit($"borrow fits all predictors, and those of task '{task.Name}' are too nearly collinear");
        }

        private static InputException Unfit(string reason) =>
            new($"{reason}; set preprocess.pca, or use the method direct") { Key = "inference.method" };
    }
}
