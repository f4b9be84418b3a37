using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// The tasks that take their rows from the same sources, with every name in the spec resolved against those headers.
/// </summary>
internal sealed class Cohort
{
    private readonly LoadSettings settings;
    private readonly Mistakes mistakes;
    private readonly HashSet<Source> used;

    private Cohort(LoadSettings settings, ColumnScope scope, int[] tasks, Mistakes mistakes)
    {
        (this.settings, this.mistakes, Scope, Tasks, used) = (settings, mistakes, scope, tasks, [.. scope.Own]);
        Bound = Array.ConvertAll(tasks, BindTask);
        Where = settings.Where is null ? null : Bind(settings.Where, "where");
        Weights = settings.Weights is null ? null : Bind(settings.Weights, "weights");
    }

    public ColumnScope Scope { get; }

    /// <summary>Places in the spec's list of tasks.</summary>
    public int[] Tasks { get; }

    /// <summary>One for each of <see cref="Tasks"/>.</summary>
    public BoundTask[] Bound { get; }

    /// <summary>Likewise; null only where a mistake was reported.</summary>
    public BoundExpression?[] Responses => Array.ConvertAll(Bound, task => task.Response);

    /// <summary>The responses, and the times of those that have one.</summary>
    public IEnumerable<BoundExpression> Outcomes =>
        Responses.Concat(Bound.Select(task => task.Time)).OfType<BoundExpression>();

    public BoundExpression? Where { get; }

    public BoundExpression? Weights { get; }

    public Chosen[] Predictors { get; private set; } = [];

    /// <summary>With the kept terms, and those of single tasks.</summary>
    public Chosen[] Covariates { get; private set; } = [];

    /// <summary>The splines and interactions, which are built of those two.</summary>
    public TermRecipe[] Recipes { get; private set; } = [];

    /// <summary>
    /// The tasks' own sources, and those that no task names but that lend a column which the spec asks for.
    /// </summary>
    public Source[] Sources => [.. Scope.Own.Concat(Scope.Spare).Where(used.Contains)];

    /// <summary>In the order of their sources' names, so that the order of tasks changes nothing.</summary>
    public static Cohort[] Plan(LoadSettings settings, Source[] sources, Mistakes mistakes, List<Notice> notices)
    {
        Source[] Own(int task)
        {
            var from = settings.Tasks[task].From;
            return [.. sources.Where(source => from.Length == 0 || from.Contains(source.Name))];
        }
        var unnamed = sources.Where(source => !settings.Tasks.Any(task => task.From.Contains(source.Name))).ToList();
        Cohort[] cohorts =
        [
            .. Enumerable.Range(0, settings.Tasks.Length)
                .GroupBy(task => string.Join('\n', Own(task).Select(source => source.Name)))
                .OrderBy(tasks => tasks.Key, StringComparer.Ordinal)
                .Select(tasks => new Cohort(
                    settings,
                    new ColumnScope(Own(tasks.First()), [.. unnamed.Except(Own(tasks.First()))]),
                    [.. tasks],
                    mistakes)),
        ];
        BoundExpression[] responses = [.. cohorts.SelectMany(cohort => cohort.Outcomes)];
        foreach (var cohort in cohorts)
            cohort.ChooseTerms(sources, responses, notices);
        BoundExpression[] expressions = [.. cohorts.SelectMany(cohort => cohort.Expressions())];
        notices.AddRange(Scales.Notes(expressions));
        var doubtful = expressions.SelectMany(expression => expression.NamesReadAsNumbers).Distinct();
        notices.AddRange(doubtful.Select(name => Notice.Warning(
            "number-or-column",
            $"{name} was read as a number in an expression. For the column of that name, write `{name}`.")));
        foreach (var idle in sources.Except(cohorts.SelectMany(cohort => cohort.used)))
            notices.Add(
                Notice.Warning(
                    "unused-source", $"The source '{idle.Name}' is not used, since no task names it in 'from'."));
        return cohorts;
    }

    private IEnumerable<BoundExpression> Expressions() =>
        Predictors.Concat(Covariates).Select(term => term.Value).Concat([.. Outcomes, Where, Weights])
            .OfType<BoundExpression>();

    private BoundTask BindTask(int k)
    {
        var task = settings.Tasks[k];
        var bound = BoundTask.Of(task, Scope, (expression, key) => Bind(expression, $"tasks.{k}.{key}"));
        foreach (var name in task.Strata)
            Resolve(name, $"tasks.{k}.strata");
        var hasTime = task.Time is not null || bound.Time is not null;
        if (bound.Response is not null && BoundTask.Mistake(task, hasTime) is var (key, message))
            mistakes.Add($"tasks.{k}.{key}", message);
        return bound;
    }

    private BoundExpression? Bind(Expression expression, string key)
    {
        var bound = expression.Bind(Scope, mistakes, key);
        foreach (var name in bound?.Columns ?? [])
            Resolve(name, key);
        return bound;
    }

    private ColumnRef[] ResolveGroups(string? name, string key) =>
        name is null ? [] : [.. Scope.PartsOf(name).SelectMany(part => Resolve(part, key))];

    private ColumnRef[] Resolve(string? name, string key)
    {
        var columns = name is null ? [] : Scope.Find(name);
        string? MistakeIn(string given) =>
            columns.Length == 0 ? Expression.Unknown(given, Scope) : ColumnScope.Repeated(columns);
        if (name is not null && MistakeIn(name) is { } mistake)
            mistakes.Add(key, mistake, name);
        used.UnionWith(columns.Select(column => column.Source));
        return columns;
    }

