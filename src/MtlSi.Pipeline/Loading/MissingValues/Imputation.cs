using MtlSi.Numerics;

namespace MtlSi.Pipeline.Loading;

/// <summary>The training means of one population's numeric columns. A factor's is 0.</summary>
internal sealed record TrainingMeans(double[] Predictors, double[] Covariates);

/// <summary>The numbers that fill the gaps.</summary>
/// <param name="Populations">Each row's, as in <see cref="Dataset.Populations"/>.</param>
/// <param name="Means">One for each population.</param>
internal sealed record Imputation(int[] Populations, TrainingMeans[] Means)
{
    private const int StripColumns = 512;

    public static Imputation Fit(Dataset data, int[] train, string specFolder)
    {
        var predictors = data.Predictors.Open(specFolder);
        var fitted = Array.ConvertAll(data.Covariates, covariate => data.RowsOf(covariate.Tasks, train).ToHashSet());
        var covariates = Matrix.Create(
            data.Subjects.Length,
            data.Covariates.Length,
            (row, c) => fitted[c].Contains(row) ? data.Covariates[c].Numbers?[row] ?? 0 : double.NaN);
        var rowsOf = train.ToLookup(row => data.Populations[row]);
        var means = Enumerable.Range(0, data.Populations.Max() + 1).Select(population => rowsOf[population].ToArray())
            .Select(rows => new TrainingMeans(MeansOf(predictors, rows), MeansOf(covariates, rows)));
        return new(data.Populations, [.. means]);
    }

    public TrainingMeans Of(TaskResponse task) => Means[Populations[Array.FindIndex(task.Values, double.IsFinite)]];

    public Dataset Fill(Dataset data)
    {
        Variable Filled(Variable covariate, int c) => covariate.Numbers is not { } numbers ? covariate : covariate with
        {
            Numbers = [.. numbers.Select(
                (value, row) => double.IsNaN(value) ? Means[Populations[row]].Covariates[c] : value)],
        };
        return data with
        {
            Predictors = data.Predictors with { Imputation = this },
            Covariates = [.. data.Covariates.Select(Filled)],
        };
    }

    /// <summary>The same predictors, filled as they are read, since they may not fit in memory.</summary>
    public IMatrixSource Fill(IMatrixSource predictors) => new FilledSource(predictors, this);

    // A column with no value on these rows gets 0, and is then left out as constant.
    private static double[] MeansOf(IMatrixSource source, int[] rows)
    {
        var means = new double[source.Columns];
        Work.For((means.Length + StripColumns - 1) / StripColumns, strip =>
        {
            var first = strip * StripColumns;
            var values = new double[Math.Min(StripColumns, means.Length - first)];
            var counts = new int[values.Length];
            foreach (var row in rows)
            {
                source.Read([row], first, values.Length, values);
                for (var j = 0; j < values.Length; j++)
                {
                    // A running mean, so that a constant has exactly itself.
                    if (!double.IsNaN(values[j]))
                        means[first + j] += (values[j] - means[first + j]) / ++counts[j];
                }
            }
        });
        return source.IsSinglePrecision ? Array.ConvertAll(means, mean => (double)(float)mean) : means;
    }

    private sealed class FilledSource(IMatrixSource stored, Imputation imputation) : IMatrixSource
    {
        public int Rows => stored.Rows;

        public int Columns => stored.Columns;

        public bool IsSinglePrecision => stored.IsSinglePrecision;

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            stored.Read(rows, firstColumn, columnCount, destination);
            for (var i = 0; i < rows.Length; i++)
            {
                var values = destination.Slice(i * columnCount, columnCount);
                var means = imputation.Means[imputation.Populations[rows[i]]].Predictors.AsSpan(firstColumn);
                for (var j = 0; j < values.Length; j++)
                {
                    if (double.IsNaN(values[j]))
                        values[j] = means[j];
                }
            }
        }
    }
}
