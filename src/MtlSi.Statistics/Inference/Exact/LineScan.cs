namespace MtlSi.Statistics;

/// <summary>The selection at one point of a line.</summary>
/// <param name="Breaches">The coefficients that are in or out against what defines the target; empty inside the region.</param>
/// <param name="KeptSigns">A hash of the signs of the coefficients that must stay.</param>
/// <param name="Everything">A hash of every support and sign.</param>
internal readonly record struct LineState(int[] Breaches, ulong KeptSigns, ulong Everything)
{
    public bool IsInside => Breaches.Length == 0;

    /// <summary>What one signed coefficient adds to a hash. Sums of these do not depend on order.</summary>
    public static ulong Mark(int coefficient, double value)
    {
        var bits = (((ulong)coefficient * 2) + (value > 0 ? 2UL : 1UL)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        return (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    }
}

/// <summary>How finely a line is searched, in units of the standard deviation of t.</summary>
/// <param name="Step">The spacing of the scan.</param>
/// <param name="AnyChange">The spacing down to which a gap is halved if any support or sign differs across it.</param>
/// <param name="Boundary">The spacing down to which a gap is halved if it holds, or may hold, an end of the region.</param>
internal sealed record ScanResolution(double Step, double AnyChange, double Boundary)
{
    public const double Reach = 10;

    public static ScanResolution Default { get; } = new(1.0 / 4, 1.0 / 32, 1.0 / 4096);
}

/// <summary>Finds the region of a line, through 0 and within <see cref="ScanResolution.Reach"/> of it, where the state is inside.</summary>
internal sealed class LineScan(Func<double, LineState> stateAt, ScanResolution resolution)
{
    private readonly List<double> crossings = [];

    public static Piece[] Intersect(Piece[] first, Piece[] second) =>
        [.. first.SelectMany(a => second.Select(b => new Piece(Math.Max(a.Low, b.Low), Math.Min(a.High, b.High)))).Where(p => p.Low < p.High)];

    public Piece[] Region()
    {
        var origin = stateAt(0);
        if (!origin.IsInside)
        {
            throw new ComputationException(
                "the selection could not be reproduced on its own data, so a coefficient lies on a knife edge; change selection.penalty slightly");
        }

        var steps = (int)Math.Ceiling(ScanResolution.Reach / resolution.Step);
        foreach (var direction in (ReadOnlySpan<int>)[-1, 1])
        {
            var (from, state) = (0.0, origin);
            for (var step = 1; step <= steps; step++)
            {
                var to = direction * ScanResolution.Reach * step / steps;
                var next = stateAt(to);
                Refine(from, state, to, next);
                (from, state) = (to, next);
            }

            if (state.IsInside)
                crossings.Add(direction * double.PositiveInfinity);
        }

        crossings.Sort();
        return [.. crossings.Chunk(2).Select(ends => new Piece(ends[0], ends[1]))];
    }

    private void Refine(double from, LineState start, double to, LineState end)
    {
        if (start.Everything == end.Everything)
            return;

        // Between two points inside, a change of sign passes through zero. Between two outside, with no breach in common,
        // one breach may end before the other begins. Either hides a piece or a gap, however narrow.
        var mayHoldEnd = start.IsInside != end.IsInside
            || (start.IsInside ? start.KeptSigns != end.KeptSigns : !start.Breaches.AsSpan().ContainsAny(end.Breaches));
        var middle = (from + to) / 2;
        if (Math.Abs(to - from) > (mayHoldEnd ? resolution.Boundary : resolution.AnyChange))
        {
            var state = stateAt(middle);
            Refine(from, start, middle, state);
            Refine(middle, state, to, end);
        }
        else if (start.IsInside != end.IsInside)
        {
            crossings.Add(middle);
        }
    }
}
