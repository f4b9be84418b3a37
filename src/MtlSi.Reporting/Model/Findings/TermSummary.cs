using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The tests of whole terms: their findings, their table and their sentences of the Methods.</summary>
internal static class TermSummary
{
    private const int MostTerms = 6;
    private const int MostMembers = 5;

    private static readonly string Threshold = Numbers.Plain(CorrelatedSets.LeastCorrelation);

    /// <summary>The terms that matter and were not kept.</summary>
    public static IEnumerable<TermTest> FoundTerms(this AnalysisResults results) =>
        results.Terms?.Where(test => !test.IsKept && test.Matters(results.Alpha())) ?? [];

    /// <summary>Every kept term, and each other one that matters.</summary>
    public static IEnumerable<string> Findings(AnalysisResults results)
    {
        var terms = (results.Terms ?? []).Where(test => !double.IsNaN(test.PValue)).GroupBy(test => test.Term)
            .Where(tests => tests.Any(test => test.IsKept || test.Matters(results.Alpha())))
            .Where(tests => !tests.All(test => IsToldByItsCoefficient(results, test)))
            .OrderBy(tests => tests.First().IsKept ? -1 : tests.Min(test => test.PValue))
            .ToArray();
        var shown = terms.Length <= MostTerms + 1 ? terms.Length : MostTerms;
        foreach (var tests in terms[..shown])
            yield return Finding(results, [.. tests]);
        if (shown < terms.Length)
            yield return $"terms.csv has {terms.Length - shown:N0} more terms that matter or were kept.";
    }

    /// <summary>The terms that matter, kept or not, in one sentence.</summary>
    public static string? InBrief(AnalysisResults results)
    {
        static string Name(TermTest test) => test.Kind == TermForm.Set
            ? $"at least one of {Wording.List(test.Members, MostMembers)}"
            : Wording.List(test.Members);
        var terms = (results.Terms ?? [])
            .Where(test => test.Matters(results.Alpha()) && !IsToldByItsCoefficient(results, test))
            .OrderBy(test => test.IsKept ? -1 : test.PValue).GroupBy(Name).ToList();
        var named = terms.Take(3).Select(term => $"{term.Key} for {Wording.List(term.Select(test => test.Task), 4)}");
        return terms is [] ? null
            : $"Terms that matter as a whole: {string.Join("; ", named)}"
                + (terms.Count > 3 ? $"; and {terms.Count - 3:N0} more." : ".");
    }

    public static Table? Table(AnalysisResults results)
    {
        if (results.Terms is not [_, ..] tests)
            return null;
        var rows = Array.ConvertAll(tests, test => new Row(
            [
                new(test.Task), new(Wording.List(test.Members, MostMembers) + (test.IsKept ? " (kept)" : "")),
                Cell.Count(test.Freedom), Cell.PValue(test.PValue), Cell.PValue(test.PAdjusted),
            ],
            test.Matters(results.Alpha())));
        Column[] columns =
            [new("Task", ColumnKind.Choice), new("Term", ColumnKind.Text), new("df"), new("p"), new("Adjusted p")];
        var caption = Sentences(
            $"Whether each term matters at all, in the model with all {results.PredictorNoun()}s; df counts its "
                + "columns. Those that do are marked.",
            tests.Any(test => test.Interactions is [_, ..]) ? "A term is tested together with its interactions." : null,
            tests.Any(test => test.Kind == TermForm.Set)
                ? $"A list of predictors is a set that correlations of {Threshold} or more connect."
                : null);
        return new Table("terms", "Whole terms", caption, columns, rows) { IsInteractive = rows.Length > 15 }
            .InPrintUpTo(60, "terms.csv");
    }

