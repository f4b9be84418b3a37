namespace MtlSi.Statistics.Evaluation;

/// <summary>How alike the analyses of two random halves of the subjects are, on average. NaN is not known.</summary>
/// <param name="OfMaps">By task, the correlation of its maps; 0 where a half selects nothing.</param>
/// <param name="OfComponents">By component, that of the loadings of each half's closest one.</param>
/// <param name="Halvings">How often both halves could be fitted.</param>
/// <param name="SharesComponents">Whether the halves had only the components of all rows to make theirs of.</param>
internal sealed record Recurrence(double[] OfMaps, double[] OfComponents, int Halvings, bool SharesComponents);

/// <summary>Repeats the PCA and the selection on halves of the training rows, with clusters whole.</summary>
/// <param name="columns">Those of the whole analysis.</param>
/// <param name="units">What stays whole.</param>
/// <param name="settings">Its settings.</param>
/// <param name="penalty">The penalty that it took.</param>
internal sealed class Halves(PredictionColumns columns, RowUnits units, FitSettings settings, double penalty)
{
    private readonly Sample source = columns.Dense ?? columns.Features;

    /// <param name="train">The training rows.</param>
    /// <param name="isScaled">Whether the PCA scales its columns.</param>
    public Recurrence Compare(int[] train, bool isScaled)
    {
        // Any other source is scaled already.
        var request = columns.Components is { Pca.Scores.Columns: var count }
            ? new PcaRequest(count, null, isScaled && ReferenceEquals(source, columns.Inputs)) { IsUpperBound = true }
            : null;
        int[][] RowsOf(int halving)
        {
            var sides = SubjectSplit.Assign(units.Whole.At(train), [0.5, 0.5], settings.Seed, $"halves {halving}");
            return [.. Arrays.Indices(2).Select(side => train.Where((_, i) => sides[i] == side).ToArray())];
        }

        int[][] rows = [.. Enumerable.Range(1, settings.Evaluate.Halves).SelectMany(RowsOf)];
        Half[][] pairs = [.. Work.MapWithProgress(rows.Length, i => TryFit(rows[i], request)).Chunk(2)
            .Select(pair => pair.OfType<Half>().ToArray()).Where(pair => pair is [_, _])];
        var whole = request is null ? Matrix.Zeros(0, 0) : LoadingsOf(Components.Fit(source, train, request).Pca);
        var ofComponents = pairs.Select(pair => request is null ? [] : OfComponents(whole, pair));
        return new(
            Means(OfMaps(pairs), source.Tasks.Length),
            Means([.. ofComponents], whole.Rows),
            pairs.Length,
            columns.IsCut);
    }

    private static double[] Means(double[][] rows, int count) =>
        [.. Enumerable.Range(0, count).Select(j => rows.Select(row => row[j]).DefaultIfEmpty(double.NaN).Average())];

    private static Matrix LoadingsOf(PrincipalComponents pca) =>
        Matrices.OfRows(Array.ConvertAll(Arrays.Indices(pca.Scores.Columns), pca.UnitLoadings));

    private static double[] OfComponents(Matrix whole, Half[] pair)
    {
        var cosines = Array.ConvertAll(pair, half => Products.MultiplyTransposed(whole, half.Loadings!));
        double[] Closest(int side, int component) => pair[side].Loadings!
            .Row(Arrays.Indices(cosines[side].Columns).MaxBy(j => Math.Abs(cosines[side][component, j]))).ToArray();
        return [.. Enumerable.Range(0, whole.Rows).Select(c => Math.Abs(Vectors.Dot(Closest(0, c), Closest(1, c))))];
    }

    // By halving and then by task.
    private double[][] OfMaps(Half[][] pairs)
    {
        if (pairs is [])
            return [];
        var maps = OnScaledInputs([.. pairs.SelectMany(pair => pair).SelectMany(half => half.Maps)]);
        static double Correlation(double[] first, double[] second) =>
            Arrays.Cosine(Arrays.Centred(first), Arrays.Centred(second)) is var r && double.IsFinite(r) ? r : 0;
        return [.. maps.Chunk(source.Tasks.Length).Chunk(2).Select(
            pair => pair[0].Zip(pair[1], Correlation).ToArray())];
    }

    private double[][] OnScaledInputs(double[][] maps)
    {
        if (columns.Components?.Pca is not { } pca)
            return maps;
        if (columns.Turned?.OnColumns(columns.Inputs.Features, Matrices.OfRows(maps)) is { } turned)
            maps = [.. maps.Select((_, i) => turned.Row(i).ToArray())];
        else if (columns.IsCut)
            maps = Work.Map(maps.Length, i => pca.BackProject(maps[i]));
        return [.. maps.Select(
            map => map.Zip(pca.Factors, (value, factor) => factor > 0 ? value / factor : 0).ToArray())];
    }

    // The selected predictors get their plain estimates, since intervals can be slow.
    private Half? TryFit(int[] rows, PcaRequest? request)
    {
        try
        {
            var components = request is null ? null : Components.Fit(source, rows, request);
            var sample = components?.InPlaceOfColumns(source) ?? source;
            var asked = settings.MainMethod();
            var layout = new Layout(sample, new(rows, [], []), units, settings.Seed);
            var data = new PrepareStep(layout, sample.Observed, asked.Preparation(settings.Noise)).Prepared;
            var method = asked.On(data);
            var draws = method.IsRandomized ? SelectStep.DrawsFor(data, settings.Seed) : null;
            var step = new SelectStep(
                method.Selecting(settings.Selection), settings.Selection, Arrays.Indices(sample.Tasks.Length), draws);
            var fit = method.Fit(step, data, step.Select(data, penalty));
            if (fit.Inadmissible is not null)
                return null;

            var slopes = LeastSquares.Coefficients(fit.Problem, fit.Supports);
            var maps = fit.Supports.Zip(slopes, (support, own) => Arrays.Scatter(support, own, sample.Names.Length))
                .Select(map => components?.Pca.BackProject(map) ?? map);
            return new([.. maps], components is null ? null : LoadingsOf(components.Pca));
        }
        catch (Exception error) when (error is InputException or ComputationException)
        {
            return null;
        }
    }

    private sealed record Half(double[][] Maps, Matrix? Loadings);
}
