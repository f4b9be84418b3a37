using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>
/// Cache keys, locks and reports hold expressions with fixed spacing, in which the column 21003-2.0
/// would be a difference.
/// So such names get their backticks before any of those is made.
/// </summary>
internal static class OddColumns
{
    /// <summary>The headers are read only if an expression lost some spacing, or a task may be a pattern.</summary>
    public static LoadedSpec Quote(LoadedSpec spec)
    {
        if (spec.Settings.Tasks.Any(task => task.MayBePattern) && Headers(spec) is { } headers)
            spec = TaskPatterns.Expand(spec, headers);
        var settings = spec.Settings;
        var isRespaced = settings.Where?.IsRespaced == true
            || settings.Predictors?.IsRespaced == true
            || settings.Covariates?.IsRespaced == true
            || settings.Weights?.IsRespaced == true
            || settings.Keep?.IsRespaced == true
            || settings.Tasks.Any(task => task.Covariates?.IsRespaced == true)
            || settings.Tasks.Any(task => task.Expressions.Any(expression => expression.IsRespaced));
        if (!isRespaced || Headers(spec) is not { } columns)
            return spec;
        return spec.With(settings with
        {
            Where = settings.Where?.Quoting(columns),
            Predictors = settings.Predictors?.Quoting(columns),
            Covariates = settings.Covariates?.Quoting(columns),
            Weights = settings.Weights?.Quoting(columns),
            Keep = settings.Keep?.Quoting(columns),
            Tasks = Array.ConvertAll(settings.Tasks, task => task.Quoting(columns)),
        });
    }

    private static ColumnScope? Headers(LoadedSpec spec)
    {
        try
        {
            return new ColumnScope(Sources.Open(spec.Settings.Data, headOnly: true, new Mistakes(spec), []), []);
        }
        catch (InputException)
        {
            // The check of the data reports this, beside the spec's other mistakes.
            return null;
        }
    }
}
