namespace MtlSi.Statistics.Families;

/// <summary>
/// A kind of response: what it may hold, how it is fitted, scored and simulated, and what its effects are called. To
/// add one, derive from this or from <see cref="GeneralizedFamily"/>, and list it in <see cref="All"/>.
/// </summary>
internal abstract record ResponseFamily
{
    // With fewer degrees of freedom, a robust error is at least the model's, and with more at least a share of it.
    private const double FewFreedom = 50;
    private const double UsualFloor = 0.8;

    public static ResponseFamily Gaussian { get; } = new GaussianFamily();

    public static ResponseFamily Binomial { get; } = new BinomialFamily();

    public static ResponseFamily Poisson { get; } = new PoissonFamily();

    public static ResponseFamily Survival { get; } = new SurvivalFamily();

    public static ResponseFamily Ordinal { get; } = new OrdinalFamily();

    public static ResponseFamily[] All { get; } = [Gaussian, Binomial, Poisson, Survival, Ordinal];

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

    /// <summary>Whether only the order of its responses counts. It has no mean, and a concordance scores it.</summary>
    public virtual bool IsRanked => false;

    /// <summary>Whether its response is a <see cref="SurvivalResponse"/>.</summary>
    public virtual bool HasTime => false;

    /// <summary>Whether its values stand for ordered levels, which may be words.</summary>
    public virtual bool HasLevels => false;

    /// <summary>Whether responses can vary more than its likelihood says.</summary>
    public virtual bool CanBeOverdispersed => false;

    /// <summary>What <see cref="Admits"/> asks, to follow "a poisson task".</summary>
    public virtual string Requirement => "takes any number";

    public static ResponseFamily? Named(string? name) =>
        Array.Find(All, family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public virtual bool Admits(double value) => true;

    /// <summary>The numbers that the selection and the overall test take for these responses.</summary>
    public virtual double[] Working(Response response) =>
        response.SelectsOnResiduals ? NullModel.Residuals(response) : response.Values;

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

    /// <summary>The corrected fit, as far as it predicts.</summary>
    public virtual FamilyModel Model(IModelColumns model, Response response, string task)
    {
        var coefficients = Coefficients(model, response, task);
        var eta = model.Basis.Combine(coefficients);
        return new(coefficients, Intercepts: null, Residuals(response, eta, intercepts: null));
    }

    /// <summary>The score residuals of any rows under a model, whose linear predictors lack the offsets.</summary>
    public double[] Residuals(Response response, double[] eta, Intercepts? intercepts) =>
        intercepts?.Residuals(response, response.WithOffset(eta))
        ?? response.Values.Minus(Array.ConvertAll(response.WithOffset(eta), Mean));

    /// <summary>The least that a robust standard error may be, as a share of the model's.</summary>
    public virtual double ErrorFloor(Response response, double freedom) => freedom < FewFreedom ? 1 : UsualFloor;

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

    /// <summary>What a study draws from. NaN marks a row that is not the task's.</summary>
    /// <param name="eta">The origin of <see cref="Baseline"/>, the signal and any offset.</param>
    /// <param name="mean">As given to <see cref="Baseline"/>.</param>
    /// <param name="dispersion">As in <see cref="Simulate"/>.</param>
    /// <param name="offset">What the fits are told of eta.</param>
    public virtual ResponseLaw StudyLaw(double[] eta, double? mean, double dispersion, double[]? offset = null) =>
        new MeanLaw(new(this, Array.ConvertAll(eta, Mean)) { Offset = offset }, dispersion);

    /// <summary>What draws responses like the observed ones, around linear predictors that lack the offsets.</summary>
    public virtual ResponseLaw FittedLaw(Response observed, double[] eta) => MeanLaw.Like(observed, eta);
}

/// <summary>What an effect is called, and whether it is shown as the exponential of its coefficient.</summary>
internal sealed record EffectScale(string Measure, bool IsRatio)
{
    public static EffectScale Difference { get; } = new("difference", IsRatio: false);
}
