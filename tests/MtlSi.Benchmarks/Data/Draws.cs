namespace MtlSi.Benchmarks;

/// <summary>The random parts of the benchmarks' data. They are the same in every run.</summary>
internal static class Draws
{
    private const double ErrorCorrelation = 0.4;

    public static Matrix Noise(int rows, int columns, string name)
    {
        var matrix = Matrix.Zeros(rows, columns);
        Work.For(rows, i => new KeyedRandom(i, name).FillNormal(matrix.Row(i)));
        return matrix;
    }

    /// <summary>Columns of variance 1, each of which has this correlation with the one before.</summary>
    public static Matrix Chained(int rows, int columns, double correlation, string name)
    {
        var matrix = Noise(rows, columns, name);
        var fresh = Math.Sqrt(1 - (correlation * correlation));
        for (var i = 0; i < rows; i++)
        {
            var row = matrix.Row(i);
            for (var j = 1; j < columns; j++)
                row[j] = (correlation * row[j - 1]) + (fresh * row[j]);
        }

        return matrix;
    }

    /// <summary>Rows x tasks, with correlated errors of variance 1. A signal matters to five tasks in eight.</summary>
    public static Matrix Responses(Matrix signals, int tasks, double effect)
    {
        var errors = Noise(signals.Rows, tasks + 1, "errors");
        var means = Work.Map(tasks, task => Products.Multiply(signals, Effects(signals.Columns, task, effect)));
        var shared = Math.Sqrt(ErrorCorrelation);
        var own = Math.Sqrt(1 - ErrorCorrelation);
        double Response(int i, int task) => means[task][i] + (shared * errors[i, 0]) + (own * errors[i, task + 1]);
        return Matrix.Create(signals.Rows, tasks, Response);
    }

    private static double[] Effects(int signals, int task, double size)
    {
        var random = new KeyedRandom(task, "effects");
        var effects = new double[signals];
        for (var j = 0; j < signals; j++)
        {
            if (random.NextInt(8) < 5)
                effects[j] = random.NextInt(2) == 0 ? -size : size;
        }

        return effects;
    }
}
