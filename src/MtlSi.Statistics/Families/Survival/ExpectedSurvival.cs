namespace MtlSi.Statistics.Families;

/// <summary>Follow-up with no noise, at a few times in each stratum.</summary>
/// <param name="totals">Each row's expected events.</param>
/// <param name="atRisk">Rows x times: the chance of being at risk.</param>
/// <param name="events">Rows x times: the expected events.</param>
/// <param name="strata">Each row's.</param>
internal sealed class ExpectedSurvival(double[] totals, Matrix atRisk, Matrix events, int[] strata)
    : Response(ResponseFamily.Survival, totals)
{
    public Matrix AtRisk => atRisk;

    public Matrix Events => events;

    public int[] Strata => strata;

    public override Response At(int[] rows) =>
        new ExpectedSurvival(Values.At(rows), atRisk.SelectRows(rows), events.SelectRows(rows), strata.At(rows))
        {
            Offset = Offset?.At(rows),
        };
}

/// <summary>Its risk sets, with a slot for each stratum and time that can have an event.</summary>
internal sealed class ExpectedRiskSets : RiskSets
{
    // A time with fewer expected events adds nothing, and its risk set could underflow.
    private const double Negligible = 1e-12;

    private readonly List<Cell> cells = [];

    public ExpectedRiskSets(ExpectedSurvival response, double[] caseWeights)
    {
        EventsOfRows = new double[caseWeights.Length];
        List<double> slots = [];
        foreach (var stratum in Arrays.Indices(caseWeights.Length).GroupBy(row => response.Strata[row]))
        {
            for (var t = 0; t < response.Events.Columns; t++)
            {
                var total = stratum.Sum(row => caseWeights[row] * response.Events[row, t]);
                if (total < Negligible)
                    continue;
                foreach (var row in stratum)
                {
                    var events = caseWeights[row] * response.Events[row, t];
                    cells.Add(new(row, slots.Count, response.AtRisk[row, t], events));
                    EventsOfRows[row] += events;
                }

                slots.Add(total);
            }
        }

        EventsOfSlots = [.. slots];
    }

    public override double[] EventsOfRows { get; }

    public override double[] EventsOfSlots { get; }

    public override Matrix OverRows(Matrix x, double[] factors)
    {
        var sums = Matrix.Zeros(EventsOfSlots.Length, x.Columns);
        foreach (var (row, slot, atRisk, _) in cells)
            Vectors.AddScaled(sums.Row(slot), atRisk * factors[row], x.Row(row));
        return sums;
    }

    public override Matrix OverSlots(Matrix v, double[] factors) => ToRows(v, cell => cell.AtRisk * factors[cell.Slot]);

    public override Matrix OverEvents(Matrix v) => ToRows(v, cell => cell.Events);

    private Matrix ToRows(Matrix v, Func<Cell, double> factorOf)
    {
        var sums = Matrix.Zeros(EventsOfRows.Length, v.Columns);
        foreach (var cell in cells)
            Vectors.AddScaled(sums.Row(cell.Row), factorOf(cell), v.Row(cell.Slot));
        return sums;
    }

    private readonly record struct Cell(int Row, int Slot, double AtRisk, double Events);
}
