using MtlSi.Pipeline.Loading;

namespace MtlSi.Pipeline.Analysis;

/// <summary>A factor, spline or interaction among the predictors or the kept terms, by its columns' names.</summary>
internal sealed record NamedTerm(string Name, TermForm Kind, string[] Columns)
{
    /// <inheritdoc cref="ModelTerm.Beneath"/>
    public string[] Beneath { get; init; } = [];

    /// <summary>Set for a spline or an interaction.</summary>
    public BuiltTerm? Built { get; init; }
}

internal static class NamedTerms
{
    /// <summary>The factors, and then the built terms.</summary>
    public static NamedTerm[] Of(InputColumns columns, Dataset data)
    {
        var ofPredictors = columns.Indicators.Zip(
            columns.Names[^columns.Indicators.Length..],
            (one, name) => (data.TextPredictors[one.Predictor].Name, name));
        var ofKept = columns.Kept.Where(term => term.Level is not null)
            .Select(term => (data.Covariates[term.Covariate].Name, term.Name));
        var levels = ofKept.Concat(ofPredictors).ToLookup(level => level.Item1, level => level.Item2);
        var built = Array.FindAll(data.Built, term => term.Recipe.Role != TermRole.Covariate);
        var byVariables = built.ToLookup(term => term.Recipe.Variables(), HashSet<string>.CreateSetComparer());

        NamedTerm Named(TermColumns term)
        {
            var variables = term.Recipe.Variables();
            var subsets = variables.SelectMany(name => new HashSet<string>[] { [name], [.. variables.Except([name])] });
            var lower = subsets.SelectMany(subset => byVariables[subset]).Distinct();
            var plain = variables.SelectMany(name => levels[name].Append(name));
            return new(term.Recipe.Name, term.Recipe.IsSpline ? TermForm.Spline : TermForm.Interaction, term.Names)
            {
                Beneath = term.Recipe.IsSpline ? [] : [.. plain, .. lower.SelectMany(other => other.Names)],
                Built = term.Term,
            };
        }

        return [.. levels.Select(own => new NamedTerm(own.Key, TermForm.Factor, [.. own])), .. built.Select(Named)];
    }

    /// <summary>Those of the terms whose columns are among the names, by their positions there.</summary>
    public static ModelTerm[] Among(this NamedTerm[] terms, string[] names)
    {
        if (terms is [])
            return [];
        var places = names.Index().ToLookup(name => name.Item, name => name.Index);
        int[] Places(string[] columns) => [.. columns.SelectMany(column => places[column]).Order()];
        var found = terms.Select(term => new ModelTerm(term.Name, Places(term.Columns))
        {
            Kind = term.Kind,
            Beneath = Places(term.Beneath),
        });
        return [.. found.Where(term => term.Columns is [_, ..])];
    }
}
