namespace MtlSi.Statistics.Families;

/// <summary>A cumulative hazard that rises in steps.</summary>
/// <param name="Times">Ascending.</param>
/// <param name="Values">Its value from each of them on.</param>
internal sealed record CumulativeHazard(double[] Times, double[] Values)
{
    public static CumulativeHazard None { get; } = new([], []);

    /// <summary>The longest follow-up, beyond which nothing is known.</summary>
    public double End { get; init; } = double.NegativeInfinity;

    public double At(double time) => Arrays.CountUpTo(Times, time) is > 0 and var steps ? Values[steps - 1] : 0;

    /// <summary>The first time at which it exceeds a value; infinite if it never does.</summary>
    public double TimeBeyond(double value) =>
        Arrays.CountUpTo(Values, value) is var steps && steps < Times.Length ? Times[steps] : double.PositiveInfinity;
}

/// <summary>The cumulative hazard of each stratum at a linear predictor of 0.</summary>
internal sealed record BaselineHazards(CumulativeHazard[] ByStratum) : Intercepts
{
    public CumulativeHazard Of(int stratum) => ByStratum.ElementAtOrDefault(stratum) ?? CumulativeHazard.None;

    /// <summary>Martingale residuals.</summary>
    public override double[] Residuals(Response response, double[] eta)
    {
        var rows = (SurvivalResponse)response;
        double OfRow(double status, int i)
        {
            var hazard = Of(rows.StratumOf(i));
            return status - (Math.Exp(eta[i]) * (hazard.At(rows.Times[i]) - hazard.At(rows.EntryOf(i))));
        }

        return [.. rows.Values.Select(OfRow)];
    }
}
