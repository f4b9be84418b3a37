using MtlSi.Pipeline.Loading;
using MtlSi.Reporting.Results;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Beside an interaction, a lower term's coefficient holds only at the other parts' origin.</summary>
internal static class ColumnMeanings
{
    /// <param name="data">With its built terms.</param>
    /// <param name="prepared">The main branch's.</param>
    /// <param name="main">Its coefficients.</param>
    /// <param name="kind">The model that they belong to.</param>
    /// <param name="curves">Those of the splines.</param>
    public static BuiltResults Of(
        Dataset data, Preprocessed prepared, MethodResults main, TargetKind kind, Curve[] curves)
    {
        var interactions = Array.FindAll(data.Built, term => !term.Recipe.IsSpline);
        var holding = interactions.SelectMany(term => term.Recipe.Variables(), (term, variable) => (variable, term))
            .ToLookup(pair => pair.variable, pair => pair.term);
        var tasksOf = main.Coefficients.ToLookup(one => one.Predictor, one => one.Task);
        var isSelected = kind == TargetKind.Selected && prepared.ExplainedVariance is [];
        IEnumerable<string> TasksWith(TermColumns term) => isSelected && term.Recipe.Role == TermRole.Predictor
            ? term.Names.SelectMany(name => tasksOf[name])
            : term.Recipe.Tasks ?? prepared.Data.TaskNames();

        ColumnMeaning Meaning(string column, string term, string[] variables)
        {
            var above = variables.Select(variable => holding[variable]).MinBy(terms => terms.Count())!
                .Where(other => other.Recipe.Variables().IsProperSupersetOf(variables))
                .Where(other => TasksWith(other).Intersect(tasksOf[column]).Any())
                .ToArray();
            var others = above.SelectMany(other => other.Term.Parts).Where(part => !variables.Contains(part.Variable));
            return new(term, [.. others.Select(Origin).Distinct()])
            {
                IsAtInSomeTasks = above.Any(other => tasksOf[column].Except(TasksWith(other)).Any()),
            };
        }

        Dictionary<string, ColumnMeaning> columns = [];
        var factors = prepared.Columns.Terms.Where(term => term.Built is null)
            .ToLookup(term => term.Name, term => term.Columns);
        foreach (var variable in holding.Select(terms => terms.Key))
        {
            foreach (var column in factors[variable].FirstOrDefault([variable]))
                columns[column] = Meaning(column, variable, [variable]);
        }

        foreach (var (recipe, term, names, _) in data.Built)
        {
            foreach (var name in names)
            {
                columns[name] = Meaning(name, recipe.Name, [.. recipe.Variables()]) with
                {
                    IsOfSpline = term.HasSpline(),
                    IsProduct = !recipe.IsSpline,
                    IsIndicator = term.Parts.All(part => part.Levels is not null),
                    Against = [.. term.Parts.Where(part => part.Levels is not null).Select(Origin)],
                };
            }
        }

        // A curve for one level of a factor holds where the rest of its interactions are at their origin.
        Curve Placed(Curve curve) => curve with
        {
            At = [.. curve.At.Concat(columns[$"{curve.Term}.1"].At).DistinctBy(condition => condition.Variable)],
        };
        var splines = data.Built.Where(term => term.Recipe.IsSpline)
            .Select(term => new SplineKnots(term.Recipe.Name, term.Term.Parts[0].Knots!));
        var selected = main.Coefficients.Where(one => !one.IsKept)
            .Select(one => columns.GetValueOrDefault(one.Predictor))
            .Where(meaning => meaning is { IsOfSpline: true })
            .Select(meaning => meaning!.Term);
        return new(columns, [.. splines], Array.ConvertAll(curves, Placed))
        {
            SelectedSplines = [.. selected.Distinct()],
        };
    }

    private static Condition Origin(BuiltPart part) => new(part.Variable, part.Levels?[0], part.Origin);
}
