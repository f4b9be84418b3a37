namespace MtlSi.Reporting.Model;

/// <summary>A work, with the form in which the text cites it.</summary>
internal sealed record Reference(string Authors, int Year, string Entry)
{
    public static Reference MultiTask { get; } = new(
        "Panigrahi, Stewart, Sripada and Levina", 2024,
        "Panigrahi, S., Stewart, N., Sripada, C. and Levina, E. (2024). Selective inference for sparse multitask regression with "
        + "applications in neuroimaging. Annals of Applied Statistics, 18(1), 445–467. doi:10.1214/23-AOAS1796");

    public static Reference Exact { get; } = new(
        "Panigrahi, Fry and Taylor", 2024,
        "Panigrahi, S., Fry, K. and Taylor, J. (2024). Exact selective inference with randomization. Biometrika, 111(4), 1109–1127. "
        + "doi:10.1093/biomet/asae019");

    public static Reference ScaledLasso { get; } = new(
        "Sun and Zhang", 2012, "Sun, T. and Zhang, C.-H. (2012). Scaled sparse linear regression. Biometrika, 99(4), 879–898.");

    public static Reference Lasso { get; } = new(
        "Tibshirani", 1996,
        "Tibshirani, R. (1996). Regression shrinkage and selection via the lasso. Journal of the Royal Statistical Society, Series B, "
        + "58(1), 267–288.");

    public static Reference Holm { get; } = new(
        "Holm", 1979,
        "Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics, 6(2), 65–70.");

    public static Reference BenjaminiHochberg { get; } = new(
        "Benjamini and Hochberg", 1995,
        "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate: a practical and powerful approach to multiple "
        + "testing. Journal of the Royal Statistical Society, Series B, 57(1), 289–300.");

    public override string ToString() => $"{Authors} ({Year})";
}

/// <summary>A Methods paragraph. Its references are the works that it cites, and no others.</summary>
internal sealed record MethodsText(string Text)
{
    private static readonly Reference[] Known =
        [Reference.BenjaminiHochberg, Reference.Holm, Reference.Exact, Reference.MultiTask, Reference.ScaledLasso, Reference.Lasso];

    public string[] References =>
        [.. Known.Where(work => Text.Contains(work.ToString(), StringComparison.Ordinal)).Select(work => work.Entry)];

    /// <summary>What a method's label stands for, as a noun phrase.</summary>
    public static string Describe(string label) => label.Split('(')[0].Trim() switch
    {
        "exact" => $"intervals that invert an exact selective pivot, extending {Reference.Exact} to several tasks",
        "mle" => $"Wald intervals around the approximate selective maximum-likelihood estimate of {Reference.MultiTask}",
        "lasso" => $"a randomized form of the lasso of {Reference.Lasso} for each task alone, with selective maximum-likelihood intervals",
        "split" => $"data splitting, which selects on a share {label.Split('(', ')').ElementAtOrDefault(1)} of the training data and fits "
            + "least squares on the rest",
        "naive" => "least-squares intervals on the very rows that were used for selection",
        "grouped" => "the multi-task method run apart on each group of tasks",
        _ => "a further method",
    };

    public static string Target(string target) => target == "full"
        ? "its coefficient in the model with all predictors"
        : "its coefficient in the best linear model on the predictors selected for its task";
}
