namespace MtlSi.Statistics.Evaluation;

/// <summary>The predictors that high correlations connect. A term joins a set with all of its columns.</summary>
internal static class CorrelatedSets
{
    /// <summary>In size, after the covariates and the kept terms.</summary>
    public const double LeastCorrelation = 0.9;

    /// <summary>Each set's members, in the order of their columns. A design too wide to hold G has none.</summary>
    public static ModelTerm[][] Of(Design design, ModelTerm[] terms, string[] names)
    {
        if (design.Gram is not { } gram || design.Coherence < LeastCorrelation)
            return [];

        var termOf = Array.ConvertAll(
            Arrays.Indices(design.Predictors), j => new ModelTerm(names[j], [j]) { Kind = TermForm.Number });
        foreach (var term in terms)
        {
            foreach (var column in term.Columns.Where(column => column < termOf.Length))
                termOf[column] = term;
        }

        // A product resembles its own factors wherever zero is far from their means, which says nothing of the data.
        int[] candidates = [.. design.Usable.Where(j => termOf[j].Kind != TermForm.Interaction)];
        IEnumerable<ModelTerm> Neighbours(ModelTerm term) =>
            from j in term.Columns
            from other in candidates
            where Math.Abs(gram[j, other]) >= LeastCorrelation
            select termOf[other];

        HashSet<ModelTerm> seen = [];
        List<ModelTerm[]> sets = [];
        foreach (var first in termOf.At(candidates).Where(seen.Add))
        {
            List<ModelTerm> members = [first];
            for (var i = 0; i < members.Count; i++)
                members.AddRange([.. Neighbours(members[i]).Where(seen.Add)]);
            if (members.Count > 1)
                sets.Add([.. members.OrderBy(member => member.Columns[0])]);
        }

        return [.. sets];
    }
}
