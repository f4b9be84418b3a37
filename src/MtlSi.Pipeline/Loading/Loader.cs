using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>From a spec's files to a <see cref="Dataset"/>.</summary>
internal static class Loader
{
    public static Dataset Load(LoadSettings settings)
    {
        var (log, mistakes) = (new LoadLog(), new Mistakes(settings.Spec));
        var sources = Sources.Open(settings.Data, headOnly: false, mistakes, log.Notices);
        return SubjectsInColumns.Explaining(sources, settings, () => Load(sources, settings, mistakes, log));
    }

    private static Dataset Load(Source[] sources, LoadSettings settings, Mistakes mistakes, LoadLog log)
    {
        var codes = new SuspectedCodes();
        var cohorts = Cohort.Plan(settings, sources, mistakes, log.Notices);
        mistakes.ThrowIfAny();

        var (joined, positions) = JoinAll([.. cohorts.Select(cohort => (cohort.Scope, cohort.Sources))], settings, log);
        Want(joined);
        Part[] parts = [.. cohorts.Zip(joined, (cohort, rows) => NotMissingLine.Picking(cohort, rows, settings, log))];
        Want([.. parts.Select(part => part.Rows)]);

        InputColumn[][] Read(string key, Func<Cohort, Chosen[]> terms) =>
            Inputs.Align(
                [.. parts.Select(part => Inputs.Read(terms(part.Cohort), part.Rows, key, log.Notices))], parts, key,
                settings);
        var covariates = Read("covariates", cohort => Array.FindAll(cohort.Covariates, term => term.Tasks is null));
        var predictors = Read("predictors", cohort => cohort.Predictors);
        Filled[] filled = [.. parts.Select((part, i) => new Filled(part, predictors[i], covariates[i]))];
        filled = Incomplete.Resolve(OwnCovariates.Add(filled, settings, log), settings, codes, log);

        foreach (var part in filled)
            log.Notices.AddRange(ColumnWarnings.On(part, settings, codes));
        var data = RepeatedSubjects.Mark(Stacking.Stack(filled, settings, log), filled, settings, log);
        if (!log.Notices.Exists(notice => notice.Code == RepeatedSubjects.Code))
            log.Notices.AddRange(filled.SelectMany(part => CopiedRows.Check(part, settings)));
        if (settings.Incomplete == IncompleteSetting.Impute)
            data = MissingIndicators.WithIndicators(data);
        var hasIds = cohorts.All(cohort => cohort.Sources.Any(source => source.HasIds));
        return data with
        {
            Recipes = Recipes(cohorts, filled[0], log),
            Scales = Scales.Of(cohorts, settings),
            IdColumn = hasIds ? IdColumn(sources) : null,
            Positions = hasIds ? null : [.. filled.SelectMany(part => part.Rows.Positions)],
            PositionCount = hasIds ? 0 : Math.Max(positions, filled.Max(part => part.Rows.Positions.Max()) + 1),
            Labels = [.. sources.SelectMany(source => source.Stored.ColumnLabels)
                .Select(column => new LabelSpec(column.Name, column.Label))],
            Notices = [.. sources.SelectMany(source => source.Table.Notices).Concat(log.Notices)
                .Concat(codes.MissingCodes())
                .Concat(codes.Categories()).Concat(codes.TickedColumns()).DistinctBy(notice => notice.Message)],
        };
    }

    // The cohorts share all but their tasks' own. A variable may have gone for its gaps, or taken its source's name.
    private static TermRecipe[] Recipes(Cohort[] cohorts, Filled part, LoadLog log)
    {
        if (cohorts.All(cohort => cohort.Recipes is []))
            return [];
        TermRecipe Joined(IEnumerable<TermRecipe> same) =>
            same.First() with { Tasks = [.. same.SelectMany(recipe => recipe.Tasks!)] };
        var own = cohorts.SelectMany(cohort => cohort.Recipes).Where(recipe => recipe.Tasks is not null)
            .GroupBy(recipe => recipe.Name).Select(Joined);
        var names = part.All.Select(column => column.Name).ToHashSet();
        var canBeBuilt = cohorts[0].Recipes.Where(recipe => recipe.Tasks is null).Concat(own)
            .ToLookup(recipe => names.IsSupersetOf(recipe.Variables()));
        if (canBeBuilt.Contains(false))
        {
            log.Notices.Add(Notice.Warning("term-left-out",
                "Left out, since a column that it is built of was left out or differs between sources: " +
                $"{Wording.Quoted(canBeBuilt[false].Select(recipe => recipe.Name))}."));
        }

        return [.. canBeBuilt[true]];
    }

    /// <summary>The rows of each join, and the count of all rows that are matched by position.</summary>
    public static (RowSet[] Rows, int Positions) JoinAll(
        (ColumnScope Scope, Source[] Sources)[] joins, LoadSettings settings, LoadLog log)
    {
        var subjects = SubjectNames.Match(joins.SelectMany(join => join.Sources).Distinct(), log.Notices);
        var positional = new PositionalJoin(
            joins.Select(join => join.Sources).Where(sources => !sources.Any(source => source.HasIds)));
        return (Array.ConvertAll(joins, join => join.Sources.Any(source => source.HasIds)
            ? new Join(subjects, settings, log).ById(join.Scope, join.Sources)
            : positional.Rows(join.Scope, join.Sources, log)), positional.Count);
    }

    /// <summary>What rows.csv calls its ids.</summary>
    public static string IdColumn(IEnumerable<Source> sources) =>
        sources.MaxBy(source => source.IdColumns.Length) is { IdColumns: [_, ..] columns } source
            ? string.Join(SubjectNames.Separator, columns.Select(column => source.Table.Names[column]))
            : "id";

    /// <summary>Spares reading the files of subjects who are left out anyway.</summary>
    public static void Want(RowSet[] rows)
    {
        var rowsInSources = rows.SelectMany(set => set.InSource);
        foreach (var source in rowsInSources.GroupBy(source => source.Key, source => source.Value))
            source.Key.Table.Want([.. source.SelectMany(wanted => wanted).Distinct()]);
    }
}
