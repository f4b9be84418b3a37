using MtlSi.Engine.Slurm;

namespace MtlSi.Engine.Tests.Slurm;

public sealed class SlurmExecutorTests : IDisposable
{
    private readonly Toy toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void Siblings_go_out_as_one_array_after_their_input_and_cached_stages_not_at_all()
    {
        var cluster = new PretendCluster(toy, Toy.Sum());
        Assert.Equal((50, "read scale[left] scale[right] sum"), toy.Run(Toy.Sum(), cluster.Executor()));
        Assert.Equal((50, ""), toy.Run(Toy.Sum(), cluster.Executor()));
        Assert.Equal(3, cluster.Submitted.Count);
        Assert.Empty(
            new[] { "--array=0-1", "--dependency=afterok:1", "--partition=short", "--cpus-per-task=2" }.Except(
                cluster.Submitted[1]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void An_array_is_split_to_the_clusters_limit(int limit)
    {
        var cluster = new PretendCluster(toy, Toy.Sum()) { ArrayLimit = limit };
        Assert.Equal(50, toy.Run(Toy.Sum(), cluster.Executor()).Output);
        Assert.Contains("--dependency=afterok:2:3", cluster.Submitted[3]);
    }

    [Theory]
    [InlineData("FAILED")]
    [InlineData("NODE_FAIL")]
    [InlineData("PREEMPTED")]
    public void A_killed_job_alone_is_sent_again(string state)
    {
        var runs = new List<string>();
        string Fate(string stage)
        {
            runs.Add(stage);
            return runs.Count == 2 ? state : null;
        }

        Assert.Equal(50, toy.Run(Toy.Sum(), new PretendCluster(toy, Toy.Sum()) { Fate = Fate }.Executor()).Output);
        Assert.Equal(["read", "scale[left]", "scale[right]", "scale[left]", "sum"], runs);
    }

    [Fact]
    public void A_job_that_slurm_drops_for_its_inputs_sibling_is_not_blamed()
    {
        var parts = Toy.Sum().Definition.Inputs.Cast<Stage<int>>().ToArray();
        var twice = Stage.Create("twice", 1, new NoSettings(), parts[0], static (_, part, _) => 2 * part);
        var last = Stage.Create("last", 1, new NoSettings(), twice, parts[1], static (_, a, b, _) => a + b);
        var kills = 0;
        var cluster =
            new PretendCluster(toy, last) { Fate = stage => stage == "scale[right]" && kills++ == 0 ? "FAILED" : null };
        Assert.Equal(70, toy.Run(last, cluster.Executor(lagSeconds: 0.3)).Output);
    }

    [Theory]
    [InlineData("TIMEOUT", "ran out of time")]
    [InlineData("CANCELLED", "was cancelled")]
    [InlineData("OUT_OF_MEMORY", "Raise slurm.memory")]
    [InlineData("FAILED", "for the second time")]
    [InlineData("COMPLETED", "ended without a result")]
    public void A_lost_job_is_reported_with_its_log_and_the_next_run_resumes(string state, string words)
    {
        var cluster = new PretendCluster(toy, Toy.Sum()) { Fate = stage => stage == "scale[right]" ? state : null };
        var message = Assert.Throws<ComputationException>(() => toy.Run(Toy.Sum(), cluster.Executor())).Message;
        Assert.Contains(words, message);
        Assert.EndsWith("the log of scale[right]", message);
        Assert.Contains("3", cluster.Cancelled);
        Assert.Equal((50, "scale[right] sum"), toy.Run(Toy.Sum(), new PretendCluster(toy, Toy.Sum()).Executor()));
    }

    [Fact]
    public void A_stages_own_error_comes_back_as_it_would_locally()
    {
        var wrong = Stage.Create<NoSettings, int>(
            "wrong", 1, new(), static (_, context) => throw context.Mistake("seed", "too small"));
        var cluster = new PretendCluster(toy, wrong);
        Assert.Equal(
            "spec.yaml:seed: too small",
            Assert.Throws<InputException>(() => toy.Run(wrong, cluster.Executor())).Message);
        Assert.Single(cluster.Submitted);
    }

    [Fact]
    public void Files_that_show_late_are_waited_for_even_if_slurm_is_silent_or_has_forgotten_the_jobs()
    {
        var polls = 0;
        Task lateEntries = null;
        Dictionary<string, string> Lagging(Dictionary<string, string> states)
        {
            if (++polls == 1)
            {
                Directory.Move(toy.Cache.Jobs, toy.Scratch["jobs"]);
                Directory.Move(toy.Cache.Entries, toy.Scratch["entries"]);
            }
            else if (polls == 3)
            {
                Directory.Move(toy.Scratch["jobs"], toy.Cache.Jobs);
                lateEntries = Task.Delay(300)
                    .ContinueWith(_ =>
                        Directory.Move(toy.Scratch["entries"], toy.Cache.Entries), TaskScheduler.Default);
            }

            return polls == 1 ? null : [];
        }

        var cluster = new PretendCluster(toy, Toy.Sum()) { Answer = Lagging };
        Assert.Equal(50, toy.Run(Toy.Sum(), cluster.Executor(lagSeconds: 60)).Output);
        Assert.Equal(3, cluster.Submitted.Count);
        Assert.NotNull(lateEntries);
    }

    [Fact]
    public void Outcomes_are_found_between_questions_to_the_controller()
    {
        var polls = 0;
        Dictionary<string, string> HideOutcomes(Dictionary<string, string> states)
        {
            polls++;
            Directory.Move(toy.Cache.Jobs, toy.Scratch["jobs"]);
            Task.Delay(500)
                .ContinueWith(_ => Directory.Move(toy.Scratch["jobs"], toy.Cache.Jobs), TaskScheduler.Default);
            return states;
        }

        var cluster = new PretendCluster(toy, Toy.Sum()) { Answer = HideOutcomes };
        Assert.Equal(50, toy.Run(Toy.Sum(), cluster.Executor(lagSeconds: 60, firstPauseSeconds: 60)).Output);
        Assert.Equal(1, polls);
    }

    [Fact]
    public void Questions_to_the_controller_thin_out_to_one_a_minute()
    {
        var backOff = new BackOff(new SlurmSettings(_ => []).FirstPause);
        var asked = Enumerable.Range(0, 3600).Where(second => backOff.TryAsk(TimeSpan.FromSeconds(second))).ToList();
        Assert.Equal([0, 2, 5, 10, 17], asked.Take(5));
        Assert.Equal(60, asked[^1] - asked[^2]);
        backOff.Restart();
        Assert.True(backOff.TryAsk(TimeSpan.FromSeconds(asked[^1] + 2)));
    }

    [Fact]
    public void A_job_refuses_data_that_changed_since_it_was_sent()
    {
        var job = toy.Graph(Toy.Sum()).Stages[0].Key + ".1";
        toy.Scratch.Write("number.txt", "11");
        var error = Assert.Throws<ComputationException>(() =>
            JobWorker.Run(() => toy.Graph(Toy.Sum()), toy.Cache, job, TimeSpan.Zero));
        Assert.Contains("not what it was when the job was submitted", error.Message);
    }
}
