namespace MtlSi.Statistics;

/// <summary>
/// Finds a region by scanning on guesses. Fine solves then place its boundaries, and look again wherever a guess was
/// in doubt. If they overrule the guesses, they scan the line themselves. One instance serves one thread.
/// </summary>
internal sealed class GuessedLine(NearbySolver guesser, LaneSolver fine)
{
    // A guess is not good enough to place a boundary as finely as its check does.
    private const int GuessCoarseness = 8;

    /// <inheritdoc cref="NearbySolver.Start"/>
    public void Start(LaneSolver observed, double[]?[] direction, int[] watched, int[] near)
    {
        fine.Start(observed, direction, watched);
        guesser.Start(observed, direction, watched, near);
    }

    /// <summary>Null where a descent failed.</summary>
    public Piece[]? TryRegion(
        WatchedCoefficients watched, ScanResolution resolution, Func<Piece[], IInfluence> influenceGiven)
    {
        // That 0 is inside is known, whatever the lanes may say.
        Piece[] Scan(Func<double, LineState> stateAt, ScanResolution how) =>
            new LineScan(x => x == 0 ? stateAt(x) with { IsInside = true } : stateAt(x), how).Region(influenceGiven);

        var guesses = new LocalLine(guesser, watched);
        List<double> doubtful = [];
        LineState GuessAt(double x)
        {
            // The points between the steps close in on boundaries, which are checked anyway.
            var state = guesses.StateAt(x);
            var isStep = x != 0 && x % resolution.Step == 0;
            if (isStep && guesser.IsInDoubt(watched))
                doubtful.Add(x);
            return state;
        }

        double DepthAt(double x)
        {
            fine.SolveAt(x, () => { });
            return fine.Depth(watched);
        }

        var guessed = Scan(GuessAt, resolution with { Boundary = GuessCoarseness * resolution.Boundary });
        var check = new BoundaryCheck(DepthAt, influenceGiven(guessed), resolution);
        var region = check.TryCorrect(guessed);
        if (region is null || !check.Confirms(region, doubtful))
            region = Scan(new LocalLine(fine, watched).StateAt, resolution);
        return fine.HasFailed || guesser.HasFailed ? null : region;
    }
}
