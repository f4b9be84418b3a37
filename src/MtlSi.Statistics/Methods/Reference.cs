namespace MtlSi.Statistics.Methods;

/// <summary>A work, with the form in which a text cites it.</summary>
internal sealed record Reference(string Authors, int Year, string Entry)
{
    public static Reference BenjaminiHochberg { get; } = new(
        "Benjamini and Hochberg", 1995,
        "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful " +
        "approach to multiple testing. Journal of the Royal Statistical Society, Series B, 57(1), 289–300.");

    public static Reference DoubleSelection { get; } = new(
        "Belloni, Chernozhukov and Hansen", 2014,
        "Belloni, A., Chernozhukov, V. and Hansen, C. (2014). Inference on treatment effects after selection among " +
        "high-dimensional controls. Review of Economic Studies, 81(2), 608–650.");

    public static Reference Mash { get; } = new(
        "Urbut, Wang, Carbonetto and Stephens", 2019,
        "Urbut, S. M., Wang, G., Carbonetto, P. and Stephens, M. (2019). Flexible statistical methods for " +
        "estimating and testing effects in genomic studies with multiple conditions. Nature Genetics, 51(1), 187–195.");

    public static Reference Kish { get; } = new("Kish", 1965, "Kish, L. (1965). Survey Sampling. New York: Wiley.");

    public static Reference KlineSaggioSolvsten { get; } = new(
        "Kline, Saggio and Sølvsten", 2020,
        "Kline, P., Saggio, R. and Sølvsten, M. (2020). Leave-out estimation of variance components. Econometrica. " +
        "doi:10.3982/ECTA16410");

    public static Reference Holm { get; } = new(
        "Holm", 1979,
        "Holm, S. (1979). A simple sequentially rejective multiple test procedure. " +
        "Scandinavian Journal of Statistics, 6(2), 65–70.");

    public static Reference Exact { get; } = new(
        "Panigrahi, Fry and Taylor", 2024,
        "Panigrahi, S., Fry, K. and Taylor, J. (2024). Exact selective inference with randomization. " +
        "Biometrika, 111(4), 1109–1127. doi:10.1093/biomet/asae019");

    public static Reference MultiTask { get; } = new(
        "Panigrahi, Stewart, Sripada and Levina", 2024,
        "Panigrahi, S., Stewart, N., Sripada, C. and Levina, E. (2024). Selective inference for sparse multitask " +
        "regression with applications in neuroimaging. Annals of Applied Statistics, 18(1), 445–467. " +
        "doi:10.1214/23-AOAS1796");

    public static Reference ScaledLasso { get; } = new(
        "Sun and Zhang", 2012,
        "Sun, T. and Zhang, C.-H. (2012). Scaled sparse linear regression. Biometrika, 99(4), 879–898.");

    public static Reference Lasso { get; } = new(
        "Tibshirani", 1996,
        "Tibshirani, R. (1996). Regression shrinkage and selection via the lasso. " +
        "Journal of the Royal Statistical Society, Series B, 58(1), 267–288.");

    public static Reference Firth { get; } = new(
        "Firth", 1993,
        "Firth, D. (1993). Bias reduction of maximum likelihood estimates. Biometrika, 80(1), 27–38.");

    public static Reference MinimalConditioning { get; } = new(
        "Liu, Markovic and Tibshirani", 2018,
        "Liu, K., Markovic, J. and Tibshirani, R. (2018). More powerful post-selection inference, with application " +
        "to the lasso. arXiv:1801.09037.");

    public static Reference Jackknife { get; } = new(
        "MacKinnon and White", 1985,
        "MacKinnon, J. G. and White, H. (1985). Some heteroskedasticity-consistent covariance matrix estimators " +
        "with improved finite sample properties. Journal of Econometrics, 29(3), 305–325.");

    public static Reference RaoScott { get; } = new(
        "Rao and Scott", 1984,
        "Rao, J. N. K. and Scott, A. J. (1984). On chi-squared tests for multiway contingency tables with cell " +
        "proportions estimated from survey data. Annals of Statistics, 12(1), 46–60.");

    public static Reference Simes { get; } = new(
        "Simes", 1986,
        "Simes, R. J. (1986). An improved Bonferroni procedure for multiple tests of significance. " +
        "Biometrika, 73(3), 751–754.");

    public static Reference Storey { get; } = new(
        "Storey, Taylor and Siegmund", 2004,
        "Storey, J. D., Taylor, J. E. and Siegmund, D. (2004). Strong control, conservative point estimation and " +
        "simultaneous conservative consistency of false discovery rates: a unified approach. Journal of the Royal " +
        "Statistical Society, Series B, 66(1), 187–205.");

    public static Reference Cox { get; } = new(
        "Cox", 1972,
        "Cox, D. R. (1972). Regression models and life-tables. Journal of the Royal Statistical Society, Series B, " +
        "34(2), 187–220.");

    public static Reference Efron { get; } = new(
        "Efron", 1977,
        "Efron, B. (1977). The efficiency of Cox’s likelihood function for censored data. Journal of the American " +
        "Statistical Association, 72(359), 557–565.");

    public static Reference HazardTrend { get; } = new(
        "Grambsch and Therneau", 1994,
        "Grambsch, P. M. and Therneau, T. M. (1994). Proportional hazards tests and diagnostics based on weighted " +
        "residuals. Biometrika, 81(3), 515–526.");

    public static Reference Harrell { get; } = new(
        "Harrell, Califf, Pryor, Lee and Rosati", 1982,
        "Harrell, F. E., Califf, R. M., Pryor, D. B., Lee, K. L. and Rosati, R. A. (1982). Evaluating the yield of " +
        "medical tests. Journal of the American Medical Association, 247(18), 2543–2546.");

    public static Reference Kosmidis { get; } = new(
        "Kosmidis", 2014,
        "Kosmidis, I. (2014). Improved estimation in cumulative link models. Journal of the Royal Statistical " +
        "Society, Series B, 76(1), 169–196.");

    public static Reference McCullagh { get; } = new(
        "McCullagh", 1980,
        "McCullagh, P. (1980). Regression models for ordinal data. Journal of the Royal Statistical Society, " +
        "Series B, 42(2), 109–142.");

    /// <summary>In the order of a list of references.</summary>
    public static Reference[] All { get; } =
    [
        DoubleSelection, BenjaminiHochberg, Cox, Efron, Firth, HazardTrend, Harrell, Holm, Kish, KlineSaggioSolvsten,
        Kosmidis, MinimalConditioning, Jackknife, McCullagh, Exact, MultiTask, RaoScott, Simes, Storey, ScaledLasso,
        Lasso, Mash,
    ];

    public override string ToString() => $"{Authors} ({Year})";
}
