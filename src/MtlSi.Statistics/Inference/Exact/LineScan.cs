namespace MtlSi.Statistics;

/// <summary>The selection at one point of a line.</summary>
/// <param name="IsInside">Whether it keeps what defines the target.</param>
/// <param name="KeptSigns">A hash of the signs of the coefficients that must stay.</param>
/// <param name="Everything">A hash of every support and sign, at the end and in the first rounds.</param>
internal readonly record struct LineState(bool IsInside, ulong KeptSigns, ulong Everything);

/// <summary>How finely a line is searched, in standard deviations of t.</summary>
/// <param name="Step">The spacing of the scan.</param>
/// <param name="AnyChange">The spacing down to which a gap is halved if any support or sign differs across it.</param>
/// <param name="Boundary">The spacing down to which a gap is halved if it holds, or may hold, an end of the region.</param>
/// <param name="Negligible">A gap with less <see cref="Influence"/> than this is left as it is.</param>
internal sealed record ScanResolution(double Step, double AnyChange, double Boundary, double Negligible)
{
    public const double Reach = 10;

    /// <summary>A piece narrower than this is a sliver, which a scan finds only by luck.</summary>
    public const double Sliver = 1.0 / 32;

    public static ScanResolution Default { get; } = new(1.0 / 4, Sliver, 1.0 / 4096, 2e-3);
}

/// <summary>Finds the region of a line, through 0 and within <see cref="ScanResolution.Reach"/> of it, where the state is inside.</summary>
internal sealed class LineScan(Func<double, LineState> stateAt, ScanResolution resolution)
{
    private static readonly double[] FirstPoints = [-ScanResolution.Reach, -8, -4, -2, -1, 0, 1, 2, 4, 8, ScanResolution.Reach];

    public static Piece[] Intersect(Piece[] first, Piece[] second) =>
        [.. first.SelectMany(a => second.Select(b => new Piece(Math.Max(a.Low, b.Low), Math.Min(a.High, b.High))))
            .Where(p => p.Low < p.High)];

    /// <summary>
    /// The part of a region that inference conditions on: its wide pieces, or the observed sliver alone. Conditioning on a part is
    /// as exact as on the whole, and so no interval depends on which slivers the scan happened to hit.
    /// </summary>
    public static Piece[] WithoutStraySlivers(Piece[] region)
    {
        static bool IsWide(Piece piece) => piece.High - piece.Low >= ScanResolution.Sliver;
        var observed = region.First(piece => piece.Low <= 0 && 0 <= piece.High);
        return IsWide(observed) ? [.. region.Where(IsWide)] : [observed];
    }

    /// <param name="influenceGiven">What matters, given the region as it is known so far. The search repeats until that asks for no
    /// more.</param>
    public Piece[] Region(Func<Piece[], Influence> influenceGiven)
    {
        double[] first = resolution.Step < ScanResolution.Reach ? FirstPoints : [-ScanResolution.Reach, 0, ScanResolution.Reach];
        List<Point> points = [.. first.Select(x => new Point(x, stateAt(x)))];
        if (!points[first.Length / 2].State.IsInside)
        {
            throw new ComputationException(
                "the selection could not be reproduced on its own data, so a coefficient lies on a knife edge; change " +
                "selection.penalty slightly");
        }

        while (true)
        {
            var region = Pieces(points);
            var influence = influenceGiven(region);
            List<Point> refined = [points[0]];
            foreach (var point in points.Skip(1))
                Refine(refined, point, influence);
            if (refined.Count == points.Count)
                return region;
            points = refined;
        }
    }

    // The state at either end goes on to infinity.
    private static Piece[] Pieces(List<Point> points)
    {
        List<Piece> pieces = [];
        var low = double.NegativeInfinity;
        for (var i = 0; i < points.Count; i++)
        {
            var high = i + 1 < points.Count ? (points[i].X + points[i + 1].X) / 2 : double.PositiveInfinity;
            if (points[i].State.IsInside && (i + 1 == points.Count || !points[i + 1].State.IsInside))
                pieces.Add(new(low, high));
            low = points[i].State.IsInside ? low : high;
        }

        return [.. pieces];
    }

    // Appends `to`, after whatever points the gap before it needs.
    private void Refine(List<Point> points, Point to, Influence influence)
    {
        while (NeedsHalving(points[^1], to, influence))
        {
            var middle = (points[^1].X + to.X) / 2;
            Refine(points, new(middle, stateAt(middle)), influence);
        }

        points.Add(to);
    }

    private bool NeedsHalving(Point from, Point to, Influence influence)
    {
        var (width, start, end) = (to.X - from.X, from.State, to.State);
        var differs = start.Everything != end.Everything;
        if (width <= (differs ? resolution.Boundary : resolution.Step))
            return false;

        // Between two points inside, a change of sign passes through zero, and so leaves the region however briefly.
        var mayHoldEnd = start.IsInside != end.IsInside || (start.IsInside && start.KeptSigns != end.KeptSigns);

        // A p-value needs fewer digits than a limit, and a mere change elsewhere seldom hides anything, so both are held less strictly.
        if (mayHoldEnd || width > resolution.Step)
            return influence.OnInterval(from.X, to.X) > resolution.Negligible
                || influence.OnPValue(from.X, to.X) > 10 * resolution.Negligible;
        return width > resolution.AnyChange && influence.OnInterval(from.X, to.X) > 5 * resolution.Negligible;
    }

    private readonly record struct Point(double X, LineState State);
}
