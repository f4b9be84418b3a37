using System.Collections.Concurrent;

namespace MtlSi.Statistics.Plain;

/// <summary>The plain estimates of some targets, and the moves of the scores that raise them.</summary>
internal sealed class PlainBatch
{
    /// <summary>With fewer degrees of freedom, too few rows carry a target for their residuals to measure it.</summary>
    public const double FewFreedom = 10;

    private readonly PlainModels models;
    private readonly Problem problem;
    private readonly TaskWeights[] weights;
    private readonly ConcurrentDictionary<(int Task, int Design), Lazy<Matrix?>> products = new();

    public PlainBatch(PlainModels models, Target[] targets)
    {
        this.models = models;
        problem = models.Problem;
        Targets = targets;
        var tasks = targets.SelectMany(target => target.Terms).Select(term => term.Task).Distinct().Order();
        weights = [.. tasks.Select(WeightsOf)];
        Estimates = Work.Map(targets.Length, EstimateOf);
    }

    public Target[] Targets { get; }

    public PlainEstimate[] Estimates { get; }

    /// <summary>a (K x p), which raises a target's theta by one. Null stands for a task that does not move.</summary>
    public double[]?[] Direction(int target)
    {
        var a = new double[]?[problem.Tasks.Length];
        foreach (var own in WeightsIn(target))
        {
            var scale = own.Unit * own.Unit / (problem.Tasks[own.Task].Sigma * Estimates[target].ModelVariance);
            for (var m = 0; m < a.Length; m++)
            {
                var rho = problem.Correlation[own.Task, m];
                if (rho != 0 && TimesPredictors(own, m) is { } product)
                    Vectors.AddScaled(a[m] ??= new double[problem.Predictors], rho * scale, product.Row(target));
            }
        }

        return a;
    }

    private TaskWeights WeightsOf(int task)
    {
        var fit = models.Targeted(task);
        var onQ = Matrix.Zeros(Targets.Length, fit.Space.Q.Columns);
        var parts = new double[Targets.Length];
        for (var i = 0; i < Targets.Length; i++)
        {
            var g = fit.Combination(Targets[i].Terms.Where(term => term.Task == task));
            parts[i] = Vectors.Dot(g, fit.Coefficients);
            fit.Space.RowWeightsOnQ(g).CopyTo(onQ.Row(i));
        }

        var unit = fit.Family.IsLinear ? problem.Tasks[task].Sigma / models.Rows.Tasks[task].WeightFactor : 1;
        return new(task, fit, unit, parts, onQ, fit.RowWeights(onQ));
    }

    private TaskWeights[] WeightsIn(int target) =>
        Array.FindAll(weights, own => Targets[target].Terms.Any(term => term.Task == own.Task));

    private PlainEstimate EstimateOf(int target)
    {
        var involved = WeightsIn(target);
        var theta = involved.Sum(own => own.Parts[target]);
        var variance = Math.Max(0, involved.Sum(first => involved.Sum(second => Covariance(first, second, target))));
        if (models.Rows.Errors != ErrorModel.Robust)
        {
            var noiseFreedom = involved.Min(own => models.Rows.Tasks[own.Task].NoiseFreedom);
            return new(theta, Math.Sqrt(variance), noiseFreedom, variance);
        }

        var jackknife = JackknifeOf(involved, target);
        var freedom = jackknife.Freedom;
        var floored = Math.Max(jackknife.Error, Floor(involved, jackknife, Math.Sqrt(variance)));
        var wald = theta / Math.Sqrt(variance);
        var stretch = Targets[target].Terms is [var only] ? involved[0].Fit.Stretch(only, wald) : 1;
        return new(theta, stretch * floored, freedom, variance) { Stretch = stretch };
    }

