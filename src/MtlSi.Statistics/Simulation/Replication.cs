namespace MtlSi.Statistics.Simulation;

/// <summary>A method in a simulation, with the sets of tasks that it fits apart: all in one, or the groups.</summary>
internal sealed record Contender(Method Method, int[][] TaskSets);

/// <summary>One method at one penalty. The tally is null where no intervals were asked for.</summary>
internal sealed record Outcome(double Penalty, Score Validation, int Selected, Tally? Tally, double F1)
{
    /// <summary>The label of the method that ran, which under <c>auto</c> depends on the data.</summary>
    public string Taken { get; init; } = "";
}

/// <summary>
/// Takes one draw of the responses and the randomization through the steps of an analysis, and judges the intervals
/// against the truth. An outcome is null where the penalty is inadmissible.
/// </summary>
internal sealed class Replication(Experiment experiment, FitSettings settings, Response[] responses, long drawSeed)
{
    private readonly Dictionary<Preparation, PrepareStep> preparations = [];
    private readonly Dictionary<ArmKey, Arm> arms = [];
    private readonly ScoredRows[]? studyValidation = experiment.Validation?.For(Response.WorkingOf(responses));
    private double[][]? draws;
    private double[]? nullPValues;

    /// <summary>Which holds the responses, if any does.</summary>
    public ResponseBatch? Batch { get; init; }

    /// <summary>The method at every penalty of the grid.</summary>
    public Outcome?[] Path(Contender contender, bool withIntervals)
    {
        var all = Arms(contender);
        Array.ForEach(all, arm => arm.SelectAll());
        return Work.Map(all[0].PenaltyCount, i => Evaluate(contender.Method, all, _ => i, withIntervals));
    }

    public Outcome? At(Contender contender, int penalty) =>
        Evaluate(contender.Method, Arms(contender), _ => penalty, withIntervals: true);

    /// <summary>The method as an analysis runs it: each arm at the penalty that its validation rows choose.</summary>
    public Outcome? Tuned(Contender contender)
    {
        var all = Arms(contender);
        var method = contender.Method;
        if (!all.All(arm => arm.HasAdmissiblePenalty(method)))
            return null;
        return Evaluate(method, all, arm => arm.Tune(method, settings.Selection.Tune), withIntervals: true);
    }

    private Outcome? Evaluate(Method method, Arm[] all, Func<Arm, int> penaltyOf, bool withIntervals)
    {
        method = method.On(all[0].Data);
        Fit[] fits = [.. all.Select(arm => arm.FitAt(method, penaltyOf(arm))).OfType<Fit>()];
        if (fits.Length < all.Length)
            return null;

        List<Score> scores = [];
        List<Judged> judged = [];
        foreach (var (arm, fit) in all.Zip(fits))
        {
            var inferred = withIntervals ? Infer(arm, fit) : null;
            if (inferred is not null)
                judged.AddRange(new Judge(experiment, arm, fit, settings.Inference.Kind).All(inferred));
            scores.AddRange(arm.Validate(Predictors(method, arm, fit, inferred)));
        }

        var medianPenalty = fits.Select(fit => fit.Penalty).Order().ElementAt(all.Length / 2);
        var tally = withIntervals ? TallyOf(method, judged) : null;
        var signals = all.SelectMany(arm => arm.Tasks).Sum(experiment.Signals);
        var selected = fits.Sum(fit => fit.Count);
        return new Outcome(medianPenalty, Score.Mean(scores), selected, tally, tally?.F1(signals) ?? double.NaN)
        {
            Taken = method.Label,
        };
    }

    private Inferred Infer(Arm arm, Fit fit)
    {
        // It checks the optimality conditions, as a run does.
        fit.Condition();
        return InferStep.Run(arm.Data, fit, settings.Inference.Ask([]));
    }

    // The intervals often hold the very estimates that predict, which saves solving for them twice.
    private TaskPredictor[] Predictors(Method method, Arm arm, Fit fit, Inferred? inferred)
    {
        var rule = settings.Selection.Tune.Predict;
        var byMle = arm.PredictsByMle(rule);
        var isSameModel = settings.Inference.Kind == TargetKind.Selected && !method.TakesAnyFamily;
        if (inferred is null || !isSameModel || (byMle && method.SearchesLine))
            return fit.Predictors(rule);

        var intervals = inferred.Coefficients.Select(coefficient => coefficient.Interval);
        var slopes = new Queue<double>(intervals.Select(one => byMle ? one.Estimate : one.PlainEstimate));
        TaskPredictor Next(int[] support) => new(support, Array.ConvertAll(support, _ => slopes.Dequeue()));
        return Array.ConvertAll(fit.Supports, Next);
    }

    private Tally TallyOf(Method method, List<Judged> judged)
    {
        var level = settings.Inference.Level;
        var adjusted = Multiplicity.Adjust([.. judged.Select(one => one.Coefficient)], settings.Inference.Adjust);
        var tally = Tally.Of([.. judged.Zip(adjusted, (one, own) => one with { Coefficient = own })], level);
        if (method.Version == 1 || !experiment.TestsOverall)
            return tally;
        nullPValues ??= OverallPValuesOfNullTasks();
        var rejected = nullPValues.Count(p => p <= Math.Round(1 - level, 12));
        return tally with { NullTasks = nullPValues.Length, NullTasksRejected = rejected };
    }

    private double[] OverallPValuesOfNullTasks()
    {
        double PValue(int task)
        {
            var training = experiment.Layout.Whole;
            var working = training.Working(task, responses[task], training.NullModelOf(task, responses[task]));
            var design = training.DesignOf(task);
            return new OverallTest(design, design.Adjust(working).Adjusted).PValue;
        }

        return [.. Arrays.Indices(responses.Length).Where(task => experiment.Signals(task) == 0).Select(PValue)];
    }

    private Arm[] Arms(Contender contender) => [.. contender.TaskSets.Select(tasks => ArmOf(contender.Method, tasks))];

    // Methods that differ only in their intervals share an arm, and so one selection.
    private Arm ArmOf(Method method, int[] tasks)
    {
        var preparation = method.Preparation(settings.Noise);
        var how = method.Selecting(settings.Selection);
        var key = new ArmKey(preparation, how, string.Join(',', tasks));
        if (arms.TryGetValue(key, out var known))
            return known;

        if (!preparations.TryGetValue(preparation, out var step))
            preparations[preparation] = step = new PrepareStep(experiment.Layout, responses, preparation, Batch);
        var data = step.Prepared with { Validation = studyValidation ?? step.Prepared.Validation };
        if (how?.V > 0)
            draws ??= SelectStep.DrawsFor(data, drawSeed);
        return arms[key] = new Arm(data, step.Set, new SelectStep(how, settings.Selection, tasks, draws));
    }

    private sealed record ArmKey(Preparation Preparation, Selecting? How, string Tasks);
}
