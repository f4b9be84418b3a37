namespace MtlSi.Statistics.Families;

/// <summary>A task's model with no predictors, whose score residuals stand for a response that is no number.</summary>
internal static class NullModel
{
    /// <summary>On the covariates of a design.</summary>
    public static FamilyModel Of(Response response, ModelBasis covariates, Observations rows, string task) =>
        response.Family.Model(new Model(rows.Unscaled(covariates), rows), response, task);

    /// <summary>With no covariates either, on all rows. NaN marks a row that is not the task's.</summary>
    public static double[] Residuals(Response response)
    {
        var present = response.Present();
        var residuals = Arrays.Filled(response.Values.Length, double.NaN);
        if (present is [])
            return residuals;
        var constant = new Matrix(present.Length, 1, Arrays.Filled(present.Length, 1 / Math.Sqrt(present.Length)));
        var fit = Of(response.At(present), constant, Observations.Independent(present.Length), response.Family.Name);
        foreach (var (i, row) in present.Index())
            residuals[row] = fit.Residuals[i];
        return residuals;
    }

    private sealed class Model(ModelBasis basis, Observations rows) : IModelColumns
    {
        public ModelBasis Basis => basis;

        public Matrix Columns => field ??= basis.ToMatrix();

        public Observations Observations => rows;

        public ModelSpace Space(double[]? rootWeights) =>
            ModelSpace.Weighted(Columns, rootWeights ?? rows.Roots ?? Arrays.Filled(rows.Count, 1.0), rows);
    }
}
