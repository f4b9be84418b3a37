namespace MtlSi.Statistics.Families;

/// <summary>
/// The adjustment of Firth (1993) to the scores of a Cox model, which removes the first-order bias and keeps the
/// estimates finite. It has two parts. One is the gradient of half the log determinant of the information (Heinze and
/// Schemper, 2001). The other allows for the information being random: an event ends its row's time at risk. Without
/// that, many columns inflate every coefficient.
/// </summary>
internal static class CoxBias
{
    private const double LeastFreeShare = 0.2;

    /// <summary>Both parts, as what they add to each row's martingale residual.</summary>
    /// <param name="sets">The risk sets.</param>
    /// <param name="at">Their hazards.</param>
    /// <param name="y">The columns, transformed to have unit information.</param>
    public static (double[] OfDeterminant, double[] OfTimeAtRisk) AddedEvents(EfronRiskSets sets, Hazards at, Matrix y)
    {
        var means = at.Means(y);
        var spreads = at.Spreads(y, means);

        // A slot's mean is an average of its rows.
        double[] OnRows((double[] Rows, double[] Slots) part) =>
            part.Rows.Plus(sets.OverSlots(part.Slots.Over(at.Totals)).Times(at.Risks));
        return (OnRows(OfDeterminant(sets, at, y, means, spreads)), OnRows(OfTimeAtRisk(sets, at, spreads)));
    }

    // Half the sum over the events of E (y - m) |y - m|^2, as factors of the rows' y and of the slots' means m.
    private static (double[] Rows, double[] Slots) OfDeterminant(
        EfronRiskSets sets, Hazards at, Matrix y, Matrix means, Matrix spreads)
    {
        var squares = Matrices.SquaredRowNorms(y);
        double OfRow(double square, int i) => Vectors.Dot(y.Row(i), spreads.Row(i)) - (at.Expected[i] * square / 2);
        var meanSquares = sets.OverRows(squares.Times(at.Risks)).Over(at.Totals);
        var slots = Matrices.SquaredRowNorms(means).Minus(meanSquares.Times(0.5)).Times(sets.EventsOfSlots);
        return ([.. squares.Select(OfRow)], slots);
    }

    // Less, for each row, |y - m|^2 times the integral of (y - m) L dL over its own cumulative hazard L.
    private static (double[] Rows, double[] Slots) OfTimeAtRisk(EfronRiskSets sets, Hazards at, Matrix spreads)
    {
        var (before, atEntry) = sets.HazardsBefore(at.OfSlots);
        var exposures = sets.OverSlots(at.OfSlots);
        var squares = Matrices.SquaredRowNorms(spreads);

        // Fitted hazards are drawn towards their rows' events, by the mean leverage.
        var free = Math.Max(LeastFreeShare, 1 - (squares.Sum() / at.Expected.Sum()));
        double[] factors = [.. squares.Zip(exposures, (square, own) => own > 0 ? square / own / own / free : 0)];

        var integrals = sets.OverSlots(before.Times(at.OfSlots)).Minus(atEntry.Times(exposures));
        var sums = sets.OverRows(factors).Times(before).Minus(sets.OverRows(factors.Times(atEntry)));
        return (integrals.Times(factors).Times(-1), sums.Times(at.OfSlots));
    }
}
