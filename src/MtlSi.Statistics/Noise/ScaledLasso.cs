using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// The noise estimate for many predictors (Sun and Zhang): the fixed point of s = |y - X b| / sqrt(n - rank(W)), where b minimizes
/// 1/2 |y - X b|^2 + s sqrt(2 log p) |b|_1, followed by least squares on the support of b.
/// </summary>
internal static class ScaledLasso
{
    private const int MostRounds = 100_000;

    /// <summary>The least-squares residuals, their degrees of freedom, and an orthonormal basis of the support.</summary>
    public static (double[] Residuals, int Freedom, Matrix Basis) Fit(Design design, double[] response, string task)
    {
        var unit = response.Times(Math.Sqrt(design.Freedom) / Vectors.Norm(response));
        var scores = Products.TransposeMultiply(design.Columns!, unit);
        var (lasso, weights, noise) = (new WeightedLasso(design, 0), new double[design.Predictors], 1.0);
        var universal = Math.Sqrt(2 * Math.Log(Math.Max(1, design.Usable.Length)));
        for (var round = 0; round < MostRounds; round++)
        {
            Array.Fill(weights, noise * universal);
            if (!lasso.Solve(scores, weights))
                break;

            // At the optimum b'G b = c'b - w |b|_1, so the residual sum of squares needs no pass over the rows.
            double left = design.Freedom;
            for (var e = 0; e < lasso.Active.Count; e++)
                left -= (scores[lasso.Active.Members[e]] * lasso.Active.Values[e]) + (weights[0] * Math.Abs(lasso.Active.Values[e]));
            var next = Math.Sqrt(Math.Max(0, left) / design.Freedom);
            if (Math.Abs(next - noise) <= 1e-10 || next < 1e-6)
            {
                var basis = ColumnSpace.Of(design.Columns!.SelectColumns([.. lasso.Active.Members.ToArray().Order()])).Basis;
                return (response.Minus(Products.Multiply(basis, Products.TransposeMultiply(basis, response))),
                    design.Freedom - basis.Columns, basis);
            }

            noise = next;
        }

        throw new ComputationException(
            $"the scaled lasso did not converge on the noise of task '{task}'; give noise.sd, or set preprocess.pca");
    }
}
