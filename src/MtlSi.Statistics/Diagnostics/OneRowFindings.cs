namespace MtlSi.Statistics.Diagnostics;

/// <summary>Finds what stands out only because of one row, by fitting the selected model without it.</summary>
/// <param name="sample">With the selected predictors alone.</param>
/// <param name="train">The training rows.</param>
/// <param name="level">The confidence level.</param>
/// <param name="isJackknifed">Whether the standard errors came from the jackknife.</param>
internal sealed class OneRowFindings(Sample sample, int[] train, double level, bool isJackknifed)
{
    public const string Code = "one-row-finding";

    // A finding rests on a row if it keeps less than this share of its estimate, and is then not significant.
    private const double ShareKept = 0.5;

    // A row is tried if it has this share of an estimate or of the squared residuals, or if the fit passes almost
    // through it. A huge count draws the fit to itself, and then shows in the residuals alone.
    private const double SuspectShare = 0.25;
    private const double SuspectLeverage = 0.9;
    private const int MostTried = 3;
    private const int MostListed = 5;

    public IEnumerable<Notice> Notices(CoefficientResult[] coefficients, string[] subjects)
    {
        var byTask = coefficients.ToLookup(one => one.Task);
        var resting = Work.Map(sample.Tasks.Length, k => OfTask(k, [.. byTask[sample.Tasks[k]]]))
            .SelectMany(ofTask => ofTask).ToList();
        if (resting is [])
            yield break;
        CoefficientName[] names = [.. resting.Select(one => one.Name).Distinct()];
        var message = $"One row decides {Wording.List(names.Select(name => $"{name}"), MostListed)}: without it, " +
            "the estimate is under half the size and not significant. Check that row's values.";
        yield return Notice.Warning(Code, message) with
        {
            Subjects = [.. resting.Select(one => subjects[one.Row]).Distinct()],
            Coefficients = names,
        };
    }

    private List<(CoefficientName Name, int Row)> OfTask(int task, CoefficientResult[] coefficients)
    {
        // A randomized method can find what has a plain estimate near 0, which any row would halve.
        var quantile = -Normal.Quantile((1 - level) / 2);
        var findings = Array.FindAll(coefficients, one => one.StandsOut(level) && Statistic(one) > quantile);

        // The jackknife's error of least squares is at least what any one row adds to the estimate.
        if (findings is [] || (isJackknifed && sample.Observed[task].Family.IsLinear))
            return [];

        var own = OnlyTask(task, coefficients);
        var rows = sample.RowsOf(task, train);
        if (TryFit(own, rows) is not { } whole)
            return [];

        List<(CoefficientName Name, int Row)> resting = [];
        foreach (var row in rows.At(Suspects(own, whole, findings)))
        {
            var without = TryFit(own, [.. rows.Where(other => other != row)]);
            foreach (var finding in without is null ? [] : findings)
            {
                var share = Estimate(own, without!, finding) / Estimate(own, whole, finding);
                if (share < ShareKept && share * Statistic(finding) < quantile)
                    resting.Add((finding.Name, row));
            }
        }

        return resting;
    }

    private static double Statistic(CoefficientResult finding) =>
        Math.Abs(finding.Interval.PlainEstimate) / finding.Interval.StandardError;

    private Sample OnlyTask(int task, CoefficientResult[] coefficients)
    {
        string[] names = [.. coefficients.Where(one => !one.IsKept).Select(one => one.Predictor)];
        var columns = Array.ConvertAll(names, name => Array.IndexOf(sample.Names, name));
        return sample.ForTask(task).WithFeatures(new ColumnCache(sample.Features).Select(columns), names) with
        {
            Tasks = [sample.Tasks[task]],
            Responses = [sample.Responses[task]],
            Observed = [sample.Observed[task]],
            Clusters = null,
        };
    }

    private static PlainFit? TryFit(Sample own, int[] rows)
    {
        try
        {
            var design = new AdjustedDesign(own, rows);
            var task = new TaskRows(own.Tasks[0], design.WithRows, own.Observed[0].At(rows));
            return design.Design.TryInvert(design.Design.Usable) is null ? null : new(task, design.Design.Usable);
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            return null;
        }
    }

    private static int[] Suspects(Sample own, PlainFit fit, CoefficientResult[] findings)
    {
        var leverages = fit.Space.Hat.Leverages;
        var squares = Arrays.SumOfSquares(fit.Residuals);
        var suspicion = Array.ConvertAll(fit.Residuals, residual => residual * residual / (SuspectShare * squares));
        foreach (var g in findings.Select(finding => Combination(own, fit, finding)))
        {
            var l = fit.Design.Observations.Scaled(fit.Space.Q.Combine(fit.Space.RowWeightsOnQ(g)));
            var influences = fit.InfluenceOfRows(g);
            var least = SuspectShare * Vectors.Dot(g, fit.Coefficients);
            var variance = Arrays.SumOfSquares(l);
            for (var i = 0; i < l.Length; i++)
            {
                var ofResidual = influences[i] / least;
                var ofLeverage = leverages[i] > SuspectLeverage ? l[i] * l[i] / (SuspectShare * variance) : 0;
                suspicion[i] = Math.Max(suspicion[i], Math.Max(ofResidual, ofLeverage));
            }
        }

        var suspects = Arrays.Indices(suspicion.Length).Where(i => suspicion[i] > 1);
        return [.. suspects.OrderByDescending(i => suspicion[i]).Take(MostTried)];
    }

    private static double Estimate(Sample own, PlainFit fit, CoefficientResult finding) =>
        Vectors.Dot(Combination(own, fit, finding), fit.Coefficients);

    // All zero for a predictor that does not vary on the fit's rows.
    private static double[] Combination(Sample own, PlainFit fit, CoefficientResult finding)
    {
        var position = finding.IsKept
            ? Array.FindIndex(own.Kept, term => term.Name == finding.Predictor)
            : Array.IndexOf(own.Names, finding.Predictor);
        var varies = finding.IsKept ? fit.Design.Kept[position] is not null : fit.Predictors.Contains(position);
        var term = new TargetTerm(0, finding.IsKept ? own.Names.Length + position : position, 1);
        return fit.Combination(varies ? [term] : []);
    }
}
