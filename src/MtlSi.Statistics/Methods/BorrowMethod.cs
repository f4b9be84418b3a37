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

    public override Method Under(FitSettings settings) => new BorrowMethod(settings.Inference.Level);

    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) =>
        new BorrowFit(data, step.Tasks, Level, Predicting().Fit(step, data, selection));

    public override string DescribeIntervals(IntervalWords words) =>
        $"For each selected {words.Noun} we inferred {words.Target}, at level {words.Level}, by inverting Student’s " +
        "t truncated at its threshold, so that the interval allows for the selection and excludes the null value " +
        "exactly for a discovery. " +
        (words.HasKept ? "A kept predictor has the plain interval of that model. " : "") +
        "The bound on the false discovery rate is supported by simulation, and not proved.";

    private sealed class BorrowFit : Fit
    {
        private readonly Fit lasso;
        private readonly string[] names;
        private readonly IndependentColumns[] columns;
        private readonly BorrowInference inference;

        public BorrowFit(Prepared data, int[] tasks, double level, Fit lasso) : base(data, tasks)
        {
            this.lasso = lasso;
            names = data.Names;
            var ofDesign = Problem.Tasks.DistinctBy(task => task.Design).ToDictionary(task => task.Design, ColumnsOf);
            columns = Array.ConvertAll(Problem.Tasks, task => ofDesign[task.Design]);
            Models = Array.ConvertAll(columns, own => own.Columns);
            inference = new(Problem, Rows!, Models, level);
        }

        public override int[][] Supports => field ??= inference.Supports;

        public override int[][] Models { get; }

        public override Selection? Selection => lasso.Selection;

        public override int[][] InContrasts() => WithKept(Models);

        public override Interval?[] Infer(Question question) => inference.Infer(question.Targets);

        public override TaskPredictor[] Predictors(PredictionRule rule) => lasso.Predictors(rule);

        public override IEnumerable<Notice> Cautions(TargetKind kind) =>
            Combinations.Notices(columns, [.. Problem.Tasks.Select(task => task.Name)], names);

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
