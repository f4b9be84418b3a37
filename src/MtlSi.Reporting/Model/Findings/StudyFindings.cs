using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>The sentences that open the report of a study or a calibration.</summary>
internal static class StudyFindings
{
    public static string[] Of(StudyResults results)
    {
        if (results.Settings.IsCalibration)
            return CalibrationFindings.Of(results);
        var methods = results.Cells.GroupBy(cell => cell.Shown(), cell => cell.Summary);
        return [Headline(results), .. methods.Select(method => Scores(method.Key, [.. method]))];
    }

    private static string Headline(StudyResults results)
    {
        var valid = Array.FindAll(results.Cells, cell => cell.IsValid && double.IsFinite(cell.Summary.Coverage));
        var level = Numbers.Percent(results.Settings.Level);
        var replications = Wording.Count(results.Settings.Replications, "replication");
        return valid.Length == 0
            ? $"In {replications}, no valid method gave an interval."
            : $"In {replications}, the {level} intervals of the valid methods held their targets "
                + $"{Span(Array.ConvertAll(valid, cell => cell.Summary.Coverage), Percent)} of the time, and the true "
                + $"coefficients {Span(Array.ConvertAll(valid, cell => cell.Summary.OfTruth.Share), Percent)}.";
    }

    private static string Scores(string method, StudyScores[] scores)
    {
        string Over(Func<StudyScores, double> value, Func<double, string> format) =>
            Span(Array.ConvertAll(scores, s => value(s)), format);
        return !scores.Any(score => double.IsFinite(score.Coverage))
            ? $"{method} selected nothing, so it has no coverage."
            : $"{method} covers {Over(s => s.Coverage, Percent)}, with mean length {Over(s => s.Length, Numbers.Short)}"
                + (scores.Any(score => score.F1 > 0)
                    ? $" and median F1 {Over(s => s.F1, x => Numbers.Fixed(x, 2))}." : ".");
    }

    private static string Percent(double share) => CalibrationFindings.Percent(share);
}
