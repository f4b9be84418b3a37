namespace MtlSi.Statistics.Inference;

/// <summary>
/// The predictors that a lasso picks for a kept term (Belloni, Chernozhukov and Hansen, 2014). Their effects on a
/// response may be too weak to be selected, and still add up in that term's coefficient.
/// </summary>
internal static class Confounders
{
    /// <summary>Of all kept terms, ascending. No response has a part in this.</summary>
    public static int[] Of(RowDesign rows)
    {
        KeptPredictor[] kept = [.. rows.Kept.OfType<KeptPredictor>()];
        return [.. Work.Map(kept.Length, t => Of(rows, kept[t])).SelectMany(own => own).Distinct().Order()];
    }

    // The design is adjusted for the kept column, so its part along that column is put back first.
    private static int[] Of(RowDesign rows, KeptPredictor kept)
    {
        var design = rows.Design;
        var onBasis = kept.OnBasis.Times(1 / Vectors.Norm(kept.OnBasis));
        var column = rows.Basis.Combine(onBasis);
        var parts = Products.TransposeMultiply(rows.Effects, onBasis);
        var (shares, rests) = (new double[parts.Length], new double[parts.Length]);
        foreach (var j in design.Usable)
        {
            var norm = double.Hypot(design.Norms[j], parts[j]);
            (shares[j], rests[j]) = (parts[j] / norm, design.Norms[j] / norm);
        }

        var x = design.Columns!.Copy();
        for (var i = 0; i < x.Rows; i++)
        {
            Arrays.MultiplyBy(x.Row(i), rests);
            Vectors.AddScaled(x.Row(i), column[i], shares);
        }

        var gram = design.Gram is { } g
            ? Matrix.Create(g.Rows, g.Rows, (j, m) => (rests[j] * rests[m] * g[j, m]) + (shares[j] * shares[m]))
            : null;
        return ScaledLasso.TrySelect(Design.Of(x, gram, design.Freedom + 1, design.Norms, subjects: null), column)
            ?? throw new ComputationException(
                "the lasso for the confounders of a kept term did not converge; set selection.confounders: false, " +
                "and put the known ones under covariates");
    }
}
