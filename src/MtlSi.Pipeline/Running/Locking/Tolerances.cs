namespace MtlSi.Pipeline.Running.Locking;

/// <summary>How far a recomputed number may lie from a locked one.</summary>
/// <param name="mainMethod">
/// The spec's <c>inference.method</c>, which also gives network means and grouped intervals.
/// </param>
/// <param name="share">The user's tolerance, which holds for every number. Null for the defaults.</param>
internal sealed class Tolerances(string? mainMethod, double? share)
{
    /// <summary>Room for another processor's or system's rounding, and far below what a reader could see.</summary>
    public const double Rounding = 1e-6;

    /// <summary>
    /// Of a line search: in plain standard errors for limits and estimates, and absolute for probabilities.
    /// </summary>
    public const double SearchResolution = 0.02;

    /// <summary>By their names in locks, which never change.</summary>
    private static readonly string[] LineSearches = ["exact", "direct"];

    public bool Agree(NamedRow locked, NamedRow now, string column)
    {
        var was = locked.Numbers[column];
        var current = now.Numbers[column];
        if (!double.IsFinite(was) || !double.IsFinite(current))
            return was.Equals(current);
        if (LockFormat.Digits(was) == LockFormat.Digits(current))
            return true;

        var distance = Math.Abs(was - current);
        var size = Math.Max(Math.Abs(was), Math.Abs(current));
        if (distance <= (share ?? Rounding) * Scale(locked, column, size))
            return true;
        return share is null && IsSearched(now) && distance <= Resolution(now, column);
    }

    private static double Scale(NamedRow row, string column, double size)
    {
        // A tail probability moves by about z squared times the share by which its estimate does.
        if (column is "p_value" or "p_adjusted")
            return size * Math.Max(1, -2 * Math.Log(size + double.Epsilon));
        if (column is not ("estimate" or "lower" or "upper"))
            return size;
        var width = row.NumberOrNaN("upper") - row.NumberOrNaN("lower");
        return double.IsFinite(width) ? Math.Max(size, width) : size;
    }

    /// <summary>The standard error is the recomputed one, since locks of the first format have none.</summary>
    private static double Resolution(NamedRow now, string column)
    {
        if (column is "estimate" or "lower" or "upper")
            return SearchResolution * now.NumberOrNaN("ols_std_error");

        // A study's length is in standard errors, and each of an interval's two ends may move.
        if (column is "length")
            return 2 * SearchResolution;
        return column is "p_value" or "p_adjusted" or "coverage" or "f1" ? SearchResolution : 0;
    }

    private bool IsSearched(NamedRow row)
    {
        // A lock writes a method's options in brackets after its name.
        var method = row.Labels.GetValueOrDefault("method")?.Split('(')[0];
        return LineSearches.Contains(method is null or "grouped" ? mainMethod : method);
    }
}
