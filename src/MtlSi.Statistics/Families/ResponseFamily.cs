namespace MtlSi.Statistics.Families;

/// <summary>
/// A kind of response: what it may hold, how it is fitted, scored and simulated, and what its effects are called. To
/// add one, derive from this or from <see cref="GeneralizedFamily"/>, and list it in <see cref="All"/>.
/// </summary>
internal abstract record ResponseFamily
{
    public static ResponseFamily Gaussian { get; } = new GaussianFamily();

    public static ResponseFamily Binomial { get; } = new BinomialFamily();

    public static ResponseFamily Poisson { get; } = new PoissonFamily();

    public static ResponseFamily[] All { get; } = [Gaussian, Binomial, Poisson];

    /// <summary>Its word in a spec.</summary>
    public abstract string Name { get; }

    /// <summary>What one response is: a measurement, a count.</summary>
    public abstract string Noun { get; }

    /// <summary>Its fit, for a Methods paragraph.</summary>
    public abstract string Regression { get; }

    public abstract EffectScale Scale { get; }

    /// <summary>
    /// Whether its fit is least squares on the working response. Then it has a noise level, the selection sees the very
    /// model that is reported, and closed forms hold.
    /// </summary>
    public virtual bool IsLinear => false;

    /// <summary>Whether its response has two values, of which the event is coded 1.</summary>
    public virtual bool HasEvent => false;

    /// <summary>Whether responses can vary more than its likelihood says.</summary>
    public virtual bool CanBeOverdispersed => false;

    /// <summary>What <see cref="Admits"/> asks, to follow "a poisson task".</summary>
    public virtual string Requirement => "takes any number";

    public static ResponseFamily? Named(string? name) =>
        Array.Find(All, family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public virtual bool Admits(double value) => true;

    /// <summary>The numbers that the selection and the overall test take for these responses.</summary>
    public virtual double[] Working(Response response) => response.Values;

    /// <summary>mu, from the linear predictor.</summary>
    public abstract double Mean(double eta);

    /// <param name="model">D.</param>
    /// <param name="response">y on its rows.</param>
    /// <param name="task">For a message.</param>
    /// <param name="isCorrected">Whether to make any correction for the bias of small samples.</param>
    public abstract FamilyFit Fit(IModelColumns model, Response response, string task, bool isCorrected);

    /// <summary>The corrected fit's coefficients alone.</summary>
    public virtual double[] Coefficients(IModelColumns model, Response response, string task) =>
        Fit(model, response, task, isCorrected: true).Coefficients;

    /// <summary>The least that a robust standard error may be, as a share of the model's.</summary>
    public abstract double ErrorFloor(Response response, double freedom);

    /// <summary>The factor on the robust standard error of the combination g, whose Wald statistic is given.</summary>
    public virtual double Stretch(
        IModelColumns model, Response response, FamilyFit fit, double[] g, double wald, string task) => 1;

    /// <summary>The chi-square statistic for several combinations being all 0, at unit noise, given Wald's.</summary>
    public virtual double JointStatistic(
        IModelColumns model, Response response, FamilyFit fit, Matrix combinations, double wald, string task) => wald;

    /// <summary>What limits how many coefficients the responses can support.</summary>
    public virtual double Events(Response response) => double.PositiveInfinity;

    /// <summary>The rows that those events lie in.</summary>
    public virtual double EventRows(Response response) => Events(response);

    /// <summary>Twice the log likelihood that a mean loses against a perfect fit; NaN if that is no score.</summary>
    public virtual double Deviance(double observed, double mean) => double.NaN;

    /// <summary>What to say of a group whose responses all have this value; null if that is no news.</summary>
    public virtual string? AllAlike(double value, int rows) => $"is always {value:G6}";

    /// <summary>The eta and the weight w of a study's rows where they have no signal.</summary>
    public abstract (double Eta, double Weight) Baseline(double? mean);

    /// <summary>The response at the same quantile as an error, so that correlated errors stay correlated.</summary>
    /// <param name="mean">Its mean.</param>
    /// <param name="dispersion">Counts have the variance mean + dispersion mean^2.</param>
    /// <param name="error">Standard normal, unless the family is linear.</param>
    public abstract double Simulate(double mean, double dispersion, double error);
}

/// <summary>The columns D of a model, of which the first is constant.</summary>
internal interface IModelColumns
{
    Observations Observations { get; }

    Matrix Columns { get; }

    /// <summary>An orthonormal basis of sqrt(w) D; null stands for w = 1.</summary>
    ModelSpace Space(double[]? rootWeights);
}

/// <summary>A fit on D. Its space and residuals give each row's influence on any coefficient.</summary>
/// <param name="Coefficients">On the columns of D.</param>
/// <param name="Space">That of sqrt(w) D.</param>
/// <param name="Residuals">r = (y - mu) / sqrt(w).</param>
/// <param name="RootWeights">sqrt(w); null for least squares.</param>
internal sealed record FamilyFit(double[] Coefficients, ModelSpace Space, double[] Residuals, double[]? RootWeights);

/// <summary>What an effect is called, and whether it is shown as the exponential of its coefficient.</summary>
internal sealed record EffectScale(string Measure, bool IsRatio)
{
    public static EffectScale Difference { get; } = new("difference", IsRatio: false);
}
