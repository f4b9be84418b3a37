namespace MtlSi.Statistics.Diagnostics;

/// <summary>Finds columns in which a few cells, far from the others, hold nearly all of the variation.</summary>
/// <param name="rows">The rows that are analysed.</param>
/// <param name="subjects">The name of every row's subject.</param>
internal sealed class ExtremeValues(int[] rows, string[] subjects)
{
    // The columns that are read at once.
    private const int BlockWidth = 64;

    private const int MostCells = 3;
    private const double SmallestShare = 0.8;
    private const double StandardDeviations = 15;
    private const int MostListed = 5;

    // In a rare indicator the few cells are all there is to vary, and they are no mistake.
    private const int FewestOthersThatVary = 5;

    /// <summary>Every task's model rests on these columns.</summary>
    public IEnumerable<Notice> InResponsesAndCovariates(Sample sample)
    {
        string Noun(int task) => sample.Observed[task].SelectsOnResiduals ? "residual" : "response";
        var ofResponses = sample.Tasks.Select((task, k) =>
            Find($"the {Noun(k)} of task '{task}'", sample.RowsOf(k, rows), sample.Responses[k]));
        var ofCovariates = sample.Covariates.Where(covariate => covariate.Numbers is not null)
            .Select(covariate => Find($"'{covariate.Name}'", rows, covariate.Numbers!));
        return Warning("extreme-value", [.. ofResponses, .. ofCovariates], "The fit follows those rows, not the rest.");
    }

    public IEnumerable<Notice> InPredictors(IMatrixSource x, string[] names)
    {
        IEnumerable<Extreme?> InBlock(int block)
        {
            var first = block * BlockWidth;
            var values = Matrices.Read(x, rows, first, Math.Min(BlockWidth, x.Columns - first));
            Extreme? InColumn(int j) =>
                Find($"'{names[first + j]}'", rows, Arrays.Scatter(rows, values.Column(j), subjects.Length));
            return [.. Suspects(values).Select(InColumn)];
        }

        var found = Work.Map((x.Columns + BlockWidth - 1) / BlockWidth, InBlock).SelectMany(block => block);
        return Warning("extreme-predictor", [.. found], "The other rows then say almost nothing about its effect.");
    }

    // The columns whose furthest cell holds enough of the variation. This spares the others a sort.
    private static IEnumerable<int> Suspects(Matrix values)
    {
        var means = Products.TransposeMultiply(values, Arrays.Filled(values.Rows, 1.0 / values.Rows));
        var totals = new double[values.Columns];
        var largest = new double[values.Columns];
        for (var i = 0; i < values.Rows; i++)
        {
            var row = values.Row(i);
            for (var j = 0; j < row.Length; j++)
            {
                var square = (row[j] - means[j]) * (row[j] - means[j]);
                totals[j] += square;
                largest[j] = square > largest[j] ? square : largest[j];
            }
        }

        return Arrays.Indices(values.Columns).Where(j => largest[j] > SmallestShare / (MostCells + 1) * totals[j]);
    }

    private static Extreme? Find(string column, int[] own, double[] values)
    {
        if (own.Length <= MostCells + FewestOthersThatVary)
            return null;
        var median = values.At(own).Order().ElementAt(own.Length / 2);
        int[] furthest = [.. own.OrderByDescending(row => Math.Abs(values[row] - median))];
        var sorted = values.At(furthest);
        var total = Arrays.SumOfSquares(Arrays.Centred(sorted));
        for (var count = MostCells; count > 0; count--)
        {
            var left = Arrays.SumOfSquares(Arrays.Centred(sorted[count..]));
            var spread = Math.Sqrt(left / (own.Length - count - 1));
            var isFar = Math.Abs(sorted[count - 1] - median) >= StandardDeviations * spread;
            var othersVary = sorted[count + FewestOthersThatVary - 1] != median;
            if (isFar && othersVary && left <= (1 - SmallestShare) * total)
                return new(column, furthest[..count], sorted[0], sorted[count..].Min(), sorted[count..].Max());
        }

        return null;
    }

    private IEnumerable<Notice> Warning(string code, Extreme?[] candidates, string consequence)
    {
        Extreme[] found = [.. candidates.OfType<Extreme>()];
        if (found is [])
            yield break;
        var message = "Values far from all others hold nearly all the variation of " +
            $"{Wording.List(found.Select(one => one.InWords()), MostListed)}. {consequence} Correct a mistake, " +
            "declare a code under missing, or take a logarithm.";
        var concerned = found.SelectMany(one => subjects.At(one.Rows));
        yield return Notice.Warning(code, message) with { Subjects = [.. concerned.Distinct()] };
    }

    private sealed record Extreme(string Column, int[] Rows, double Furthest, double Least, double Most)
    {
        public string InWords() => $"{Column} ({Wording.Count(Rows.Length, "row")} {(Rows is [_] ? "at" : "out to")} " +
            $"{Furthest:G6}, the rest from {Least:G6} to {Most:G6})";
    }
}
