namespace MtlSi.Spec;

/// <summary>What the keys of <c>study.design</c> ask of each other.</summary>
internal static class DesignRules
{
    /// <summary>Each rule that some setting breaks, with the key to blame.</summary>
    public static IEnumerable<(string Key, string Message)> Broken(DesignPoint[] points) =>
        points.SelectMany(Of).Concat(OfFamilies(points)).Where(rule => rule.IsBroken)
            .Select(rule => (rule.Key, rule.Message)).DistinctBy(rule => rule.Key);

    // Where the family is swept, one that reads the key is enough.
    private static IEnumerable<Rule> OfFamilies(DesignPoint[] points)
    {
        bool Has(Func<ResponseFamily, bool> suits) => points.Any(one => one.Family is { } family && suits(family));
        var first = points[0];
        var hasMean = Has(family => family is { IsLinear: false, IsRanked: false });
        yield return Needs("mean", first.Mean, hasMean, "family: binomial or poisson");
        yield return Needs("dispersion", first.Dispersion, Has(family => family.CanBeOverdispersed), "family: poisson");
        yield return Needs("censoring", first.Censoring, Has(family => family.HasTime), "family: survival");
    }

    private static IEnumerable<Rule> Of(DesignPoint point)
    {
        var hasFactor = point.FactorLevels is not null;
        yield return Needs("between_share", point.BetweenShare, point.ClusterSize > 1, "a 'cluster_size' above 1");
        yield return Needs("cluster_error_correlation", point.ClusterErrorCorrelation,
            point is { SameRows: true, ClusterCorrelation: not null }, "same_rows: true and a 'cluster_correlation'");
        yield return Needs("confounders", point.Confounders, point.KeptCorrelation is not null, "a 'kept_correlation'");
        yield return Needs("confounder_size", point.ConfounderSize, point.Confounders is not null, "'confounders'");
        yield return Needs("reference_share", point.ReferenceShare, hasFactor, "'factor_levels'");
        yield return Needs("factor_effect", point.FactorEffect, hasFactor, "'factor_levels'");
        yield return Needs(
            "offset_sd", point.OffsetSd, point.Family is { IsLinear: false }, "a 'family' other than gaussian");
        yield return Needs("weight_sd", point.WeightSd,
            point is { SameRows: true, Errors: ErrorShape.Gaussian, ClusterCorrelation: null },
            "same_rows: true, Gaussian 'errors' and no 'cluster_correlation'");
        yield return new(hasFactor ? "factor_levels" : "confounders", point.FreePredictors() < 2,
            $"confounders and a factor's levels take {point.P - point.FreePredictors():N0} of the " +
            $"{point.P:N0} predictors, and must leave two; raise p");
        if (point.Factor() is not { } factor)
            yield break;
        var reference = factor.ReferenceRows(point.N);
        yield return new("factor_levels", reference < 1 || point.N - reference < factor.Levels - 1,
            $"{point.N:N0} rows leave a level of the factor with none; raise n, or change 'reference_share'");
    }

    private static Rule Needs(string key, object? value, bool isMet, string what) =>
        new(key, value is not null && !isMet, $"'{key}' needs {what}");

    private sealed record Rule(string Key, bool IsBroken, string Message);
}
