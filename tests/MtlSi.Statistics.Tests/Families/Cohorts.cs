using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

/// <summary>Seeded data for the tests of the families.</summary>
internal static class Cohorts
{
    public static TaskRows Task(Matrix x, Response response, int[] clusters = null, CovariateColumn[] covariates = null)
    {
        var design = Synthetic.Training(x, [response.Values], clusters, covariates).DesignOf(0);
        return new("y", design.WithRows, response);
    }

    public static PlainFit Fit(Matrix x, Response response, int[] clusters = null, bool isCorrected = true) =>
        new(Task(x, response, clusters), Arrays.Indices(x.Columns), isCorrected);

    public static double[] Slopes(this PlainFit fit) => fit.InfluencesOn(fit.Predictors).Estimates;

    public static Response Draw(ResponseFamily family, double[] eta, KeyedRandom random, double? mean = null) =>
        family.StudyLaw(eta, mean, 0).Draw(Synthetic.Normals(random, eta.Length), random);

    /// <summary>Whole days, so with many ties, and late entry into three strata.</summary>
    public static SurvivalResponse Untidy(double[] eta, KeyedRandom random)
    {
        var drawn = (SurvivalResponse)Draw(ResponseFamily.Survival, eta, random);
        var times = Array.ConvertAll(drawn.Times, time => Math.Ceiling(20 * time));
        return new(drawn.Values, times)
        {
            Entries = Array.ConvertAll(times, time => random.NextInt(2) * (double)random.NextInt((int)time)),
            Strata = Array.ConvertAll(times, _ => random.NextInt(3)),
        };
    }

    /// <summary>Writes d.csv, with the predictors as x1, x2, ...</summary>
    public static void Write(Scratch folder, Matrix x, params (string Name, double[] Values)[] others)
    {
        (string Name, double[] Values)[] all =
            [.. Arrays.Indices(x.Columns).Select(j => ($"x{j + 1}", x.Column(j))), .. others];
        var rows = Arrays.Indices(x.Rows).Select(i => string.Join(',', all.Select(one => $"{one.Values[i]:R}")));
        folder.Write("d.csv", string.Join('\n', [string.Join(',', all.Select(one => one.Name)), .. rows, ""]));
    }

    public static double[] Numbers(int[] codes) => Array.ConvertAll(codes, code => (double)code);

    public static void AssertNear(double[] expected, double[] found, double tolerance)
    {
        Assert.Equal(expected.Length, found.Length);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }
}