    private void ChooseTerms(Source[] all, BoundExpression[] responses, List<Notice> notices)
    {
        var by = Resolve(settings.By, "tasks.0.by");
        HashSet<ColumnRef> inResponses = [.. responses.SelectMany(response => response.Columns).SelectMany(Scope.Find)];
        HashSet<ColumnRef> taken =
        [
            .. inResponses, .. by, .. ResolveGroups(settings.GroupBy, "split.group_by"),
            .. Resolve(settings.PartColumn, "split.column"),
            .. ResolveGroups(settings.Cluster, "noise.cluster"),
            .. ResolveGroups(settings.FoldColumn, "evaluate.folds"),
            .. all.SelectMany(source => SplitRows.PredictionColumns(source.Table.Names)).SelectMany(Scope.Find),
            .. Weights?.Columns.SelectMany(Scope.Find) ?? [],
            .. Bound.SelectMany(task => task.OtherColumns).SelectMany(Scope.Find),
            .. all.SelectMany(source => source.Stored.SurvivalColumns)
                .SelectMany(one => one.Names).SelectMany(Scope.Find),
        ];
        Covariates = new Terms(Scope, all, taken, mistakes, "covariates")
            .Expand(settings.Covariates, everyColumnByDefault: false);
        var kept = new Terms(Scope, all, taken, mistakes, "keep").Expand(settings.Keep, everyColumnByDefault: false);
        bool IsNotKept(Chosen term) => kept.All(other => other.Name != term.Name);
        var own = Tasks.SelectMany(task => OwnCovariates(task, all, taken));
        Covariates = [.. Covariates.Where(IsNotKept), .. kept.Select(term => term with { IsKept = true }), .. own];
        taken.UnionWith(Covariates.SelectMany(ColumnsOf));
        Predictors = new Terms(Scope, all, taken, mistakes, "predictors")
            .Expand(settings.Predictors, everyColumnByDefault: true);
        var hierarchy = new Hierarchy(Scope, mistakes);
        hierarchy.Arrange(Array.FindAll(Predictors, IsNotKept), Covariates);
        Predictors = [.. hierarchy.Predictors];
        Covariates = [.. hierarchy.Covariates];
        Recipes = [.. hierarchy.Recipes];
        notices.AddRange(hierarchy.Notices());
        if (Predictors.Length == 0 && !mistakes.Any)
        {
            mistakes.Add("predictors",
                "no column is left to be a predictor; add a source that holds them, or list them under 'predictors'");
        }

        var plain = Array.FindAll(Covariates, term => term is { IsKept: false, Tasks: null });
        kept = Array.FindAll(Covariates, term => term.IsKept);
        var outcomeNames = Outcomes.Select(outcome => outcome.Column).OfType<string>();
        HashSet<ColumnRef> outcomes = [.. outcomeNames.SelectMany(Scope.Find)];
        foreach (var (key, terms) in new[] { ("predictors", Predictors), ("covariates", plain), ("keep", kept) })
        {
            used.UnionWith(terms.Where(term => term.Column is not null).Select(term => term.Column!.Value.Source));
            foreach (var column in terms.Where(term => term.IsNamed).SelectMany(ColumnsOf))
            {
                used.Add(column.Source);
                if (outcomes.Contains(column))
                    mistakes.Add(key, $"'{column.Name}' is a response, so it cannot also be "
                        + $"{(key == "keep" ? "kept" : $"among the {key}")}; remove it here"
                        + (key == "covariates" && Tasks.Length > 1 ? ", or give it to the other tasks alone" : ""),
                        column.Name);
                else if (key == "predictors" && (by.Contains(column) || column.IsSubject))
                    mistakes.Add(key, $"'{column.Name}' names the {(column.IsSubject ? "subjects" : "tasks")}, "
                        + "so it cannot be a predictor; remove it", column.Name);
                else if (key == "predictors" && inResponses.Contains(column))
                    notices.Add(Notice.Warning("predictor-in-response",
                        $"'{column.Name}' is a predictor and also part of a response, " +
                        "which ties them by construction."));
            }
        }
    }

    // Under by, the one entry stands for every task.
    private IEnumerable<Chosen> OwnCovariates(int task, Source[] all, HashSet<ColumnRef> taken)
    {
        var (spec, key) = (settings.Tasks[task], $"tasks.{task}.covariates");
        var terms = new Terms(Scope, all, taken, mistakes, key).Expand(spec.Covariates, everyColumnByDefault: false);
        var response = Responses[Array.IndexOf(Tasks, task)]?.Column;
        foreach (var column in terms.SelectMany(ColumnsOf))
        {
            used.Add(column.Source);
            if (response is not null && Scope.Find(response).Contains(column))
                mistakes.Add(key, $"'{column.Name}' is this task's own response; remove it here", column.Name);
        }

        return terms.Select(term => term with { Tasks = spec.By is null ? [spec.Name] : null });
    }

    private ColumnRef[] ColumnsOf(Chosen term) =>
        term.Column is { } column ? [column]
        : term.Parts is { } parts ? [.. parts.SelectMany(ColumnsOf)]
        : [.. term.Value!.Columns.SelectMany(Scope.Find)];
}
