using MtlSi.Numerics;
using static MtlSi.Statistics.Tests.Cohorts;

namespace MtlSi.Statistics.Tests;

/// <summary>With the corrections for small samples left off, the fits are R's.</summary>
[Trait("Category", "Slow")]
public sealed class AgainstRTests : IDisposable
{
    private const int Rows = 240;

    private readonly Scratch folder = new();
    private readonly KeyedRandom random = new(1);
    private readonly Matrix x = Synthetic.Predictors(new KeyedRandom(2), Rows, 3, 0.4);
    private readonly double[] offset = Synthetic.Normals(new KeyedRandom(3), Rows).Times(0.5);
    private readonly int[] clusters = [.. Enumerable.Range(0, Rows).Select(i => i / 3)];

    private double[] Eta => Products.Multiply(x, [0.6, 0, -0.4]).Minus(offset.Times(-1));

    [Fact]
    public void Survival_is_coxph_with_ties_entry_strata_clusters_and_an_offset()
    {
        var drawn = Untidy(Eta, random);
        var y = new SurvivalResponse(drawn.Values, drawn.Times)
        { Entries = drawn.Entries, Strata = drawn.Strata, Offset = offset };
        Write(folder, x, ("y", y.Values), ("t", y.Times), ("e", y.Entries), ("s", Numbers(y.Strata)), ("o", offset),
            ("g", Numbers(clusters)));
        var r = RScript.Numbers(folder, "survival", """
            d <- read.csv("d.csv")
            fit <- coxph(Surv(e, t, y) ~ x1 + x2 + x3 + strata(s) + offset(o), d, cluster = g, eps = 1e-11)
            show(coef(fit)); show(sqrt(diag(fit$naive.var))); show(sqrt(diag(vcov(fit))))
            show(residuals(fit))
            show(concordance(Surv(e, t, y) ~ round(x1) + strata(s), d, reverse = TRUE)$concordance)
            without <- sapply(unique(d$g), function(k) coef(update(fit, data = d[d$g != k, ])))
            show(sqrt(rowSums((without - coef(fit))^2)))
            """);

        var fit = AssertSame(r, y, 1e-7);
        var eta = Products.Multiply(x, fit.Slopes());
        var sets = new EfronRiskSets(y, Arrays.Filled(Rows, 1.0));
        AssertNear(r[3], new Hazards(sets, y.WithOffset(eta), Arrays.Filled(Rows, 1.0)).Residuals, 1e-6);
        var rounded = Array.ConvertAll(x.Column(0), value => Math.Round(value));
        var pairs = PairCounts.Of(new(y, rounded), Arrays.Filled(Rows, 1.0));
        Assert.Equal(r[4][0], pairs.Right.Sum() / pairs.All.Sum(), 1e-12);
        AssertJackknife(r[2], r[5], fit);
    }

    [Fact]
    public void Case_weights_are_those_of_coxph()
    {
        var y = Untidy(Eta, random);
        var weights = Array.ConvertAll(offset, Math.Exp);
        Write(folder, x, ("y", y.Values), ("t", y.Times), ("e", y.Entries), ("s", Numbers(y.Strata)), ("w", weights));
        var r = RScript.Numbers(folder, "survival", """
            fit <- coxph(Surv(e, t, y) ~ x1 + x2 + x3 + strata(s), read.csv("d.csv"), weights = w, eps = 1e-11)
            show(coef(fit)); show(residuals(fit, "score", weighted = TRUE)[, 1])
            """);

        var likelihood = ((RankedFamily)y.Family).Likelihood(x, y, weights);
        var slopes = likelihood.Solve(isCorrected: false, "y");
        AssertNear(r[0], slopes, 1e-7);
        AssertNear(r[1], likelihood.Rows(slopes).Scores.Column(0), 1e-6);
    }

    [Fact]
    public void The_trend_in_a_hazard_ratio_is_that_of_cox_zph()
    {
        var y = Untidy(Eta, random);
        Write(folder, x, ("y", y.Values), ("t", y.Times), ("e", y.Entries), ("s", Numbers(y.Strata)));
        var r = RScript.Numbers(folder, "survival", """
            d <- read.csv("d.csv")
            fit <- coxph(Surv(e, t, y) ~ x1 + x2 + x3 + strata(s), d, eps = 1e-11)
            events <- d$t[d$y == 1]
            share <- function(times) sapply(times, function(t) mean(events < t) + mean(events <= t))
            show(cox.zph(fit, transform = share)$table[1:3, "p"])
            """);

        var model = new ModelColumns(Task(x, y).Design, [0, 1, 2]);
        var trends = HazardTrend.Of(model, y, y.Family.Fit(model, y, "y", isCorrected: false), x);
        AssertNear(r[0], Array.ConvertAll(trends, trend => trend.PValue), 1e-6);
    }

