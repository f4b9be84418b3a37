using System.Collections.Concurrent;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>The truth behind simulated responses.</summary>
/// <param name="Means">Each task's E[y] on every row of the sample.</param>
/// <param name="Signals">Each task's predictors with a true coefficient other than 0, ascending.</param>
/// <param name="Sigmas">The noise level of each task that lengths are measured against.</param>
internal sealed record Truth(double[][] Means, int[][] Signals, double[] Sigmas);

/// <summary>Fixed predictors and a known mean, with all that replications share: Gram matrices above all. It is thread-safe.</summary>
internal sealed class Experiment
{
    private readonly ConcurrentDictionary<double, Lazy<(Part Selecting, Part Fresh)>> splits = new();
    private readonly Func<double, (int[] Selecting, int[] Fresh)> divide;
    private readonly (int[] Rows, Matrix Basis, ValidationScorer Scorer)[] validation;

    /// <param name="training">The designs on the training rows.</param>
    /// <param name="validationRows">The rows that tune.</param>
    /// <param name="truth">What the intervals should find.</param>
    /// <param name="divide">Divides the training rows for <c>split(s)</c>, given s.</param>
    public Experiment(TrainingSet training, int[] validationRows, Truth truth, Func<double, (int[] Selecting, int[] Fresh)> divide)
    {
        (Truth, this.divide, Whole) = (truth, divide, new Part(training, truth));
        validation = new (int[], Matrix, ValidationScorer)[truth.Means.Length];
        for (var k = 0; k < validation.Length; k++)
        {
            var (design, rows) = (training.DesignOf(k), training.RowsOf(k, validationRows));
            var same = Arrays.Indices(k).FirstOrDefault(l => training.DesignOf(l) == design && validation[l].Rows.SequenceEqual(rows), -1);
            if (same >= 0)
            {
                validation[k] = validation[same];
                continue;
            }

            var (basis, predictors) = design.Extend(rows);
            validation[k] = (rows, basis, new ValidationScorer(predictors));
        }
    }

    public Truth Truth { get; }

    public Part Whole { get; }

    public (Part Selecting, Part Fresh) Split(double share) => splits.GetOrAdd(share, _ => new(() =>
    {
        var (selecting, fresh) = divide(share);
        return (new Part(new TrainingSet(Whole.Set.Sample, selecting), Truth), new Part(new TrainingSet(Whole.Set.Sample, fresh), Truth));
    })).Value;

    /// <summary>Scores models of one task on its validation rows, adjusted by the covariate fit of its training rows.</summary>
    public Func<int[], double[], Score> Scorer(int task, double[] response)
    {
        var (adjusted, effects) = Whole.Set.DesignOf(task).Adjust(response);
        var (rows, basis, scorer) = validation[task];
        return scorer.For(response.At(rows).Minus(Products.Multiply(basis, effects)), Vectors.Dot(adjusted, adjusted) / adjusted.Length);
    }

    /// <summary>The training rows, or one part of their split.</summary>
    internal sealed class Part
    {
        private readonly Design[] designs;
        private readonly bool tasksShareSubjects;

        public Part(TrainingSet set, Truth truth)
        {
            Set = set;
            MeanScores = [.. truth.Means.Select((mean, k) => Scores(k, set.DesignOf(k).Adjust(mean).Adjusted))];
            designs = [.. set.Designs.Select(design => design.Design.WithoutRows())];
            tasksShareSubjects = Arrays.Indices(MeanScores.Length).SelectMany(k => set.DesignOf(k).Design.Subjects!)
                .CountBy(subject => subject).Any(seen => seen.Value > 1);
        }

        public TrainingSet Set { get; }

        /// <summary>X'E[y] for each task, from which every target's true value follows.</summary>
        public double[][] MeanScores { get; }

        /// <summary>
        /// The problem that an analysis would make of these responses. Where it would not use residuals, none are computed.
        /// </summary>
        public Problem Standardize(double[][] responses, double[]? knownSigma, ErrorModel errors)
        {
            if (knownSigma is null || errors == ErrorModel.Robust || (errors == ErrorModel.Correlated && tasksShareSubjects))
                return Set.Fit(responses, knownSigma, errors).Problem;
            TaskData[] tasks = [.. responses.Select((response, k) =>
            {
                var y = Set.DesignOf(k).Adjust(response).Adjusted.Times(1 / knownSigma[k]);
                return new TaskData(
                    Set.Sample.Tasks[k], Array.IndexOf(Set.Designs, Set.DesignOf(k)), Scores(k, y), knownSigma[k], Vectors.Dot(y, y));
            })];
            return new Problem(designs, tasks, Matrix.Identity(tasks.Length), null, NoiseIsKnown: true);
        }

        private double[] Scores(int task, double[] adjusted) => Products.TransposeMultiply(Set.DesignOf(task).Design.Columns!, adjusted);
    }
}
