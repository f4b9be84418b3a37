using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Tests.Output;

/// <summary>A case small enough to count by eye.</summary>
public class ComparisonTests
{
    private static readonly Rendered Files = new(TwoMethods());

    [Fact]
    public void Counts_and_ratios_are_taken_against_the_main_method() => Assert.Equal(
        """
        method,task,selected,significant,common_selected,common_significant,length_ratio,test_r,reference,valid
        exact,,5,4,5,4,1,0.375,exact,true
        exact,a,3,2,3,2,1,0.25,exact,true
        exact,b,2,2,2,2,1,0.5,exact,true
        exact,c,0,0,0,0,,,exact,true
        lasso,,4,3,3,1,2,,exact,true
        lasso,a,3,3,2,1,1.25,,exact,true
        lasso,b,1,0,1,0,4,,exact,true
        lasso,c,0,0,0,0,,,exact,true

        """,
        Files["comparisons.csv"]);

    [Fact]
    public void Overlap_is_the_jaccard_index_of_the_significant_sets() => Assert.Equal(
        """
        method,task_a,task_b,jaccard,both,either,valid
        exact,a,b,0.3333333333333333,1,3,true
        exact,a,c,0,0,2,true
        exact,b,c,0,0,2,true
        lasso,a,b,0,0,3,true
        lasso,a,c,0,0,3,true
        lasso,b,c,,0,0,true

        """,
        Files["overlap.csv"]);

    [Fact]
    public void The_findings_say_the_same() => Assert.Equal(
        [
            "4 of 5 selected coefficients are significant: their 90% intervals leave out 0 after allowing for the selection.",
            "For a, 2 of 3 are significant: PC2\u00A0(−) and PC1\u00A0(+). On 2 test rows, r\u00A0=\u00A00.25.",
            "For b, 2 of 2 are significant: PC4\u00A0(+) and PC1\u00A0(+). On 2 test rows, r\u00A0=\u00A00.50.",
            "For c, nothing was selected.",
            "1 component is significant for more than one task (PC1), and 2 for one alone.",
            "Intervals hold one at a time: about 10% of selected coefficients with no true effect are significant by chance.",
            "For comparison, lasso finds 3 of 4 significant, with intervals a median 2.00 times as long.",
        ],
        Reporting.Model.AnalysisFindings.Of(TwoMethods()));

    private static AnalysisResults TwoMethods()
    {
        static CoefficientResult At(string task, string predictor, double estimate, double half) =>
            new(task, predictor, Samples.Interval(estimate, half), double.NaN);
        var results = Samples.Analysis(["a", "b", "c"], methods: ["exact", "lasso"]);
        var exact = results.Methods[0] with
        {
            Coefficients = [At("a", "PC1", 3, 1), At("a", "PC2", -4, 1), At("a", "PC3", 1, 2), At("b", "PC1", 2, 1), At("b", "PC4", 5, 1)],
            Test = [new("a", Samples.Scores(1, 0.25), [1, 2], [1, 2]), new("b", Samples.Scores(1, 0.5), [1, 2], [1, 2])],
        };
        var lasso = results.Methods[1] with
        {
            Coefficients = [At("a", "PC1", 3, 2), At("a", "PC3", 2, 1), At("a", "PC5", 9, 1), At("b", "PC1", 2, 4)],
            Test = [],
        };
        return results with { Methods = [exact, lasso] };
    }
}
