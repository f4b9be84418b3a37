namespace MtlSi.Statistics;

/// <summary>The settings that all methods of a simulation share. The penalties ascend.</summary>
internal sealed record Rules(
    double[]? KnownSigma, ErrorModel Errors, double[] Penalties, double Ridge, double MaxWeight,
    PredictionRule Predict, TuningMetric Metric, TargetKind Target, double Level);

/// <summary>A method in a simulation.</summary>
/// <param name="V">The randomization; 0 for <c>split</c> and <c>naive</c>.</param>
/// <param name="Joint">False for separate lassos.</param>
/// <param name="Share">For <c>split</c>, the share that selects.</param>
/// <param name="Arms">The sets of tasks that are fitted apart: all in one, or the groups.</param>
/// <param name="Intervals">How a randomized method forms its intervals.</param>
internal sealed record Contender(double V, bool Joint, double? Share, int[][] Arms, IntervalMethod Intervals);

/// <summary>One method at one penalty. The tally is null where no intervals were asked for.</summary>
internal sealed record Outcome(double Penalty, Score Validation, int Selected, Tally? Tally, double F1);

/// <summary>One draw of the responses and the randomization. An outcome is null where the penalty is inadmissible.</summary>
internal sealed class Replication(Experiment experiment, Rules rules, double[][] responses, double[][] draws)
{
    private readonly Dictionary<Experiment.Part, Problem> problems = [];
    private readonly Dictionary<(double V, bool Joint, double? Share, string Tasks), Arm> arms = [];
    private readonly Func<int[], double[], Score>[] scorers = [.. responses.Select((response, k) => experiment.Scorer(k, response))];

    /// <summary>The method at every penalty of the grid.</summary>
    public Outcome?[] Path(Contender method, bool withIntervals)
    {
        var all = Arms(method);
        Array.ForEach(all, arm => arm.SelectAll());
        return Work.Map(rules.Penalties.Length, i => Evaluate(method, [.. all.Select(arm => (arm, i))], withIntervals));
    }

    public Outcome? At(Contender method, int penalty) =>
        Evaluate(method, [.. Arms(method).Select(arm => (arm, penalty))], withIntervals: true);

    /// <summary>The method as an analysis runs it: each arm at the penalty that its own validation rows choose.</summary>
    public Outcome? Tuned(Contender method)
    {
        (Arm, int Penalty)[] chosen = [.. Arms(method).Select(arm => (arm, arm.Chosen ??= Tune(arm)))];
        return chosen.Any(choice => choice.Penalty < 0) ? null : Evaluate(method, chosen, withIntervals: true);
    }

    private int Tune(Arm arm)
    {
        if (rules.Penalties.Length == 1)
            return 0;
        var scores = Array.ConvertAll(arm.SelectAll(), selection => selection.Inadmissible is null
            ? Score.Mean(Validate(arm, selection, arm.Procedure.Predictors(selection, rules.Predict)))
            : new Score(double.NaN, double.NaN));
        return scores.All(score => double.IsNaN(score.Mse)) ? -1 : Tuning.Best(scores, rules.Metric);
    }

    private Outcome? Evaluate(Contender method, (Arm Arm, int Penalty)[] parts, bool withIntervals)
    {
        var (scores, tallies, selected) = (new List<Score>(), new List<Tally>(), 0);
        foreach (var (arm, penalty) in parts)
        {
            var (procedure, selection) = (arm.Procedure, arm.Select(penalty));
            if (selection.Inadmissible is not null)
                return null;
            double[][]? coefficients = null;
            if (withIntervals)
            {
                var targets = Target.Coefficients(selection.Supports);
                var intervals = procedure.Infer(
                    ConditioningEvent.Of(procedure.Selector, selection), method.Intervals, rules.Target, targets, rules.Level);
                tallies.AddRange(Judge(arm, selection, targets, intervals));
                coefficients = PredictorsAmong(intervals, method, selection);
            }

            scores.AddRange(Validate(arm, selection, coefficients ?? procedure.Predictors(selection, rules.Predict)));
            selected += selection.Count;
        }

        var typical = rules.Penalties[parts.Select(part => part.Penalty).Order().ElementAt(parts.Length / 2)];
        var tally = withIntervals ? Tally.Sum(tallies) : null;
        var signals = parts.SelectMany(part => part.Arm.Tasks).Sum(task => experiment.Truth.Signals[task].Length);
        return new Outcome(typical, Score.Mean(scores), selected, tally, tally?.F1(signals) ?? double.NaN);
    }

    // The intervals often hold the very estimates that predict, which saves solving for them twice.
    private double[][]? PredictorsAmong(Interval?[] intervals, Contender method, Selection selection)
    {
        var needsMle = rules.Predict == PredictionRule.Estimate && method.V > 0;
        if (rules.Target != TargetKind.Selected || (needsMle && method.Intervals == IntervalMethod.Exact) || intervals.Contains(null))
            return null;
        var values = new Queue<double>(intervals.Select(interval => needsMle ? interval!.Estimate : interval!.LeastSquares));
        return Array.ConvertAll(selection.Supports, support => Array.ConvertAll(support, _ => values.Dequeue()));
    }

    private IEnumerable<Score> Validate(Arm arm, Selection selection, double[][] coefficients) =>
        arm.Tasks.Select((task, k) => scorers[task](selection.Supports[k], coefficients[k]));

    private IEnumerable<Tally> Judge(Arm arm, Selection selection, Target[] targets, Interval?[] intervals)
    {
        var (estimators, truth) = (new Estimators(arm.Procedure.Inferred, selection.Supports, rules.Target), experiment.Truth);
        foreach (var (target, interval) in targets.Zip(intervals).Where(pair => pair.Second is not null))
        {
            var (task, predictor) = (arm.Tasks[target.Terms[0].Task], target.Terms[0].Predictor);
            var unit = truth.Sigmas[task] / experiment.Whole.Set.DesignOf(task).Design.Norms[predictor];
            yield return Tally.Of(
                interval!, estimators.TrueValue(target, arm.MeanScores), unit, Array.BinarySearch(truth.Signals[task], predictor) >= 0);
        }
    }

    // Methods that differ only in their intervals share an arm, and so one selection.
    private Arm[] Arms(Contender method) => Array.ConvertAll(method.Arms, tasks =>
    {
        var key = (method.V, method.Joint, method.Share, string.Join(',', tasks));
        if (arms.TryGetValue(key, out var known))
            return known;
        var (selecting, inferring) = method.Share is { } share ? experiment.Split(share) : (experiment.Whole, experiment.Whole);
        var selector = new Selector(ProblemOf(selecting), method.V, draws, rules.Ridge, rules.MaxWeight, method.Joint).OnlyTasks(tasks);
        var procedure = new Procedure(selector, method.Share is null ? null : ProblemOf(inferring).OnlyTasks(tasks));
        return arms[key] = new Arm(procedure, tasks, inferring.MeanScores.At(tasks), rules.Penalties);
    });

    private Problem ProblemOf(Experiment.Part part) =>
        problems.TryGetValue(part, out var known) ? known : problems[part] = part.Standardize(responses, rules.KnownSigma, rules.Errors);

    private sealed record Arm(Procedure Procedure, int[] Tasks, double[][] MeanScores, double[] Penalties)
    {
        private Selection[]? path;

        public int? Chosen { get; set; }

        public Selection[] SelectAll() => path ??= Procedure.Path(Penalties);

        public Selection Select(int penalty) => path?[penalty] ?? Procedure.Select(Penalties[penalty]);
    }
}
