using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Prediction;

/// <summary>What model.json holds of a survival task beside its linear predictor. Since version 3.</summary>
/// <param name="StrataColumns">The columns whose values, joined, name a stratum.</param>
/// <param name="Strata">One for each; a task with no strata has one, with an empty name.</param>
/// <param name="ResidualSlope">See <see cref="RankedParts"/>.</param>
internal sealed record SurvivalLink(string[] StrataColumns, StratumHazard[] Strata, double ResidualSlope)
{
    public static SurvivalLink? Of(RankedParts? parts, Companions companions)
    {
        if (parts is not { Intercepts: BaselineHazards own, BaselineIntercepts: BaselineHazards alone })
            return null;
        StratumHazard One(string name, int s) =>
            new(name, own.Of(s).End, own.Of(s).Times, own.Of(s).Values, alone.Of(s).Values);
        var strata = companions.StratumNames().DefaultIfEmpty("").Select(One);
        return new(companions.Names.Strata, [.. strata.Where(one => double.IsFinite(one.End))], parts.ResidualSlope);
    }

    public bool IsWhole() => Strata.Length > 0 && !StrataColumns.Contains(null) && !Strata.Contains(null)
        && Strata.All(one => one.Hazards.Length == one.Times.Length && one.BaselineHazards.Length == one.Times.Length);

    public RankedParts Parts()
    {
        BaselineHazards Of(Func<StratumHazard, double[]> values) =>
            new(Array.ConvertAll(Strata, one => new CumulativeHazard(one.Times, values(one)) { End = one.End }));
        return new(Of(one => one.Hazards), Of(one => one.BaselineHazards), ResidualSlope);
    }
}

/// <param name="Name">The stratum.</param>
/// <param name="End">Its longest follow-up.</param>
/// <param name="Times">Those of its events.</param>
/// <param name="Hazards">The cumulative hazard at each, for a linear predictor of 0.</param>
/// <param name="BaselineHazards">The same in the model with the covariates alone.</param>
internal sealed record StratumHazard(
    string Name, double End, double[] Times, double[] Hazards, double[] BaselineHazards);

/// <summary>What model.json holds of an ordinal task beside its linear predictor. Since version 3.</summary>
/// <param name="Levels">All that the data have or list.</param>
/// <param name="Trained">The values of those that the training rows have.</param>
/// <param name="Thresholds">Between those.</param>
/// <param name="BaselineThresholds">The same in the model with the covariates alone.</param>
/// <param name="ResidualSlope">See <see cref="RankedParts"/>.</param>
internal sealed record OrdinalLink(
    OrderedLevel[] Levels, double[] Trained, double[] Thresholds, double[] BaselineThresholds, double ResidualSlope)
{
    public static OrdinalLink? Of(RankedParts? parts, ResponseKind kind) =>
        parts is { Intercepts: Thresholds own, BaselineIntercepts: Thresholds alone }
            ? new(kind.Levels, own.Levels, own.Cuts, alone.Cuts, parts.ResidualSlope)
            : null;

    /// <summary>Whether each level is its own value, so that any other number is one too.</summary>
    public bool AreNumbers() => Levels.All(level => double.TryParse(level.Name, out var own) && own == level.Value);

    public bool IsWhole() =>
        !Levels.Contains(null) && Thresholds.Length == Trained.Length - 1
        && BaselineThresholds.Length == Thresholds.Length;

    public RankedParts Parts() =>
        new(new Thresholds(Trained, Thresholds), new Thresholds(Trained, BaselineThresholds), ResidualSlope);
}
