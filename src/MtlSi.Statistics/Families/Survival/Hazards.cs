namespace MtlSi.Statistics.Families;

/// <summary>The risk sets at given linear predictors, with the baseline hazard that fits them best.</summary>
internal sealed class Hazards
{
    private readonly RiskSets sets;
    private readonly double highest;

    public Hazards(RiskSets sets, double[] eta, double[] caseWeights)
    {
        this.sets = sets;
        highest = eta.Max();
        Eta = Array.ConvertAll(eta, value => value - highest);
        Risks = Array.ConvertAll(Eta, Math.Exp).Times(caseWeights);
        Totals = sets.OverRows(Risks);
        OfSlots = sets.EventsOfSlots.Over(Totals);
        Expected = Array.ConvertAll(sets.OverSlots(OfSlots).Times(Risks), value => Math.Max(value, 0));
    }

    /// <summary>Less the highest, so that no risk overflows.</summary>
    public double[] Eta { get; }

    /// <summary>exp(eta), times the case weight.</summary>
    public double[] Risks { get; }

    /// <summary>The risk in each slot's set.</summary>
    public double[] Totals { get; }

    /// <summary>Each slot's hazard for a risk of 1.</summary>
    public double[] OfSlots { get; }

    /// <summary>Each row's expected events over its follow-up.</summary>
    public double[] Expected { get; }

    /// <summary>Martingale residuals.</summary>
    public double[] Residuals => sets.EventsOfRows.Minus(Expected);

    /// <summary>Each slot's hazard where the linear predictor, as it was given, is 0.</summary>
    public double[] Baseline() => OfSlots.Times(Math.Exp(-highest));

    /// <summary>The mean of each slot's risk set.</summary>
    public Matrix Means(Matrix x) =>
        Matrices.ScaleRows(sets.OverRows(x, Risks), Array.ConvertAll(Totals, total => 1 / total));

    /// <summary>For each row, its distance from those means, summed over its expected events.</summary>
    public Matrix Spreads(Matrix x, Matrix means)
    {
        var spreads = sets.OverSlots(means, OfSlots);
        for (var i = 0; i < x.Rows; i++)
        {
            Vectors.Scale(spreads.Row(i), -Risks[i]);
            Vectors.AddScaled(spreads.Row(i), Expected[i], x.Row(i));
        }

        return spreads;
    }

    /// <summary>The sum over the events of their risk sets' covariances, each times any factor of its slot.</summary>
    public Matrix Information(Matrix x, Matrix means, double[]? factors = null)
    {
        static Matrix Gram(Matrix rows, double[] weights) =>
            Products.Gram(Matrices.ScaleRows(rows, Array.ConvertAll(weights, one => Math.Sqrt(Math.Max(one, 0)))));
        var information = Gram(x, factors is null ? Expected : sets.OverSlots(OfSlots.Times(factors)).Times(Risks));
        var events = factors is null ? sets.EventsOfSlots : sets.EventsOfSlots.Times(factors);
        Vectors.AddScaled(information.Values, -1, Gram(means, events).Values);
        return information;
    }
}
