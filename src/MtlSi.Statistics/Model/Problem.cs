using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>One task, with its response divided by its noise level.</summary>
/// <param name="Name">The task's name, for messages.</param>
/// <param name="Design">Its index in <see cref="Problem.Designs"/>.</param>
/// <param name="Scores">c = X'y / sigma, one for each predictor.</param>
/// <param name="Sigma">The noise level in the user's units.</param>
/// <param name="SumOfSquares">|y|^2 / sigma^2, after the covariates.</param>
internal sealed record TaskData(string Name, int Design, double[] Scores, double Sigma, double SumOfSquares);

/// <summary>All that selection and inference need of the training data.</summary>
/// <param name="Designs">The distinct designs.</param>
/// <param name="Tasks">The K tasks.</param>
/// <param name="Correlation">rho, K x K: the correlation of two tasks' errors on one subject.</param>
/// <param name="ClusterScores">For robust errors, each task's m (clusters x p), so that Cov(c_k, c_l) = m_k'm_l.</param>
/// <param name="NoiseIsKnown">Whether each sigma was given, not estimated.</param>
internal sealed record Problem(Design[] Designs, TaskData[] Tasks, Matrix Correlation, Matrix[]? ClusterScores, bool NoiseIsKnown)
{
    public int Predictors => Designs[0].Predictors;

    public bool IsOrthogonal => Tasks.All(task => Designs[task.Design].IsOrthogonal);

    public Design DesignOf(int task) => Designs[Tasks[task].Design];

    /// <summary>What turns a coefficient in units of one standard error into the user's units: sigma / d.</summary>
    public double Unit(int task, int predictor) => Tasks[task].Sigma / DesignOf(task).Norms[predictor];

    public Problem OnlyTasks(int[] tasks) => this with
    {
        Tasks = [.. tasks.Select(k => Tasks[k])],
        Correlation = Correlation.SelectRows(tasks).SelectColumns(tasks),
        ClusterScores = ClusterScores is null ? null : [.. tasks.Select(k => ClusterScores[k])],
    };

    /// <summary>For targets u'c_task, one a row of <paramref name="weights"/> over the predictors <paramref name="support"/>,
    /// their covariance with each task's scores (targets x p). Null stands for zeros.</summary>
    public Matrix?[] CovarianceWithScores(int task, int[] support, Matrix weights, bool acrossTasks)
    {
        var blocks = new Matrix?[Tasks.Length];
        var design = DesignOf(task);
        Matrix? own = null, byRow = null;
        for (var other = 0; other < Tasks.Length; other++)
        {
            if (other != task && !acrossTasks)
                continue;
            var correlation = Correlation[task, other];
            if (ClusterScores is not null)
            {
                byRow ??= Products.MultiplyTransposed(ClusterScores[task].SelectColumns(support), weights);
                blocks[other] = Products.TransposeMultiply(byRow, ClusterScores[other]);
            }
            else if (correlation != 0 && Tasks[other].Design == Tasks[task].Design)
            {
                own ??= Products.Multiply(weights, design.GramRows(support));
                blocks[other] = other == task ? own : own.Times(correlation);
            }
            else if (correlation != 0 && SharedRows.Of(design.Subjects, DesignOf(other).Subjects) is { Count: > 0 } shared)
            {
                byRow ??= Products.MultiplyTransposed(design.Columns!.SelectColumns(support), weights);
                var onOtherRows = Matrix.Zeros(DesignOf(other).Rows, weights.Rows);
                foreach (var (first, second) in shared)
                    byRow.Row(first).CopyTo(onOtherRows.Row(second));
                blocks[other] = Products.TransposeMultiply(onOtherRows, DesignOf(other).Columns!).Times(correlation);
            }
        }

        return blocks;
    }
}
