namespace MtlSi.Statistics.Plain;

/// <summary>The training rows themselves, for the methods that fit models to them.</summary>
/// <param name="Tasks">Each task's.</param>
/// <param name="Errors">The model of the errors.</param>
/// <param name="KeptNames">The kept predictors. The t-th stands at position p + t in a target.</param>
internal sealed record RowData(TaskRows[] Tasks, ErrorModel Errors, string[] KeptNames)
{
    /// <inheritdoc cref="Sample.Terms"/>
    public ModelTerm[] Terms { get; init; } = [];

    public RowData OnlyTasks(int[] tasks) => this with { Tasks = Tasks.At(tasks) };
}

/// <summary>One task's rows.</summary>
/// <param name="Name">The task's name, for messages.</param>
/// <param name="Design">Its predictors and covariates.</param>
/// <param name="Response">y.</param>
internal sealed record TaskRows(string Name, RowDesign Design, Response Response)
{
    public ResponseFamily Family => Response.Family;

    /// <summary>The score residuals on the covariates alone, where the selection took those.</summary>
    public double[]? NullResiduals { get; init; }

    /// <summary>The factor that sigma holds for the sampling weights, to keep the penalty in standard errors.</summary>
    public double WeightFactor { get; init; } = 1;

    /// <summary>The degrees of freedom of sigma; infinite where sigma is given or plays no part.</summary>
    public double NoiseFreedom { get; init; } = double.PositiveInfinity;
}
