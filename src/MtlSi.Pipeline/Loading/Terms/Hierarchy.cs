using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// Takes the splines and interactions out of a cohort's lists, and leaves the variables that they are built of. An
/// interaction without its lower terms would depend on where zero lies, so those that are missing are added.
/// </summary>
internal sealed class Hierarchy(ColumnScope scope, Mistakes mistakes)
{
    private readonly List<string> added = [];
    private readonly List<string> raised = [];

    public List<Chosen> Predictors { get; } = [];

    /// <summary>With the kept terms, and those of single tasks.</summary>
    public List<Chosen> Covariates { get; } = [];

    public List<TermRecipe> Recipes { get; } = [];

    public void Arrange(Chosen[] predictors, Chosen[] covariates)
    {
        Predictors.AddRange(predictors.Where(term => term.Parts is null));
        Covariates.AddRange(covariates.Where(term => term is { Parts: null, Tasks: null }));
        var built = covariates.Select(term => (Term: term, Role: RoleOf(term)))
            .Concat(predictors.Select(term => (Term: term, Role: TermRole.Predictor)))
            .Where(one => one.Term.Parts is not null)
            .OrderBy(one => (one.Term.Parts!.Length, one.Role))
            .ToArray();
        foreach (var (term, role) in built.Where(one => one.Term.Tasks is null))
            Add(term.Parts!, role, tasks: null, isWritten: true);
        foreach (var term in covariates.Where(term => term is { Parts: null, Tasks: not null }))
            AddOwn(term, term.Tasks!);
        foreach (var (term, role) in built.Where(one => one.Term.Tasks is not null))
            Add(term.Parts!, role, term.Tasks, isWritten: true);
    }

    public IEnumerable<Notice> Notices()
    {
        if (added.Except(raised).ToArray() is [_, ..] lower)
            yield return Notice.Note("lower-terms", $"An interaction needs its lower terms, so {Were(lower)} added.");
        if (raised.Count > 0)
        {
            yield return Notice.Note("lower-terms-kept",
                $"An interaction that is in every model needs its lower terms there, so {Were(raised)} kept.");
        }
    }

    private static string Were(IReadOnlyCollection<string> names) =>
        $"{Wording.Quoted(names.Distinct())} {(names.Distinct().Count() == 1 ? "was" : "were")}";

    private static TermRole RoleOf(Chosen covariate) => covariate.IsKept ? TermRole.Kept : TermRole.Covariate;

    // The lower terms come first, so that the columns are in the order of a formula.
    private TermPart[] Add(Chosen[] parts, TermRole role, string[]? tasks, bool isWritten)
    {
        if (parts is [{ SplineColumns: 0 } plain])
            return [new(Variable(plain, role, tasks))];

        TermPart[] named = parts is [var spline]
            ? [new(Variable(spline, role, tasks), spline.SplineColumns)]
            : [.. parts.Select(part => Add([part], role, tasks, isWritten: false)[0])];
        var recipe = new TermRecipe(named, role) { Tasks = tasks };
        if (named.DistinctBy(part => part.Variable).Count() < named.Length)
        {
            mistakes.Add(recipe.Key, $"'{recipe.Name}' has one variable twice; for a square write x^2");
            return named;
        }

        for (var left = 0; parts.Length > 2 && left < parts.Length; left++)
            Add([.. parts[..left], .. parts[(left + 1)..]], role, tasks, isWritten: false);
        if (Record(recipe) && !isWritten)
            added.Add(recipe.Name);
        return named;
    }

    // Whether it is new.
    private bool Record(TermRecipe recipe)
    {
        var common = Recipes.FindIndex(other => other.Tasks is null && other.HasSameParts(recipe));
        if (common >= 0 && (Recipes[common].Role != TermRole.Predictor || recipe.Role == TermRole.Predictor))
            return false;
        if (common >= 0 && recipe.Tasks is null)
        {
            raised.Add(Recipes[common].Name);
            Recipes[common] = Recipes[common] with { Role = TermRole.Kept };
            return false;
        }

        var own = Recipes.FindIndex(other => other.Tasks is not null && other.HasSameParts(recipe));
        if (own >= 0)
        {
            Recipes[own] = Recipes[own] with { Tasks = [.. Recipes[own].Tasks!.Union(recipe.Tasks!)] };
            return false;
        }

        if (recipe is { IsSpline: true, Tasks: null })
            RequireOnlyForm(recipe);
        Recipes.Add(recipe);
        return true;
    }

