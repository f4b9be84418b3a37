using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Model;

/// <summary>
/// Puts the labels in place of the names, and each reference level beside its indicators, so that no sentence, table or
/// figure has to. Notices and the definitions of contrasts keep the real names, since they are pasted into specs.
/// </summary>
internal static class Relabelling
{
    private const int MostPooledNamed = 2;

    public static AnalysisResults Labelled(this AnalysisResults results)
    {
        results = results.WithoutSplineColumns();
        var labels = results.Labels;
        string[] Columns(string[] names) => Array.ConvertAll(names, labels.Column);
        string Predictor(string name)
        {
            var remarks = results.Built.Remarks(name, labels);
            if (results.Baselines.TryGetValue(name, out var reference))
                remarks = remarks.Prepend($"vs {Against(reference, labels)}");
            return labels.Column(name) + (string.Join(", ", remarks) is [_, ..] all ? $" ({all})" : "");
        }

        string Own(OwnCovariate covariate) =>
            $"{labels.Column(covariate.Name)} (for {Wording.List(covariate.Tasks.Select(labels.Task), 4)} only)";
        CoefficientName Coefficient(CoefficientName name) => new(labels.Task(name.Task), Predictor(name.Predictor));
        var groups =
            results.Settings.Groups.Select(group => group with { Tasks = [.. group.Tasks.Select(labels.Task)] });
        return results with
        {
            Labels = Labels.None,
            Settings = results.Settings with
            {
                Groups = [.. groups],
                By = results.Settings.By is { } column ? labels.Column(column) : null,
            },
            Tasks = Array.ConvertAll(results.Tasks, task => Labelled(task, labels)),
            Predictors = Array.ConvertAll(results.Predictors, Predictor),
            Baselines = results.Baselines.ToDictionary(pair => Predictor(pair.Key), pair => pair.Value),
            Spreads = results.Spreads.ToDictionary(pair => Predictor(pair.Key), pair => pair.Value),
            Notices = Array.ConvertAll(results.Notices, notice => notice with
            {
                Coefficients = Array.ConvertAll(notice.Coefficients, Coefficient),
            }),
            Covariates = [.. Columns(results.Covariates), .. results.OwnCovariates.Select(Own)],
            OwnCovariates = [],
            Built = results.Built.Labelled(labels, Predictor),
            Kept = Columns(results.Kept),
            ReferenceLevels = Array.ConvertAll(results.ReferenceLevels, reference =>
                new ReferenceLevel(
                    labels.Column(reference.Predictor), labels.Level(reference.Predictor, reference.Level))),
            Imputed = Array.ConvertAll(results.Imputed, column => column with { Name = labels.Column(column.Name) }),
            Methods = Array.ConvertAll(results.Methods, method => Labelled(method, labels, Predictor)),
            Questions = results.Questions with
            {
                Associations = results.Questions.Associations is { } alone
                    ? alone with { Columns = Columns(alone.Columns) }
                    : null,
            },
            Prediction = results.Prediction with
            {
                PcaOutcomes = [.. results.Prediction.PcaOutcomes.Select(
                    one => one with { Task = labels.Task(one.Task) })],
            },
            Terms = results.Terms is not { } tests ? null : Array.ConvertAll(tests, test => test with
            {
                Task = labels.Task(test.Task),
                Members = Columns(test.Members),
                Interactions = Columns(test.Interactions),
            }),
            Connectomes = Array.ConvertAll(results.Connectomes, map => map with
            {
                NetworkMeans = Array.ConvertAll(map.NetworkMeans, mean => mean with { Task = labels.Task(mean.Task) }),
            }),
            Components = Array.ConvertAll(results.Components, component => component with
            {
                Name = Predictor(component.Name),
                Columns = Array.ConvertAll(component.Columns, one => one with { Column = labels.Column(one.Column) }),
            }),
            Columns = results.Columns is { } map ? map with { Columns = Columns(map.Columns) } : null,
        };
    }

    public static string Against(ReferenceLevel reference, Labels labels)
    {
        string Shown(string level) => labels.Level(reference.Predictor, level);
        return reference.PoolVaries || reference.PooledWith.Length > MostPooledNamed
            ? $"{Shown(reference.Level)} and unselected levels"
            : Wording.List(reference.PooledWith.Prepend(reference.Level).Select(Shown));
    }

    private static TaskResults Labelled(TaskResults task, Labels labels) => task with
    {
        Name = labels.Task(task.Name),
        Response = task.Response == task.Name ? labels.Task(task.Name) : labels.Column(task.Response),
        Levels = Array.ConvertAll(task.Levels, level => labels.Level(task.Response, level)),
        Coding = task.Coding is var (happened, other)
            ? new(labels.Level(task.Response, happened), labels.Level(task.Response, other))
            : null,
    };

    private static MethodResults Labelled(MethodResults method, Labels labels, Func<string, string> predictor) =>
        method with
        {
            Coefficients = Array.ConvertAll(method.Coefficients, one => one with
            {
                Task = labels.Task(one.Task),
                Predictor = predictor(one.Predictor),
                Neighbours = Array.ConvertAll(one.Neighbours, other => other with { Name = labels.Column(other.Name) }),
            }),
            Contrasts = Array.ConvertAll(method.Contrasts, contrast => contrast with
            {
                Terms = Array.ConvertAll(contrast.Terms, term => term with { Task = labels.Task(term.Task) }),
            }),
            Test = Array.ConvertAll(method.Test, score => score with { Task = labels.Task(score.Task) }),
        };
}