    // A group whose responses are all alike, as with no events, leaves almost no residual to measure.
    private static double Floor(TaskWeights[] involved, Jackknife jackknife, double modelError)
    {
        var freedom = jackknife.Freedom;
        if (Array.FindAll(involved, own => !own.Fit.Family.IsLinear) is [_, ..] others)
            return others.Max(own => own.Fit.ErrorFloor(freedom)) * modelError;
        if (freedom < FewFreedom)
            return modelError;
        var floor = involved.Max(own => own.Fit.ErrorFloor(freedom));
        if (involved.All(own => own.Fit.Design.Clusters.NonSingletons is []) || !(jackknife.ResidualShare > 0))
            return floor * modelError;

        // A comparison within clusters can be far more precise than the model says, so only the rows' sizes count.
        return floor * jackknife.Error / Math.Sqrt(jackknife.ResidualShare);
    }

    // rho_km u_k u_m l_k'l_m, over the subjects that both tasks have.
    private double Covariance(TaskWeights first, TaskWeights second, int target)
    {
        var scale = problem.Correlation[first.Task, second.Task] * first.Unit * second.Unit;
        if (first.Fit.Design == second.Fit.Design)
            return scale * Vectors.Dot(first.L.Row(target), second.L.Row(target));
        var shared = SharedRows.Of(first.Fit.Design.Design.Subjects, second.Fit.Design.Design.Subjects);
        return scale * shared.Sum(rows => first.L[target, rows.First] * second.L[target, rows.Second]);
    }

    private Jackknife JackknifeOf(TaskWeights[] involved, int target)
    {
        var jackknife = new Jackknife(involved.Max(own => own.Fit.Design.Clusters.Labels.Max()) + 1);
        foreach (var own in involved)
        {
            var terms = Targets[target].Terms.Where(term => term.Task == own.Task);
            var ofRows = own.Fit.HasOneResidual ? null : own.Fit.InfluenceOfRows(own.Fit.Combination(terms));
            jackknife.Add(own.L.Row(target), ofRows is null ? models.Selected(own.Task) : own.Fit, own.Unit, ofRows);
        }

        return jackknife;
    }

    // (X_m' sqrt(w_k) l_k)' for each target. Tasks m of one design share it. Null where no subject is shared.
    private Matrix? TimesPredictors(TaskWeights own, int m)
    {
        var key = (own.Task, problem.Tasks[m].Design);
        return products.GetOrAdd(key, _ => new(() => Multiply(own, models.Rows.Tasks[m].Design))).Value;
    }

    private Matrix? Multiply(TaskWeights own, RowDesign other)
    {
        var fit = own.Fit;
        if (fit.LineWeights is null && fit.Design == other)
            return ThroughGram(own);

        var shared = SharedRows.Of(fit.Design.Design.Subjects, other.Design.Subjects);
        if (shared.Count == 0)
            return null;
        var onOtherRows = Matrix.Zeros(Targets.Length, other.Design.Rows);
        for (var i = 0; i < Targets.Length; i++)
        {
            foreach (var (row, otherRow) in shared)
                onOtherRows[i, otherRow] = own.L[i, row] * (fit.LineWeights?[row] ?? 1);
        }

        return Products.Multiply(onOtherRows, other.Design.Columns!);
    }

    // For least squares l = B b + X_E u, and X is orthogonal to B, so X'l = G[:, E] u.
    private Matrix ThroughGram(TaskWeights own)
    {
        var rank = own.Fit.Design.Basis.Columns;
        var u = Matrix.Zeros(Targets.Length, own.Fit.Predictors.Length);
        for (var i = 0; i < Targets.Length; i++)
            own.Fit.Space.OnModel(own.OnQ.Row(i).ToArray()).AsSpan(rank).CopyTo(u.Row(i));
        return Products.Multiply(u, problem.DesignOf(own.Task).GramRows(own.Fit.Predictors));
    }

    /// <summary>One task's share of the targets.</summary>
    /// <param name="Task">k.</param>
    /// <param name="Fit">The model that the targets are about.</param>
    /// <param name="Unit">u_k.</param>
    /// <param name="Parts">Its part of each theta.</param>
    /// <param name="OnQ">l_k as coefficients on the fit's Q.</param>
    /// <param name="L">l_k: one row of row weights for each target.</param>
    private sealed record TaskWeights(int Task, PlainFit Fit, double Unit, double[] Parts, Matrix OnQ, Matrix L);
}
