namespace MtlSi.Spec.Tests;

public class TermListTests
{
    private static readonly Table Data = Table.Of(
        "age", "sex", "motion", "edges", "fixed acidity", "subject#", "Jitter(%)", "Jitter:RAP", "Left-Amygdala",
        "Left-Putamen", "CD4+",
            "a+b", "Parkinson's");

    [Theory]
    [InlineData("age + factor( sex ) + motion ^ 2", "+Name age|+Factor sex|+Computed motion^2")]
    [InlineData("edges - age -sex", "+Name edges|-Name age|-Name sex")]
    [InlineData("edges-age", "+Name edges|-Name age")]
    [InlineData("-age", "-Name age")]
    [InlineData("Jitter* - Jitter(%)", "+Glob Jitter*|-Name Jitter(%)")]
    [InlineData("fixed acidity + subject# + `CD4+` + Parkinson's + age",
        "+Name fixed acidity|+Name subject#|+Name CD4+|+Name Parkinson's|+Name age")]
    [InlineData("Left-* - Left-Amygdala", "+Glob Left-*|-Name Left-Amygdala")]
    [InlineData("factor(fixed acidity) + factor(Left-Putamen)", "+Factor fixed acidity|+Factor Left-Putamen")]
    [InlineData("(age*sex) + (age - 1) + age^-1 + log(age + 1)",
        "+Computed (age * sex)|+Computed (age - 1)|+Computed age^-1|+Computed log(age + 1)")]
    [InlineData("factor(age > 30)", "+Factor age > 30")]
    [InlineData("[CD4+, fixed acidity]", "+Name CD4+|+Name fixed acidity")]
    [InlineData("CD4+", "+Name CD4+")]
    [InlineData("a+b", "+Name a+b")]
    public void Terms_are_cut_before_they_are_parsed(string text, string terms) =>
        Assert.Equal(
            terms,
            string.Join('|', Data.Terms(text).Select(term => $"{(term.Remove ? '-' : '+')}{term.Kind} {term.Text}")));

    [Theory]
    [InlineData("age + motoin", "spec.yaml:4:19: unknown column 'motoin'; did you mean 'motion'?")]
    [InlineData("age + factr(sex)", "spec.yaml:4:19: unknown function 'factr'; did you mean 'factor'?")]
    [InlineData("age + factor(sx)", "spec.yaml:4:26: unknown column 'sx'; did you mean 'sex'?")]
    [InlineData("Left-Amygdla", "spec.yaml:4:13: unknown column 'Left-Amygdla'; did you mean 'Left-Amygdala'?")]
    [InlineData("age * sex",
        "spec.yaml:4:13: * is a wildcard here, and 'age * sex' matches no column; for a product write (age * sex), "
        + "and for an interaction age:sex")]
    [InlineData("age + ", "spec.yaml:4:1: a + or - has no term after it; a name that holds one goes in backticks")]
    public void A_wrong_term_is_located(string text, string message) =>
        Assert.Equal(message, Assert.Throws<InputException>(() => Data.Terms(text)).Message);

    [Fact]
    public void A_glob_matches_whole_names()
    {
        Assert.Equal(["Jitter(%)", "Jitter:RAP"], Data.Names.Where(Data.Terms("Jitter*")[0].Matches));
        Assert.Equal(["age"], Data.Names.Where(Data.Terms("a?e")[0].Matches));
    }
}
