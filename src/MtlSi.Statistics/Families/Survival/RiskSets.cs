namespace MtlSi.Statistics.Families;

/// <summary>
/// Who is compared with whom in a partial likelihood, which has a term for each slot. Row i counts for a_is in the risk
/// set of slot s, and has e_is of that slot's events.
/// </summary>
internal abstract class RiskSets
{
    /// <summary>Each row's events, times its case weight.</summary>
    public abstract double[] EventsOfRows { get; }

    public abstract double[] EventsOfSlots { get; }

    /// <summary>For each slot, the sum over the rows of a_is factor_i x_i.</summary>
    public abstract Matrix OverRows(Matrix x, double[] factors);

    /// <summary>For each row, the sum over the slots of a_is factor_s v_s.</summary>
    public abstract Matrix OverSlots(Matrix v, double[] factors);

    /// <summary>For each row, the sum over the slots of e_is v_s.</summary>
    public abstract Matrix OverEvents(Matrix v);

    public virtual double[] OverRows(double[] factors) => OverRows(Ones(factors.Length), factors).Values;

    public virtual double[] OverSlots(double[] factors) => OverSlots(Ones(factors.Length), factors).Values;

    private static Matrix Ones(int rows) => new(rows, 1, Arrays.Filled(rows, 1.0));
}