    [Fact]
    public void Ordinal_is_polr()
    {
        var levels = Draw(ResponseFamily.Ordinal, Eta, random).Values;
        var y = new Response(ResponseFamily.Ordinal, levels) { Offset = offset };
        Write(folder, x, ("y", y.Values), ("o", offset), ("g", Numbers(clusters)));
        var r = RScript.Numbers(folder, "MASS", """
            d <- read.csv("d.csv")
            fit <- polr(factor(y) ~ x1 + x2 + x3 + offset(o), d, Hess = TRUE, control = list(reltol = 1e-15))
            loglik <- function(p) {
              eta <- as.matrix(d[1:3]) %*% p[1:3] + d$o
              cuts <- c(-Inf, p[-(1:3)], Inf)
              log(plogis(cuts[d$y + 1] - eta) - plogis(cuts[d$y] - eta))
            }
            p <- c(coef(fit), fit$zeta)
            scores <- apply(1e-6 * diag(7), 2, function(h) (loglik(p + h) - loglik(p - h)) / 2e-6)
            show(coef(fit)); show(sqrt(diag(vcov(fit)))[1:3])
            show(sqrt(colSums((rowsum(scores, d$g) %*% vcov(fit))^2))[1:3])
            without <- sapply(unique(d$g), function(k) coef(update(fit, data = d[d$g != k, ])))
            show(sqrt(rowSums((without - coef(fit))^2)))
            """);

        AssertJackknife(r[2], r[3], AssertSame(r, y, 1e-5));
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("binomial")]
    public void An_offset_is_that_of_glm(string name)
    {
        var family = ResponseFamily.Named(name);
        var y = new Response(family, Draw(family, Eta, random).Values) { Offset = offset };
        Write(folder, x, ("y", y.Values), ("o", offset), ("g", Numbers(clusters)));
        var r = RScript.Numbers(folder, "stats", $"""
            d <- read.csv("d.csv")
            fit <- glm(y ~ x1 + x2 + x3 + offset(o), {name}, d, epsilon = 1e-14)
            scores <- model.matrix(fit) * (d$y - fitted(fit))
            show(coef(fit)[-1]); show(sqrt(diag(vcov(fit)))[-1])
            show(sqrt(colSums((rowsum(scores, d$g) %*% vcov(fit))^2))[-1])
            """);

        AssertSame(r, y, 1e-7);
    }

    public void Dispose() => folder.Dispose();

    // Ours takes one Newton step in the slopes, where R refits the baseline too. So it lies between the two.
    private static void AssertJackknife(double[] sandwich, double[] refitted, PlainFit fit)
    {
        var squares = Matrices.SquaredColumnNorms(fit.InfluencesOn(fit.Predictors).Jackknifed);
        Assert.All(fit.Predictors, j => Assert.InRange(Math.Sqrt(squares[j]), 1.01 * sandwich[j], 1.01 * refitted[j]));
    }

    // Estimates, the model's errors, and the sandwich's.
    private PlainFit AssertSame(double[][] r, Response y, double tolerance)
    {
        var fit = Fit(x, y, clusters, isCorrected: false);
        var (estimates, _, l) = fit.InfluencesOn(fit.Predictors);
        AssertNear(r[0], estimates, tolerance);
        AssertNear(r[1], [.. Matrices.SquaredColumnNorms(l).Select(Math.Sqrt)], tolerance);

        var raw = y.Family.Fit(new ModelColumns(fit.Design, fit.Predictors), y, "y", isCorrected: false);
        var scores = raw.ScoresOnQ ?? Matrices.ScaleRows(raw.Space.Q.Dense, raw.Residuals);
        var sums = fit.Design.Observations.ClusterScores(scores, Arrays.Filled(Rows, 1.0));
        double Sandwich(int j) =>
            Vectors.Norm(Products.Multiply(sums, raw.Space.RowWeightsOnQ(fit.Combination([new(0, j, 1)]))));
        AssertNear(r[2], Array.ConvertAll(fit.Predictors, Sandwich), tolerance);

        // The correction is small beside the error.
        var corrected = Fit(x, y, clusters).Slopes();
        Assert.All(fit.Predictors, j => Assert.InRange(Math.Abs(corrected[j] - r[0][j]) / r[1][j], 1e-4, 0.25));
        return fit;
    }
}