    // A spline holds the straight line, so it stands in place of its variable.
    private void RequireOnlyForm(TermRecipe spline)
    {
        var name = spline.Parts[0].Variable;
        var role = Covariates.FindIndex(term => term.Name == name) is >= 0 and var place
            ? RoleOf(Covariates[place])
            : TermRole.Predictor;
        if (Recipes.Find(other => other.IsSpline && other.Parts[0].Variable == name) is { } twin)
            mistakes.Add(spline.Role.Key(), $"'{name}' has two splines, {twin.Name} and {spline.Name}; use one");
        else if (role != spline.Role)
        {
            mistakes.Add(spline.Role.Key(),
                $"{spline.Name} holds '{name}' itself, which is also under '{role.Key()}'; remove one of the two");
        }
    }

    // Gives its name in the results.
    private string Variable(Chosen part, TermRole role, string[]? tasks)
    {
        var variable = part with { SplineColumns = 0, IsKept = role == TermRole.Kept };
        var isSpline = part.SplineColumns > 0;
        if (tasks is not null)
            return AddOwn(variable, tasks);
        if (Covariates.FindIndex(term => IsSame(term, part)) is >= 0 and var covariate)
        {
            var isKept = Covariates[covariate].IsKept || (isSpline && variable.IsKept);
            return (Covariates[covariate] = Merged(Covariates[covariate], part) with { IsKept = isKept }).Name;
        }

        var place = Predictors.FindIndex(term => IsSame(term, part));
        if (place < 0)
        {
            (role == TermRole.Predictor ? Predictors : Covariates).Add(variable);
            if (!isSpline)
                added.Add(variable.Name);
            return variable.Name;
        }

        variable = Predictors[place] = Merged(Predictors[place], part);
        if (role != TermRole.Predictor && !isSpline)
            Raise(place);
        return variable.Name;
    }

    private void Raise(int predictor)
    {
        var variable = Predictors[predictor];
        Predictors.RemoveAt(predictor);
        Covariates.Add(variable with { IsKept = true });
        raised.Add(variable.Name);
        if (Recipes.FindIndex(other => other.IsSpline && other.Parts[0].Variable == variable.Name) is >= 0 and var at)
            Recipes[at] = Recipes[at] with { Role = TermRole.Kept };
    }

    private string AddOwn(Chosen variable, string[] tasks)
    {
        var place = Covariates.FindIndex(term => IsSame(term, variable));
        if (place < 0)
        {
            Covariates.Add(variable with { Tasks = tasks });
            return variable.Name;
        }

        var known = Covariates[place];
        if (variable.IsFactor && !known.IsFactor && known.Column is { } column && !ColumnKinds.IsText(column))
            mistakes.Add("tasks", $"'{known.Name}' is a factor for one task and a number for another; use one form");
        else if (known.Tasks is not null)
            Covariates[place] = known with { Tasks = [.. known.Tasks.Union(tasks)] };
        return known.Name;
    }

    // A column that is also given as a factor is a factor only.
    private static Chosen Merged(Chosen known, Chosen part) => part.IsFactor && !known.IsFactor
        ? part with { IsKept = known.IsKept }
        : known with { Reference = known.Reference ?? part.Reference, IsNamed = true };

    private bool IsSame(Chosen a, Chosen b) => ColumnOf(a) is { } column ? column == ColumnOf(b) : a.Name == b.Name;

    private ColumnRef? ColumnOf(Chosen term) =>
        term.Column ?? (term.Value?.Column is { } name && scope.Find(name) is [var first, ..] ? first : null);
}
