using MtlSi.Reporting.Figures;
using MtlSi.Reporting.Model;

namespace MtlSi.Reporting.Output;

/// <summary>The tables of whole terms.</summary>
internal static class TermTables
{
    public static AnalysisTable Terms { get; } = new("terms", results => results.Terms is not { } tests
        ? null
        : TidyTable.Of(tests)
            .Text("task", test => test.Task)
            .Text("term", test => test.Term)
            .Value("df", test => test.Freedom, Tolerance.Rounding)
            .Value("p_value", test => test.PValue, Tolerance.PValue)
            .Value("p_adjusted", test => test.PAdjusted, Tolerance.PValue)
            .Text("kind", test => Words.Of(test.Kind))
            .Value("kept", test => test.IsKept)
            .Value("matters", test => test.Matters(results.Alpha()))
            .LabelledBy("task", "term"))
    { Lock = new(Since: 4), Section = "intervals", Table = TermSummary.Table };

    // A lock holds the coefficients that the curves are made of.
    public static AnalysisTable Curves { get; } = new("curves", results => results.Built.Curves is []
        ? null
        : TidyTable.Of(results.Built.Curves.SelectMany(curve => curve.Points, (curve, point) => (curve, point)))
            .Text("task", row => row.curve.Task)
            .Text("term", row => row.curve.Term)
            .Text("at", row => string.Join(", ", row.curve.At.Select(condition => $"{condition}")))
            .Value("value", row => row.point.Value)
            .Value("estimate", row => row.point.Estimate)
            .Value("lower", row => row.point.Lower)
            .Value("upper", row => row.point.Upper))
    { Section = "intervals", Figure = CurveFigure.Of };
}
