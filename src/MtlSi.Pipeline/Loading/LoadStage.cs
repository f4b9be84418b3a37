using MtlSi.Data;
using MtlSi.Engine;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// The settings that loading uses. <paramref name="Spec"/> only locates mistakes, and is no part of the key.
/// </summary>
internal sealed record LoadSettings(
    SourceSpec[] Data,
    Expression? Where,
    TermList? Predictors,
    TermList? Covariates,
    TaskSpec[] Tasks,
    string? GroupBy,
    string? PartColumn,
    string? Cluster,
    IncompleteSetting Incomplete,
    [field: NonSerialized] LoadedSpec Spec)
{
    public TermList? Keep { get; init; }

    public Expression? Weights { get; init; }

    public string? FoldColumn { get; init; }

    /// <summary>That of the spec, which decides the usual family and event of a response.</summary>
    public int Version { get; init; } = 1;

    public string? By => Tasks is [{ By: var column }] ? column : null;

    public static LoadSettings Of(LoadedSpec spec)
    {
        var all = spec.Settings;
        return new(
            all.Data, all.Where, all.Predictors, all.Covariates, all.Tasks, all.Split.GroupBy, all.Split.Column,
            all.Noise.Cluster, all.Preprocess.Incomplete, spec)
        {
            Keep = all.Keep,
            Weights = all.Weights,
            FoldColumn = all.Evaluate.FoldColumn,
            Version = all.Version,
        };
    }

    public InputException Mistake(string key, string message, string? near = null) =>
        new($"{Spec.Locate(key, near)}: {message}");
}

internal static class LoadStage
{
    public static Stage<Dataset> Define(LoadedSpec spec)
    {
        var sources = spec.Settings.Data;
        var named = sources.SelectMany(source => new[] { source.File, source.Ids, source.Connectome?.Regions });
        var stage = Stage.Create("load", 1, LoadSettings.Of(spec), static (settings, _) => Loader.Load(settings))
            .Reading(named.OfType<string>().Distinct());
        foreach (var pattern in sources.Select(source => source.Files).OfType<string>().Distinct())
            stage = stage.ReadingPattern(
                pattern, FilePattern.Expand(spec.Folder, pattern).Select(match => match.File.Name));
        return stage;
    }
}
