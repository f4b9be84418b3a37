namespace MtlSi.Statistics;

/// <summary>
/// Corrects a region that was found from rough guesses. Each boundary that matters is put between two points at which
/// the selection is solved in earnest, one inside and one outside.
/// </summary>
/// <param name="depthAt">The earnest solve, as <see cref="LaneSolver.Depth"/>.</param>
/// <param name="influence">What matters, given the guessed region.</param>
/// <param name="resolution">How closely to place a boundary.</param>
internal sealed class BoundaryCheck(Func<double, double> depthAt, IInfluence influence, ScanResolution resolution)
{
    // How far off a guess is as a rule, how far it may well be, and how far before no guess on the line is believed.
    private const double UsualError = 1.0 / 256;
    private const double Doubt = 1.0 / 32;
    private const double LargestError = 1;

    // A depth that changes faster along the line has jumped.
    private const double SteepestSlope = 2;

    // Where it has not, a straight line through two depths gives the boundary to this share of their distance.
    private const double InterpolationError = 1.0 / 8;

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

    /// <summary>Whether earnest solves agree with a region at those of some points that matter.</summary>
    public bool Confirms(Piece[] region, IEnumerable<double> points)
    {
        bool Agrees(double x) => PointAt(x).IsInside == region.Any(piece => piece.Contains(x));
        return points.Order().Where(x => Matters(x, resolution.Step)).All(Agrees);
    }

    // Steps from the guess toward one of the two limits, further each time, until the state changes.
    private double? TryPlace(double guess, double inward, double outward)
    {
        if (double.IsInfinity(guess) || !Matters(guess, 2 * Doubt))
            return guess;

        var near = PointAt(guess);
        var limit = near.IsInside ? outward : inward;
        for (var step = FirstStep(near); step < LargestError; step *= 2)
        {
            var room = Math.Abs(limit - near.X);
            if (limit == 0 && room <= step)
                return Bisect(inside: new(X: 0, double.PositiveInfinity), outside: near);

            var far = PointAt(near.X + Math.CopySign(Math.Min(step, room / 2), limit - near.X));
            if (far.IsInside != near.IsInside)
                return near.IsInside ? Bisect(near, far) : Bisect(far, near);
            near = far;
        }

        return null;
    }

    // As wide a gap as would need no halving, or one that should hold the boundary, to judge by the depth.
    private double FirstStep(Point guess)
    {
        var step = Doubt;
        while (step > UsualError && Matters(guess.X, step * InterpolationError))
            step /= 2;
        return Math.Max(step, Math.Min(Doubt, 2 * Math.Abs(guess.Depth)));
    }

    private double Bisect(Point inside, Point outside)
    {
        while (true)
        {
            var middle = (inside.X + outside.X) / 2;
            var width = Math.Abs(outside.X - inside.X);
            var fall = inside.Depth - outside.Depth;
            var isSmooth = fall <= SteepestSlope * width;
            if (isSmooth && IsFineEnough(middle, InterpolationError * width))
                return inside.X + ((outside.X - inside.X) * inside.Depth / fall);
            if (IsFineEnough(middle, width))
                return middle;

            var point = PointAt(middle);
            (inside, outside) = point.IsInside ? (point, outside) : (inside, point);
        }
    }

    private Point PointAt(double x) => new(x, depthAt(x));

    private bool IsFineEnough(double middle, double width) => width <= resolution.Boundary || !Matters(middle, width);

    private bool Matters(double middle, double width) =>
        influence.OnInterval(new(middle - (width / 2), middle + (width / 2))) > resolution.Negligible;

    private readonly record struct Point(double X, double Depth)
    {
        public bool IsInside => Depth > 0;
    }
}
