namespace MtlSi.Statistics;

/// <summary>
/// Corrects a region that was found from rough guesses. Each boundary that matters is put between two points at which
/// the selection is solved in earnest, one inside and one outside.
/// </summary>
/// <param name="isInsideAt">The earnest solve.</param>
/// <param name="influence">What matters, given the guessed region.</param>
/// <param name="resolution">How closely to place a boundary.</param>
internal sealed class BoundaryCheck(Func<double, bool> isInsideAt, IInfluence influence, ScanResolution resolution)
{
    // How far off a guess is as a rule, how far it may well be, and how far before no guess on the line is believed.
    private const double UsualError = 1.0 / 256;
    private const double Doubt = 1.0 / 32;
    private const double LargestError = 1;

    /// <summary>Null where a boundary is not near its guess, so that pieces may have come or gone.</summary>
    public Piece[]? TryCorrect(Piece[] guessed)
    {
        var corrected = new Piece[guessed.Length];
        foreach (var (i, piece) in guessed.Index())
        {
            // No boundary may move past a neighbour, nor past 0.
            var before = i > 0 ? corrected[i - 1].High : double.NegativeInfinity;
            var after = i + 1 < guessed.Length ? guessed[i + 1].Low : double.PositiveInfinity;
            var holdsZero = piece.Contains(0);
            if (TryPlace(piece.Low, inward: holdsZero ? 0 : piece.High, outward: before) is not { } low)
                return null;
            if (TryPlace(piece.High, inward: holdsZero ? 0 : low, outward: after) is not { } high)
                return null;
            corrected[i] = new(low, high);
        }

        return corrected;
    }

    // Steps from the guess toward one of the two limits, further each time, until the state changes.
    private double? TryPlace(double guess, double inward, double outward)
    {
        if (double.IsInfinity(guess) || !Matters(guess, 2 * Doubt))
            return guess;

        var startsInside = isInsideAt(guess);
        var limit = startsInside ? outward : inward;
        var near = guess;
        for (var step = FirstStep(guess); step < LargestError; step *= 2)
        {
            var room = Math.Abs(limit - near);
            var far = near + Math.CopySign(Math.Min(step, room / 2), limit - near);
            var endsAtZero = limit == 0 && room <= step;
            if (endsAtZero)
                return Bisect(inside: 0, outside: near);
            if (isInsideAt(far) != startsInside)
                return startsInside ? Bisect(near, far) : Bisect(far, near);
            near = far;
        }

        return null;
    }

    // As wide a gap as would need no halving.
    private double FirstStep(double guess)
    {
        var step = Doubt;
        while (step > UsualError && Matters(guess, step))
            step /= 2;
        return step;
    }

    private double Bisect(double inside, double outside)
    {
        while (true)
        {
            var middle = (inside + outside) / 2;
            var width = Math.Abs(outside - inside);
            if (width <= resolution.Boundary || !Matters(middle, width))
                return middle;
            if (isInsideAt(middle))
                inside = middle;
            else
                outside = middle;
        }
    }

    private bool Matters(double middle, double width) =>
        influence.OnInterval(new(middle - (width / 2), middle + (width / 2))) > resolution.Negligible;
}
