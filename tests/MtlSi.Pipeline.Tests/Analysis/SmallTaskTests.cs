using MtlSi.Pipeline.Running;

namespace MtlSi.Pipeline.Tests;

public sealed class SmallTaskTests : IDisposable
{
    private static readonly string[] BySchool =
        ["tasks={ response: a, by: school }", "split={ column: part }", "compare=[]"];

    private readonly Scratch folder = new();
    private readonly string spec;

    // Two large schools; one of 2 training rows, one of 12, and one with test rows only.
    public SmallTaskTests()
    {
        var study = new SmallStudy();
        study.Texts["school"] = [.. Enumerable.Range(0, SmallStudy.Rows).Select(row => row switch
        {
            < 2 => "tiny",
            < 14 => "small",
            >= 237 => "late",
            _ => $"large{row % 2}",
        })];
        spec = study.Write(folder);
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("correlated", "'late' (0 training rows) and 'tiny' (2 training rows)", "'late', 'tiny'")]
    [InlineData("robust", "'small' (12 training rows)", "'late', 'tiny', 'small'")]
    public void A_task_that_cannot_be_fitted_is_left_out_as_where_would_leave_it(
        string errors, string told, string leftOut)
    {
        string[] sets = [.. BySchool, $"noise.errors={errors}"];
        var outcome = Outcome.Of(spec, sets);
        var warning = outcome.Notices.Single(notice => notice.Code == "task-too-small");
        Assert.Contains(told, warning.Message);
        Assert.Contains(CompiledSpec.Check(spec, sets).Notices, notice => notice.Message == warning.Message);

        var without = Outcome.Of(spec, [.. sets, $"where=school not in [{leftOut}]"]);
        Assert.DoesNotContain("task-too-small", without.Codes);
        Assert.NotEmpty(without.Coefficients);
        Assert.Equal(without.Text("coefficients.csv"), outcome.Text("coefficients.csv"));
    }

    [Fact]
    public void A_task_that_the_spec_names_is_not_left_out()
    {
        string[] sets = [.. BySchool, "inference.contrasts={ gap: 'tiny[x1] - large0[x1]' }"];
        Assert.Contains(
            "task 'tiny' has 2 training rows", Assert.Throws<InputException>(() => Outcome.Of(spec, sets)).Message);
    }

    [Fact]
    public void Calibration_leaves_out_the_same_tasks()
    {
        var compiled = CompiledSpec.Load(
            spec, [.. BySchool, "calibrate.replications=2"], Pipeline.Studies.CalibrationCompiler.Compiler);
        Assert.Contains(compiled.Run().Output.Notices, notice => notice.Code == "task-too-small");
    }
}
