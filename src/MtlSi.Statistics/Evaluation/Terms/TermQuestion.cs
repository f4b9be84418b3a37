namespace MtlSi.Statistics.Evaluation;

/// <summary>Columns to test together, by their positions in a target.</summary>
/// <param name="Members">The term, or those of a set.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Columns">Its own, and those of <paramref name="Interactions"/>.</param>
/// <param name="Interactions">
/// Those that hold it. Without them, the test would be of its effect where their other factor is zero.
/// </param>
/// <param name="IsKept">Whether the term itself is kept.</param>
internal sealed record TermQuestion(string[] Members, TermForm Kind, int[] Columns, string[] Interactions, bool IsKept)
{
    /// <summary>All that one coefficient does not answer: the kept terms, the other terms, and then the sets.</summary>
    public static TermQuestion[] All(Design design, ModelTerm[] terms, string[] names)
    {
        var numbers = terms.SelectMany(term => term.Beneath).Except(terms.SelectMany(term => term.Columns))
            .Order().Select(column => new ModelTerm(names[column], [column]) { Kind = TermForm.Number });
        var holding = terms.SelectMany(term => term.Beneath, (term, column) => (column, term))
            .ToLookup(pair => pair.column, pair => pair.term);

        TermQuestion Of(ModelTerm[] members)
        {
            int[] own = [.. members.SelectMany(member => member.Columns)];
            var above = own.SelectMany(column => holding[column]).Distinct().ToArray();
            return new(
                Array.ConvertAll(members, member => member.Name),
                members is [var only] ? only.Kind : TermForm.Set,
                [.. own.Union(above.SelectMany(term => term.Columns)).Order()],
                Array.ConvertAll(above, term => term.Name),
                IsKept: own[0] >= design.Predictors);
        }

        var ofTerms = numbers.Concat(terms).Select(term => Of([term]))
            .Where(question => question.Columns.Length > 1 || question.Kind == TermForm.Interaction)
            .OrderBy(question => !question.IsKept);
        return [.. ofTerms, .. CorrelatedSets.Of(design, terms, names).Select(Of)];
    }
}
