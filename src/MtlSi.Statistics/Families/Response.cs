namespace MtlSi.Statistics.Families;

/// <summary>
/// One task's responses, in its family. NaN marks a row that is not the task's. A family with a second column, such as
/// a time, derives from this.
/// </summary>
internal class Response(ResponseFamily family, double[] values)
{
    public ResponseFamily Family => family;

    public double[] Values => values;

    /// <summary>A known part of each row's linear predictor. A linear family has none.</summary>
    public double[]? Offset { get; init; }

    /// <summary>Whether the selection takes the score residuals of a <see cref="NullModel"/> for the values.</summary>
    public bool SelectsOnResiduals => family.IsRanked || Offset is not null;

    /// <inheritdoc cref="ResponseFamily.Working"/>
    public double[] Working => field ?? LazyInitializer.EnsureInitialized(ref field, () => family.Working(this));

    public static double[][] WorkingOf(Response[] responses) => Array.ConvertAll(responses, one => one.Working);

    public virtual Response At(int[] rows) => new(family, values.At(rows)) { Offset = Offset?.At(rows) };

    /// <summary>The rows that are the task's.</summary>
    public int[] Present() => Array.FindAll(Arrays.Indices(values.Length), row => !double.IsNaN(values[row]));

    public double[] WithOffset(double[] eta) =>
        Offset is null ? eta : [.. eta.Zip(Offset, (fitted, known) => fitted + known)];
}
