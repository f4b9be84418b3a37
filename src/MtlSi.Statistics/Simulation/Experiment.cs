using System.Collections.Concurrent;

namespace MtlSi.Statistics.Simulation;

/// <summary>The truth behind simulated responses.</summary>
/// <param name="Laws">What each task's responses are drawn from.</param>
/// <param name="Coefficients">
/// Each task's true ones, in the model with all predictors: of the predictors, and then of the kept ones.
/// </param>
/// <param name="Sigmas">The noise level of each task that lengths are measured against.</param>
internal sealed record Truth(ResponseLaw[] Laws, double[][] Coefficients, double[] Sigmas)
{
    /// <summary>Whether no coefficient is 0, so that a finding is false only if it has the wrong sign.</summary>
    public bool IsDense { get; init; }
}

/// <summary>Fixed predictors and a known mean: all that replications share. It is thread-safe.</summary>
/// <param name="layout">The rows, as an analysis would have them.</param>
/// <param name="truth">What the intervals should find.</param>
/// <param name="validation">A study's own validation design, in place of the layout's validation rows.</param>
internal sealed class Experiment(Layout layout, Truth truth, ValidationDesign? validation = null)
{
    private readonly ConcurrentDictionary<TrainingSet, double[][]> meanScores = new();

    public Layout Layout => layout;

    public Truth Truth => truth;

    public ValidationDesign? Validation => validation;

    /// <summary>Whether to measure how often the overall test rejects for a task with no signal.</summary>
    public bool TestsOverall { get; init; }

    /// <summary>How many of a task's predictors have a true coefficient other than 0, kept ones aside.</summary>
    public int Signals(int task) => truth.Coefficients[task].Take(layout.Sample.Features.Columns).Count(b => b != 0);

    /// <summary>X'E[y] for each task, from which a linear family's own targets follow.</summary>
    public double[][] MeanScores(TrainingSet set) => meanScores.GetOrAdd(set, ComputeMeanScores);

    private double[][] ComputeMeanScores(TrainingSet set)
    {
        double[] OfTask(ResponseLaw law, int task)
        {
            var design = set.DesignOf(task);
            return Products.TransposeMultiply(design.Design.Columns!, design.Adjust(law.Noiseless.Values).Adjusted);
        }

        return [.. truth.Laws.Select(OfTask)];
    }
}
