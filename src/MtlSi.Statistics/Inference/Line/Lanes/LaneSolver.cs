namespace MtlSi.Statistics;

/// <summary>
/// The rounds of <see cref="ReweightedLasso"/> along a line, in lanes. Each early round has a stage of its own, which
/// starts from that round at the last point, and the later rounds share the last stage. One instance serves one thread.
/// </summary>
internal sealed class LaneSolver : ILineSolver
{
    public const int Stages = 8;

    private const int FirstSharedRound = Stages - 1;

    // Within this distance of a complete solve, the others move only as the neighbourhood moves them.
    private const double ShortStep = 1.0 / 16;

    private readonly int maxRounds;
    private readonly LinePoint point;
    private readonly LaneLasso[] stages;
    private LaneLasso current;
    private int[]? neighbourhood;

    // Where all predictors were last solved for, and with how many the shared rounds last started afresh.
    private (double X, int Candidates) lastComplete;

    /// <param name="couplings">The design.</param>
    /// <param name="rule">The penalty. It must let no dropped predictor return.</param>
    /// <param name="scores">T.</param>
    /// <param name="tolerances">How closely to solve.</param>
    public LaneSolver(Couplings couplings, Reweighting rule, TaskLanes scores, LaneTolerances tolerances)
    {
        maxRounds = rule.MaxRounds;
        point = new(couplings, scores, tolerances);
        stages = [.. Enumerable.Range(0, Stages).Select(_ => new LaneLasso(couplings, point, rule))];
        current = stages[0];
    }

    /// <summary>Whether some descent on this line was too slow. No answer since is to be used.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>For each stage, G b of the predictors that are left out; null where none is.</summary>
    public TaskLanes[]? FitOfOthers { get; set; }

    /// <summary>The solution of an early round, or last of all the final one.</summary>
    public LaneLasso Stage(int index) => stages[index];

    /// <summary>Starts a line on some predictors alone, from b = 0.</summary>
    public void Start(int[] predictors, double[]?[] direction, int[] watched)
    {
        stages[0].Restart(predictors);
        for (var i = 1; i < Stages; i++)
            stages[i].Restart([]);
        StartLine(direction, watched);
    }

    /// <summary>Starts a line from another solver's last solution.</summary>
    /// <param name="other">It is only read.</param>
    /// <param name="direction">d, K x p; null for a task that does not move.</param>
    /// <param name="watched">The predictors whose coefficients will be read.</param>
    /// <param name="near">They and their neighbours, if short steps are to be cheap.</param>
    public void Start(LaneSolver other, double[]?[] direction, int[] watched, int[]? near = null)
    {
        neighbourhood = near;
        for (var i = 0; i < FirstSharedRound; i++)
            stages[i].CopyFrom(other.stages[i]);
        StartLine(direction, watched);
    }

    public bool SolveAt(double x, Action afterEarlyRound)
    {
        var movedOnly = Math.Abs(x - lastComplete.X) <= ShortStep ? neighbourhood : null;
        for (var round = 0; round <= maxRounds && !HasFailed; round++)
        {
            var hasOwnStage = round < Stages;
            if (hasOwnStage)
                EnterStage(round, x, movedOnly);
            else if (!current.Reweight())
                break;
            else if (point.Tolerances.AllowHaste)
                current.Hasten();

            HasFailed = !current.Solve(scoresMoved: hasOwnStage, movedOnly);
            if (round <= ReweightedLasso.EarlyRounds)
                afterEarlyRound();
        }

        return !HasFailed;
    }

    public void ReadSigns(int predictor, Span<int> signs) => current.ReadSigns(predictor, signs);

    private void StartLine(double[]?[] direction, int[] watched)
    {
        point.StartLine(direction, stages[0].Candidates, watched);
        lastComplete = (double.PositiveInfinity, 0);
        HasFailed = false;
    }

    private void EnterStage(int round, double x, int[]? movedOnly)
    {
        var stage = stages[round];
        if (round == FirstSharedRound && movedOnly is not null && current.Candidates.Length == lastComplete.Candidates)
        {
            stage.Follow(current, movedOnly);
        }
        else if (round == FirstSharedRound)
        {
            lastComplete = (movedOnly is null ? x : lastComplete.X, current.Candidates.Length);
            stage.CopyFrom(current);
            stage.Reweight();
        }
        else if (round > 0)
        {
            stage.Follow(current);
        }

        current = stage;
        if (round == 0 || FitOfOthers is not null)
            point.MoveTo(x, FitOfOthers?[round], stage.Candidates);
    }
}
