namespace MtlSi.Statistics.Families;

/// <summary>
/// A ranked family's likelihood on D. It cannot identify the constant, nor what is constant within strata, so it is
/// solved on the other directions of D.
/// </summary>
internal sealed class RankedModel
{
    // As shares of a row's mean weight: the information in a direction that has none, and the least weight of a row.
    private const double NoInformation = 1e-11;
    private const double LeastWeight = 1e-7;

    // An unidentified direction gets this standard error for each standard deviation, which supports no claim.
    private const double UnknownError = 3;

    private readonly RankedFamily family;
    private readonly IModelColumns model;
    private readonly Response response;
    private readonly string task;
    private readonly Matrix identified;
    private readonly Matrix unidentified;

    public RankedModel(RankedFamily family, IModelColumns model, Response response, string task)
    {
        this.family = family;
        this.model = model;
        this.response = response;
        this.task = task;

        // What the likelihood can identify is the same at any coefficients.
        var all = family.Likelihood(model.Columns, response, model.Observations.CaseWeights);
        var atZero = all.Rows(all.Start(new double[model.Columns.Columns]));
        var (values, vectors) = SymmetricEigen.All(atZero.Information);
        var rank = values.Count(value => value > NoInformation * atZero.Weights.Average());
        var directions = Arrays.Indices(values.Length);
        identified = vectors.SelectRows(directions.AsSpan(0, rank)).Transpose();
        unidentified = vectors.SelectRows(directions.AsSpan(rank)).Transpose();
    }

    public double[] Coefficients() => OnModel(Likelihood().Solve(isCorrected: true, task));

    public FamilyFit Fit(bool isCorrected)
    {
        var likelihood = Likelihood();
        var parameters = likelihood.Solve(isCorrected, task);
        var rows = likelihood.Rows(parameters);
        var whitening = Cholesky.TryFactor(rows.Information)?.InverseLower().Transpose()
            ?? throw GeneralizedFit.NotConverged(task, model.Columns.Columns);

        var least = LeastWeight * Math.Max(rows.Weights.Average(), LeastWeight);
        var rootWeights = Array.ConvertAll(rows.Weights, weight => Math.Sqrt(Math.Max(weight, least)));
        var reciprocals = Array.ConvertAll(rootWeights, root => 1 / root);
        double[] residuals = [.. rows.Residuals.Zip(reciprocals, (residual, reciprocal) => residual * reciprocal)];

        // The unidentified directions stand for the intercepts, whose leverage the jackknife must know.
        var ofSlopes = Orthonormal(Products.Multiply(Matrices.ScaleRows(rows.Spreads, reciprocals), whitening));
        var ofRest = Orthonormal(Matrices.ScaleRows(Products.Multiply(model.Columns, unidentified), rootWeights));
        var solver = Matrices.SideBySide(
            Products.Multiply(identified, whitening), unidentified.Times(UnknownError * Math.Sqrt(residuals.Length)));
        var space = new ModelSpace(Matrices.SideBySide(ofSlopes, ofRest), leading: 0, solver, model.Observations);
        var scores = Products.Multiply(rows.Scores, whitening);
        var restriction = new Lazy<Restriction>(() => new(likelihood, parameters, task));
        return new(OnModel(parameters), space, residuals, rootWeights)
        {
            ScoresOnQ = Matrices.SideBySide(scores, Matrices.ScaleRows(ofRest, residuals)),
            Unidentified = unidentified,
            LossWithout = combinations => restriction.Value.Loss(Products.Multiply(combinations, identified)),
        };
    }

    // The nearest orthonormal columns. A row's information is not quite of rank one, so these start only nearly so.
    private static Matrix Orthonormal(Matrix x)
    {
        if (x.Columns == 0)
            return x;
        var (values, vectors) = SymmetricEigen.All(Products.Gram(x));
        var scales = Array.ConvertAll(values, value => value > 0 ? Math.Pow(value, -0.25) : 0);
        return Products.Multiply(x, Products.Gram(Matrices.ScaleRows(vectors, scales)));
    }

    private SlopeLikelihood Likelihood() =>
        family.Likelihood(Products.Multiply(model.Columns, identified), response, model.Observations.CaseWeights);

    private double[] OnModel(double[] parameters) =>
        Products.Multiply(identified, parameters.AsSpan(0, identified.Columns));
}
