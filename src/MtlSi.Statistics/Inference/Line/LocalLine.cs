using System.Runtime.CompilerServices;

namespace MtlSi.Statistics;

/// <summary>
/// The states along a line that watches few predictors, where only a change among those is reason to look closer.
/// </summary>
internal sealed class LocalLine(LineSolver solver, WatchedCoefficients watched)
{
    // A predictor in this many tasks is far from dropping out of all. One task more or less bends the line, but
    // makes no jump.
    private const int FirmlyHeld = 4;

    private const ulong HashMultiplier = 31;

    private readonly int[] predictors = watched.Predictors();
    private readonly int[] tasks = [.. Arrays.Indices(watched.Tasks).Where(watched.InvolvesTask)];
    private ulong history;

    public LineState StateAt(double x)
    {
        history = 0;

        // With no minimum, nothing is selected, which is outside the region.
        if (!solver.SolveAt(x, RecordHolders))
            return default;
        RecordHolders();

        var isInside = true;
        ulong requiredSigns = 0;
        ulong signs = 0;
        foreach (var k in tasks)
        {
            foreach (var j in predictors)
            {
                var isHeld = solver.Holds(k, j);
                var isRequired = watched.Requires(k, j);
                var mark = isHeld ? ActiveSet.Mark((j * watched.Tasks) + k, solver.Coefficient(k, j)) : 0;
                isInside &= isHeld ? !watched.Forbids(k, j) : !isRequired;
                requiredSigns += isRequired ? mark : 0;
                signs += mark;
            }
        }

        return new(isInside, requiredSigns, (history * HashMultiplier) + signs);
    }

    // Which tasks hold each watched predictor, unless it is firmly held.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RecordHolders()
    {
        history *= HashMultiplier;
        foreach (var j in predictors)
        {
            var holders = 0;
            ulong all = 0;
            for (var k = 0; k < watched.Tasks && holders < FirmlyHeld; k++)
            {
                if (!solver.Holds(k, j))
                    continue;
                holders++;
                all += ActiveSet.Mark((j * watched.Tasks) + k, 1);
            }

            history += holders < FirmlyHeld ? all : ActiveSet.Mark(~j, 1);
        }
    }
}
