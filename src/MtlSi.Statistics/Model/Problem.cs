namespace MtlSi.Statistics.Model;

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
/// <param name="ClusterScores">For robust errors, each task's m (clusters x p): Cov(c_k, c_l) = m_k'm_l.</param>
/// <param name="NoiseIsKnown">Whether each sigma was given, not estimated.</param>
internal sealed record Problem(
    Design[] Designs, TaskData[] Tasks, Matrix Correlation, Matrix[]? ClusterScores, bool NoiseIsKnown)
{
    public int Predictors => Designs[0].Predictors;

    public bool IsOrthogonal => Tasks.All(task => Designs[task.Design].IsOrthogonal);

    /// <summary>The predictors that some task can select.</summary>
    public int UsableCount => Designs.SelectMany(design => design.Usable).Distinct().Count();

    public Design DesignOf(int task) => Designs[Tasks[task].Design];

    /// <summary>What turns a coefficient in units of one standard error into the user's units: sigma / d.</summary>
    public double Unit(int task, int predictor) => Tasks[task].Sigma / DesignOf(task).Norms[predictor];

    public Problem OnlyTasks(int[] tasks) => this with
    {
        Tasks = Tasks.At(tasks),
        Correlation = Correlation.SelectRows(tasks).SelectColumns(tasks),
        ClusterScores = ClusterScores?.At(tasks),
    };
}
