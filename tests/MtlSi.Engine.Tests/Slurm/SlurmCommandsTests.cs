using MtlSi.Engine.Slurm;

namespace MtlSi.Engine.Tests.Slurm;

/// <summary>Against scripts that note their arguments and answer as Slurm's programs do.</summary>
public sealed class SlurmCommandsTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly SlurmCommands slurm;

    public SlurmCommandsTests()
    {
        Places.Program("setsid");
        slurm = new(new Dictionary<string, string>
        {
            ["PATH"] = $"{scratch.Folder}:{Environment.GetEnvironmentVariable("PATH")}",
            ["SLURM_CLUSTERS"] = "east,west",
        });
        Answer("scontrol", "MaxArraySize = 7");
        Answer("squeue", "CLUSTER: west\n12 RUNNING\n13_0 PENDING");
        Answer("scancel", "");
        Answer("sbatch", "12;west");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_later_call_goes_to_the_cluster_that_took_the_first_job()
    {
        Assert.Equal("12", slurm.Submit("", ["--clusters=east,west"]));
        Assert.Equal(7, slurm.LargestArray());
        slurm.Submit("", ["--clusters=east,west", "--dependency=afterok:12"]);
        Assert.Equal(new() { ["12"] = "RUNNING", ["13_0"] = "PENDING" }, slurm.States(["12", "13"]));
        Assert.True(slurm.Cancel(["12", "13"]));
        Assert.Equal(
            [
                "[east,west] sbatch --parsable --clusters=east,west",
                "[] scontrol --clusters=west show config",
                "[east,west] sbatch --parsable --clusters=east,west --dependency=afterok:12 --clusters=west",
                "[] squeue --noheader --array --states=all --format=%i %T "
                    + $"--clusters=west --user={Environment.UserName} --jobs=12,13",
                "[] scancel --quiet --clusters=west 12 13",
            ],
            Calls());
    }

    [Fact]
    public void The_local_cluster_is_not_named_since_that_would_need_accounting()
    {
        Answer("sbatch", "12");
        slurm.Submit("", []);
        slurm.Submit("", []);
        slurm.States(["12"]);
        slurm.Cancel(["12"]);
        Assert.Equal([false, false, false, false], Calls().Select(call => call.Contains("--clusters")));
    }

    [Fact]
    public void A_job_that_lands_elsewhere_is_cancelled_there()
    {
        slurm.Submit("", []);
        Answer("sbatch", "99;east");
        Assert.Contains(
            "job 99 to the cluster east", Assert.Throws<ComputationException>(() => slurm.Submit("", [])).Message);
        slurm.Cancel(["12"]);
        Assert.Equal(["[] scancel --quiet --clusters=east 99", "[] scancel --quiet --clusters=west 12"], Calls()[^2..]);
    }

    private string[] Calls() => File.ReadAllLines(scratch["calls"]);

    private void Answer(string program, string output)
    {
        scratch.Write($"{program}.out", output + "\n");
        if (File.Exists(scratch[program]) || OperatingSystem.IsWindows())
            return;
        scratch.Write(
            program, $"#!/bin/sh\necho \"[$SLURM_CLUSTERS] {program} $*\" >> '{scratch["calls"]}'\ncat \"$0.out\"\n");
        File.SetUnixFileMode(scratch[program], UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }
}
