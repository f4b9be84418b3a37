namespace MtlSi.Statistics.Methods;

/// <summary>The joint selection with no added noise, and intervals that condition on little of it.</summary>
internal sealed record DirectMethod : PenalizedMethod
{
    public override string Name => "direct";

    public override string Description =>
        "intervals that invert a truncated Student’s t pivot, conditioning only on whether the predictor and its " +
        $"close correlates were selected, after {Reference.MinimalConditioning}";

    public override bool SearchesLine => true;

    public override ErrorModel UsualErrors => ErrorModel.Robust;

    public override string DescribeIntervals(IntervalWords words)
    {
        var (how, kept, cause) = words.Kind == TargetKind.Full
            ? ("intervals that invert a truncated Student’s t pivot, conditioning only on the selection of that " +
                $"predictor, after {Reference.MinimalConditioning}",
                "A kept predictor has the plain interval of that model. ",
                "their standard errors are taken to follow Student’s t after the selection")
            : (Description,
                "A kept predictor’s interval conditions on the selection of its close correlates alone. ",
                "they condition on part of the selection, and their standard errors are estimated");
        return $"For each selected {words.Noun} we inferred {words.Target}, at level {words.Level}, with {how}. " +
            (words.HasKept ? kept : "") +
            "The correction for selection was bounded: each interval holds the plain estimate, reaches at most " +
            $"{words.Slack} standard errors (the penalty plus one) beyond the plain interval, and is significant " +
            $"only where that is. The intervals are approximate, since {cause}.";
    }

    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) =>
        new DirectFit(step, data, Predicting().Fit(step, data, selection));

    private sealed class DirectFit(SelectStep step, Prepared data, Fit lasso) : Fit(data, step.Tasks)
    {
        private readonly Procedure procedure = step.On(data);
        private readonly SelectionSettings settings = step.Settings;
        private readonly string[] names = data.Names;

        public override int[][] Supports => Fitted.Supports;

        public override int[][] Models => Fitted.Models;

        public override Selection Selection => lasso.Selection!;

        private FittedModels Fitted => field ??= new(Rows!, Selection.Supports, settings);

        public override Interval?[] Infer(Question question) =>
            new DirectInference(procedure, Selection) { Fitted = Fitted }.Infer(question);

        public override TaskPredictor[] Predictors(PredictionRule rule) => lasso.Predictors(rule);

        public override ConditioningEvent? Condition() => lasso.Condition();

        public override IEnumerable<Notice> Cautions(TargetKind kind) =>
        [
            .. new PlainNotices(Problem, Rows!, Supports, kind).OfWatching(),
            .. kind == TargetKind.Selected ? KeptConfounding.Notices(Rows!, Models) : [],
            .. kind == TargetKind.Selected ? Incomplete() : [],
        ];

        private IEnumerable<Notice> Incomplete()
        {
            var tasks = new TaskNames([.. Problem.Tasks.Select(task => task.Name)]);
            if (tasks.Where(k => Fitted.LeftOut[k] is [_, ..]) is not { } concerned)
                yield break;
            var missing = Fitted.LeftOut.SelectMany(own => own).Distinct().Select(predictor => names[predictor]);
            yield return Notice.Warning("model-incomplete",
                $"The model of {concerned} lacks {Wording.Quoted(missing, 5)}, which belong to a selected term or " +
                "confound a kept one, but are collinear with the rest or too many for the rows. A level is then " +
                "not set against its reference alone. Merge rare levels, or raise selection.penalty.");
        }
    }
}
