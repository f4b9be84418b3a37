using MtlSi.Numerics;
using MtlSi.Reporting.Templating;

namespace MtlSi.Pipeline.Running;

/// <summary>
/// Most of a small run's time goes on loading code. So while the spec and the data are read, a spare thread loads that
/// of the later stages, by taking a toy through them. It touches no file, and nothing of it reaches a result.
/// </summary>
internal static class Rehearsal
{
    private const int Rows = 40;
    private const int Predictors = 12;
    private const int Components = 10;
    private const int Tasks = 2;

    private static int timesAsked;

    /// <summary>Only the first call in a process does anything.</summary>
    public static void Start()
    {
        if (Interlocked.Increment(ref timesAsked) > 1 || Work.TryBorrowThread() is not { } spare)
            return;

        Task.Run(() =>
        {
            using (spare)
                Perform();
        });
    }

    public static AnalysisResult Perform()
    {
        using var alone = Work.Begin(jobs: 1, CancellationToken.None);
        var result = MultiTaskAnalysis.Run(Toy(), new() { Version = 3, Components = Components });
        Renderer.Rehearse();
        return result;
    }

    // Every task follows the first predictor, so that there is something to infer.
    private static AnalysisData Toy()
    {
        var random = new KeyedRandom(0, "rehearsal");
        var predictors = new double[Rows, Predictors];
        var responses = new double[Rows, Tasks];
        var draws = new double[Predictors + Tasks];
        for (var i = 0; i < Rows; i++)
        {
            random.FillNormal(draws);
            draws[0] *= Predictors;
            for (var j = 0; j < Predictors; j++)
                predictors[i, j] = draws[j];
            for (var k = 0; k < Tasks; k++)
                responses[i, k] = draws[0] + draws[Predictors + k];
        }

        return new() { Predictors = predictors, Responses = responses };
    }
}
