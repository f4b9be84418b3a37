namespace MtlSi.Statistics.Families;

/// <summary>The columns D of a model, of which the first is constant.</summary>
internal interface IModelColumns
{
    Observations Observations { get; }

    ModelBasis Basis { get; }

    /// <summary>The same, with any large factor written out.</summary>
    Matrix Columns { get; }

    /// <summary>An orthonormal basis of sqrt(w) D; null stands for w = v, as in least squares.</summary>
    ModelSpace Space(double[]? rootWeights);
}

/// <summary>A fit on D. Its space and residuals give each row's influence on any coefficient.</summary>
/// <param name="Coefficients">On the columns of D.</param>
/// <param name="Space">That of sqrt(w) D.</param>
/// <param name="Residuals">r = v (y - mu) / sqrt(w), where v is the row's sampling weight.</param>
/// <param name="RootWeights">sqrt(w), in which w includes v; null for unweighted least squares.</param>
internal sealed record FamilyFit(double[] Coefficients, ModelSpace Space, double[] Residuals, double[]? RootWeights)
{
    /// <summary>Each row's score times S, where that is not its row of Q times its residual.</summary>
    public Matrix? ScoresOnQ { get; init; }

    /// <summary>In columns, the unit combinations of D about which the likelihood says nothing.</summary>
    public Matrix? Unidentified { get; init; }

    /// <summary>Twice the log likelihood that is lost when the combinations in some rows are held at 0.</summary>
    public Func<Matrix, double>? LossWithout { get; init; }

    /// <summary>Set where that loss is costly to find, and a quicker look can show that it is not needed.</summary>
    public QuickRestriction? Quick { get; init; }
}

/// <summary>What of a fit predicts.</summary>
/// <param name="Coefficients">On the columns of D.</param>
/// <param name="Intercepts">Set for a family that has more than the one in D.</param>
/// <param name="Residuals">Each row's score for its own linear predictor: y - mu, or the like.</param>
internal sealed record FamilyModel(double[] Coefficients, Intercepts? Intercepts, double[] Residuals);

/// <summary>What turns a linear predictor into a distribution: thresholds, or baseline hazards.</summary>
internal abstract record Intercepts
{
    /// <summary>The score residuals of any rows, whose linear predictors hold their offsets.</summary>
    public abstract double[] Residuals(Response response, double[] eta);
}
