namespace MtlSi.Cli.Tests;

public sealed class CalibrateTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Only_a_strict_calibration_exits_with_1_when_a_valid_method_fails()
    {
        string[] sound =
        [
            "calibrate", Places.InRepository("specs/meats.yaml"), "--set", "calibrate.replications=30",
            "--out", scratch["out"], "--cache", scratch["cache"],
        ];
        string[] tooShort = [.. sound, "--set", "noise={ sd: 0.1, errors: independent }"];

        // The control fails here, as it should, and that is no reason to stop.
        Workspace.Call([.. sound, "--strict"]).Succeeded();
        Assert.Matches("naive,.*,fail", File.ReadAllText(scratch["out/summary.csv"]));

        Workspace.Call(tooShort).Succeeded();
        File.Delete(scratch["out/summary.csv"]);
        Assert.Equal(1, Workspace.Call([.. tooShort, "--strict"]).ExitCode);
        Assert.Matches("direct,.*,fail", File.ReadAllText(scratch["out/summary.csv"]));
    }
}
