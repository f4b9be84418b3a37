namespace MtlSi.Statistics.Notices;

/// <summary>What the user must be told about the predictors and covariates of a training set.</summary>
internal sealed class ColumnNotices(TrainingSet training)
{
    private const int MostNamed = 20;

    private readonly TaskNames tasks = new(training.Sample.Tasks);
    private readonly string[] names = training.Sample.Names;

    public IEnumerable<Notice> LeftOut() =>
    [
        .. tasks.Warnings("column-unusable", Unusable),
        .. tasks.Warnings("column-copy", Copies),
        .. tasks.Warnings("column-near-copy", NearCopies),
    ];

    public IEnumerable<Notice> UnseenLevels(int[] heldOutRows) =>
        tasks.Warnings("level-unseen", task => UnseenLevels(task, heldOutRows));

    private string? Unusable(int task) => training.DesignOf(task).Explained is [_, ..] columns
        ? $"Left out, as constant or explained by the covariates: {Wording.Quoted(names.At(columns), MostNamed)}"
        : null;

    private string? Copies(int task) => training.DesignOf(task).Copies.Copies is [_, ..] pairs
        ? $"Left out, as a copy of an earlier predictor: {Pairs(pairs, "copies")}"
        : null;

    private string? NearCopies(int task) => training.DesignOf(task).Copies.NearCopies is [_, ..] pairs
        ? $"Some predictors correlate above 0.999, so which is selected is largely chance: {Pairs(pairs, "with")}"
        : null;

    private string Pairs((int Earlier, int Later)[] pairs, string verb) =>
        Wording.List(pairs.Select(pair => $"'{names[pair.Later]}' {verb} '{names[pair.Earlier]}'"));

    private string? UnseenLevels(int task, int[] heldOutRows)
    {
        var sample = training.Sample;
        var covariates = sample.ForTask(task).Covariates;
        var unseen = training.DesignOf(task).Covariates.Unseen(covariates, sample.RowsOf(task, heldOutRows));
        string[] counts = [.. unseen.Select(entry => $"{Wording.Count(entry.Rows, "row")} of '{entry.Covariate}'")];
        if (counts.Length == 0)
            return null;
        return "Validation or test rows have a level that no training row has, and get that covariate's mean effect: "
            + Wording.List(counts);
    }
}
