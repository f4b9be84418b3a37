namespace MtlSi.Statistics.Simulation;

/// <summary>A model of one task, taken from the data, from which a calibration draws responses.</summary>
/// <param name="Eta">The linear predictor, with no offset. NaN marks a row of the sample that has none.</param>
/// <param name="Coefficients">Of the predictors and then the kept ones, in the user's units.</param>
internal sealed record TrueModel(double[] Eta, double[] Coefficients)
{
    /// <summary>The model that an analysis selected. Every other predictor has no effect.</summary>
    public static TrueModel Sparse(Sample sample, int task, AdjustedDesign design, TaskPredictor model) =>
        sample.Observed[task].Family.IsLinear
            ? OfSlopes(sample, design.Rows, model)
            : Of(sample, design, model.Support, Fit(sample, task, design, model.Support));

    /// <summary>The fit on all predictors, or a ridge fit where the rows cannot carry them.</summary>
    public static TrueModel Dense(
        Sample sample, int task, AdjustedDesign design, double[] working, Lazy<RidgeSpace> ridge)
    {
        var coefficients = TryFitAll(sample, task, design) ?? Shrunk(sample, task, design, working, ridge.Value);
        return Of(sample, design, design.Design.Usable, coefficients);
    }

    private static double[] Fit(Sample sample, int task, AdjustedDesign design, int[] predictors)
    {
        var response = sample.Observed[task].At(design.Rows);
        var columns = new ModelColumns(design.WithRows, predictors);
        return response.Family.Coefficients(columns, response, sample.Tasks[task]);
    }

    private static double[]? TryFitAll(Sample sample, int task, AdjustedDesign design)
    {
        var all = design.Design.Usable;
        var response = sample.Observed[task].At(design.Rows);
        var hasEvents = response.Family.Events(response) >= design.Basis.Columns + all.Length;
        try
        {
            return hasEvents && FullModel.IdentifiesAll(design.Design) ? Fit(sample, task, design, all) : null;
        }
        catch (ComputationException)
        {
            // The analysis need not fit this model, and the ridge fit is as good a truth.
            return null;
        }
    }

    private static double[] Shrunk(Sample sample, int task, AdjustedDesign design, double[] working, RidgeSpace ridge)
    {
        var slopes = ridge.Fit([working])[0].Slopes.Times(design.Design.Norms).At(design.Design.Usable);

        // One scoring step from the fit with no predictor, since the variance of a score is its information.
        var toLink = sample.Observed[task].Family.IsLinear ? 1 : working.Length / Arrays.SumOfSquares(working);
        return [.. Fit(sample, task, design, []), .. slopes.Times(toLink)];
    }

    // From coefficients on D = [B, X_E].
    private static TrueModel Of(Sample sample, AdjustedDesign design, int[] predictors, double[] onColumns)
    {
        var onBasis = onColumns[..design.Basis.Columns];
        var norms = design.Design.Norms;
        var onUnitColumns = Arrays.Scatter(predictors, onColumns.AsSpan(onBasis.Length..), norms.Length);
        var eta = design.Basis.Combine(onBasis);
        Vectors.AddScaled(eta, 1, Products.Multiply(design.Design.Columns!, onUnitColumns));

        double[] slopes = [.. onUnitColumns.Zip(norms, (slope, norm) => norm > 0 ? slope / norm : 0)];
        var ofCovariates = onBasis.Minus(Products.Multiply(design.Effects, slopes));
        double OfKept(KeptPredictor? kept) => kept is null ? double.NaN : Vectors.Dot(kept.OnBasis, ofCovariates);
        var onRows = OnAllRows(sample, design.Rows, design.Observations.Unscaled(eta));
        return new(onRows, [.. slopes, .. design.WithRows.Kept.Select(OfKept)]);
    }

    // The covariates' part of the mean is left out, since every fit projects it away.
    private static TrueModel OfSlopes(Sample sample, int[] rows, TaskPredictor model)
    {
        var features = sample.Features;
        var values = new double[features.Columns];
        double OfRow(int row)
        {
            features.Read([row], 0, values.Length, values);
            return Vectors.Dot(values.At(model.Support), model.Slopes);
        }

        var means = model.Support is [] ? new double[rows.Length] : Array.ConvertAll(rows, OfRow);
        var coefficients = Arrays.Scatter(model.Support, model.Slopes, features.Columns + sample.Kept.Length);
        return new(OnAllRows(sample, rows, means), coefficients);
    }

    private static double[] OnAllRows(Sample sample, int[] rows, double[] values)
    {
        var all = Arrays.Filled(sample.Features.Rows, double.NaN);
        foreach (var (row, value) in rows.Zip(values))
            all[row] = value;
        return all;
    }
}
