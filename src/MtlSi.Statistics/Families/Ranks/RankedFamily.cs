namespace MtlSi.Statistics.Families;

/// <summary>
/// A family whose responses count only by their order. Its intercepts are thresholds or baseline hazards, which are
/// profiled out, so the constant column of D gets no coefficient.
/// </summary>
internal abstract record RankedFamily : ResponseFamily
{
    public override bool IsRanked => true;

    /// <summary>The likelihood of slopes on some columns, with the response's offset.</summary>
    public abstract SlopeLikelihood Likelihood(Matrix columns, Response response, double[] caseWeights);

    public override FamilyFit Fit(IModelColumns model, Response response, string task, bool isCorrected) =>
        new RankedModel(this, model, response, task).Fit(isCorrected);

    public override double[] Coefficients(IModelColumns model, Response response, string task) =>
        new RankedModel(this, model, response, task).Coefficients();

    public override FamilyModel Model(IModelColumns model, Response response, string task)
    {
        var coefficients = Coefficients(model, response, task);
        var eta = Products.Multiply(model.Columns, coefficients);
        var (intercepts, residuals) = InterceptsAt(response, eta, model.Observations.CaseWeights, task);
        return new(coefficients, intercepts, residuals);
    }

    public override double JointStatistic(
        IModelColumns model, Response response, FamilyFit fit, Matrix combinations, double wald, string task) =>
        fit.LossWithout!(combinations);

    public override ResponseLaw FittedLaw(Response observed, double[] eta)
    {
        var rows = Array.FindAll(observed.Present(), row => !double.IsNaN(eta[row]));
        var (intercepts, _) = InterceptsAt(observed.At(rows), eta.At(rows), Arrays.Filled(rows.Length, 1.0), Name);
        var own = Arrays.Filled(eta.Length, double.NaN);
        foreach (var row in rows)
            own[row] = eta[row];
        return LawOf(observed, observed.WithOffset(own), intercepts);
    }

    public sealed override double Mean(double eta) => throw NeedsIntercepts();

    public sealed override double Simulate(double mean, double dispersion, double error) => throw NeedsIntercepts();

    /// <summary>The intercepts that fit best beside given linear predictors, and the score residuals there.</summary>
    protected abstract (Intercepts Intercepts, double[] Residuals) InterceptsAt(
        Response response, double[] eta, double[] caseWeights, string task);

    /// <param name="observed">The data, on all rows of the sample.</param>
    /// <param name="eta">With the offsets. NaN marks a row that gets no response.</param>
    /// <param name="intercepts">Those of the data.</param>
    protected abstract ResponseLaw LawOf(Response observed, double[] eta, Intercepts intercepts);

    private InvalidOperationException NeedsIntercepts() =>
        new($"a linear predictor alone gives no {Name} response; use a {nameof(ResponseLaw)}");
}
