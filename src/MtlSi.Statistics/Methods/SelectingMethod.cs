namespace MtlSi.Statistics.Methods;

/// <summary>A method that runs the multi-task lasso, and predicts from what that selects.</summary>
internal abstract record PenalizedMethod : Method
{
    public override bool Selects => true;

    // They all predict alike from a selection, so any one can stand for them.
    public override Method Predicting() => new NaiveMethod();

    public override Selecting Selecting(SelectionSettings settings) => new(V: 0);
}

/// <summary>A method that infers on just what the lasso selects.</summary>
internal abstract record SelectingMethod : PenalizedMethod
{
    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) =>
        new SelectedFit(this, step, data, selection!);

    public abstract Interval?[] Infer(Procedure procedure, Selection selection, Question question);

    private sealed class SelectedFit(SelectingMethod method, SelectStep step, Prepared data, Selection selection)
        : Fit(data, step.Tasks)
    {
        private readonly Procedure procedure = step.On(data);
        private readonly Selecting how = step.How!;

        public override int[][] Supports => selection.Supports;

        public override Selection Selection => selection;

        public override Interval?[] Infer(Question question) => method.Infer(procedure, selection, question);

        public override TaskPredictor[] Predictors(PredictionRule rule) => how.PredictsByMle(rule)
            ? WithSlopes(Supports, new SelectiveMle(procedure.Selector, selection).Coefficients())
            : base.Predictors(rule);

        public override ConditioningEvent Condition() => ConditioningEvent.Of(procedure.Selector, selection);
    }
}

/// <summary>A method of the paper's kind, which needs only the scores X'y of Gaussian tasks.</summary>
internal abstract record ScoreMethod : SelectingMethod
{
    public override int Version => 1;

    public override bool TakesAnyFamily => false;

    public override bool UsesJackknife => false;

    public override bool MapsFullModel => false;

    public override string DescribeIntervals(IntervalWords words) =>
        $"For each selected {words.Noun} we inferred {words.Target}, at level {words.Level} and conditionally on " +
        $"the selection, with {Description}. The intervals assume Gaussian errors, and treat the noise covariance " +
        "and the penalty as fixed.";
}
