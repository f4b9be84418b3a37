namespace MtlSi.Statistics.Notices;

/// <summary>Warns of the predictors that a full model leaves out, and of what that does to the others.</summary>
internal static class Combinations
{
    public const string Code = "column-combination";

    private const int MostListed = 5;

    public static IEnumerable<Notice> Notices(IndependentColumns[] columns, string[] tasks, string[] names)
    {
        if (new TaskNames(tasks).Where(k => columns[k].LeftOut is [_, ..]) is not { } concerned)
            yield break;
        var each = columns.SelectMany(own => own.LeftOut)
            .Select(one => $"'{names[one.Column]}' (of {Wording.Quoted(names.At(one.Parts), MostListed)})");
        var message = $"Left out of the model of {concerned}, as an exact combination of earlier predictors and any " +
            $"covariates: {Wording.List(each.Distinct(), MostListed)}. The coefficients of those earlier ones hold " +
            "its effect too. Take one of each set out of predictors yourself, to choose what the rest mean.";
        var absorbing =
            from task in tasks.Index()
            from part in columns[task.Index].LeftOut.SelectMany(one => one.Parts).Distinct()
            select new CoefficientName(task.Item, names[part]);
        yield return Notice.Warning(Code, message) with { Coefficients = [.. absorbing] };
    }
}