    public static string? Methods(AnalysisResults results)
    {
        if (results.Terms is not [_, ..] tests)
            return null;
        var subjects = tests.Select(test => test.Kind == TermForm.Set
            ? $"each set of predictors connected by adjusted correlations of {Threshold} or more"
            : "each term of several columns");
        var statistic = results.Tasks.All(task => task.Family.IsLinear) ? "the F statistic"
            : results.Tasks.Any(task => task.Family.IsLinear) ? "the F or likelihood-ratio statistic"
            : "the likelihood-ratio statistic";
        return Sentences(
            $"We tested {Wording.List(subjects.Distinct())} as a whole in the model with all "
                + $"{results.PredictorNoun()}s, by {statistic}"
                + (results.Settings.Errors == ErrorModel.Robust
                    ? $", with its scale and degrees of freedom taken from the jackknife, after {Reference.RaoScott}."
                    : "."),
            tests.Any(test => test.Interactions is [_, ..]) ? "A term was tested with its interactions." : null,
            tests.All(test => double.IsNaN(test.PAdjusted)) ? null : Adjusting(results.Settings.Adjust, tests));
    }

    private static string Adjusting(Adjustment adjustment, TermTest[] tests) =>
        $"These p-values{(tests.Any(test => test.IsKept) ? ", but for those of kept terms," : "")} were adjusted apart "
        + $"from the coefficients’, {(adjustment == Adjustment.Fdr ? "over all tasks" : "within each task")}, by the "
        + $"method of {(adjustment == Adjustment.Holm ? Reference.Holm : Reference.BenjaminiHochberg)}.";

    private static bool IsToldByItsCoefficient(AnalysisResults results, TermTest test)
    {
        bool IsItsDiscovery(CoefficientResult one) =>
            one.Task == test.Task && results.Built.Columns.GetValueOrDefault(one.Predictor)?.Term == test.Term;
        return test is { Kind: TermForm.Interaction, Freedom: 1 }
            && (test.IsKept || !test.Matters(results.Alpha()) || results.Found().Any(IsItsDiscovery));
    }

    private static string Finding(AnalysisResults results, TermTest[] tests)
    {
        var term = tests[0];
        var found = Array.FindAll(tests, test => test.Matters(results.Alpha()));
        var others = Array.FindAll(tests, test => term.IsKept && !test.Matters(results.Alpha()));
        var name = term.Term + (term.IsKept ? " (kept)" : "");
        var subject = term.Kind switch
        {
            TermForm.Set => $"At least one of {Wording.List(term.Members, MostMembers)}",
            TermForm.Interaction => $"The interaction {name}",
            _ => name,
        };
        if (term.Interactions is [_, ..])
            subject += $", taken with {Wording.List(term.Interactions, MostMembers)},";
        else if (term.Kind is TermForm.Factor or TermForm.Spline)
            subject += " as a whole";

        if (found is [])
            return $"{subject} is not shown to matter {Where(results, others, " or ")}.";
        return Sentences(
            $"{subject} matters {Where(results, found, " and ")}"
                + (others is [] || results.HasManyTasks()
                    ? "."
                    : $", and is not shown to {Where(results, others, " or ")}."),
            term.Kind != TermForm.Set ? null
                : $"Correlations of {Threshold} or more connect them"
                    + (results.Found().Any(one => term.Members.Contains(one.Predictor))
                        ? "."
                        : ", so the data say little about which."));
    }

    private static string Where(AnalysisResults results, TermTest[] tests, string conjunction)
    {
        if (results.HasManyTasks() && tests.Length > 2)
            return $"in {tests.Length:N0} of {results.Tasks.Length:N0} {results.TaskNoun()}";
        string InTask(TermTest test) => results.Settings.By is { } column
            ? $"in {column} {test.Task}"
            : $"for {results.Task(test.Task).Outcome()}";
        return string.Join(conjunction, tests.Select(test => $"{InTask(test)} ({Evidence(test)})"));
    }

    private static string Evidence(TermTest test)
    {
        var (name, value) = double.IsNaN(test.PAdjusted) ? ("p", test.PValue) : ("adjusted p", test.PAdjusted);
        var shown = Numbers.PValue(value);
        return shown.StartsWith('<') ? $"{name} {shown}" : $"{name} = {shown}";
    }
}
