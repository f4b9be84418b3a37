namespace MtlSi.Statistics;

/// <summary>The coefficients that must stay in or out of the selection, as observed, along a line.</summary>
/// <param name="supports">Each task's selected predictors as observed, ascending.</param>
/// <param name="predictors">p.</param>
internal sealed class WatchedCoefficients(int[][] supports, int predictors)
{
    // Null for a task in which nothing is watched.
    private readonly Demand[]?[] demands = new Demand[]?[supports.Length];
    private readonly int[] requiredCounts = new int[supports.Length];
    private readonly List<(int Task, int Predictor)> named = [];

    private enum Demand : byte
    {
        None,
        StaysIn,
        StaysOut,
    }

    public int Tasks => supports.Length;

    /// <summary>Those that were named to <see cref="Watch"/>.</summary>
    public IReadOnlyList<(int Task, int Predictor)> Coefficients => named;

    public void Watch(int task, int predictor)
    {
        var ofTask = demands[task] ??= new Demand[predictors];
        if (ofTask[predictor] != Demand.None)
            return;

        named.Add((task, predictor));
        var isSelected = Array.BinarySearch(supports[task], predictor) >= 0;
        ofTask[predictor] = isSelected ? Demand.StaysIn : Demand.StaysOut;
        if (isSelected)
            requiredCounts[task]++;
    }

    /// <summary>Watches every predictor of a task, so that its whole support must stay.</summary>
    public void WatchTask(int task)
    {
        var ofTask = demands[task] ??= new Demand[predictors];
        Array.Fill(ofTask, Demand.StaysOut);
        foreach (var predictor in supports[task])
            ofTask[predictor] = Demand.StaysIn;
        requiredCounts[task] = supports[task].Length;
    }

    public bool InvolvesTask(int task) => demands[task] is not null;

    public bool InvolvesPredictor(int predictor)
    {
        foreach (var ofTask in demands)
        {
            if (ofTask is not null && ofTask[predictor] != Demand.None)
                return true;
        }

        return false;
    }

    /// <summary>Those that are watched in some task.</summary>
    public int[] Predictors() => [.. Enumerable.Range(0, predictors).Where(InvolvesPredictor)];

    /// <summary>How many of a task's predictors must stay selected.</summary>
    public int RequiredCount(int task) => requiredCounts[task];

    public bool Requires(int task, int predictor) => demands[task] is { } ofTask && ofTask[predictor] == Demand.StaysIn;

    public bool Forbids(int task, int predictor) => demands[task] is { } ofTask && ofTask[predictor] == Demand.StaysOut;
}
