using System.CommandLine;
using System.Runtime.InteropServices;
using MtlSi.Benchmarks;
using MtlSi.Numerics.Kernels;

Dictionary<string, Action<Bench>> parts = new()
{
    ["library"] = InProcess.Run,
    ["large"] = WholeRuns.Large,
    ["accuracy"] = WholeRuns.Accuracy,
    ["small"] = WholeRuns.Small,
    ["study"] = WholeRuns.Study,
    ["loading"] = Loading.Run,
    ["shapes"] = WholeRuns.Shapes,
    ["scaling"] = WholeRuns.Scaling,
};
string[] usual = [.. parts.Keys];
parts["beyond-memory"] = WholeRuns.BeyondMemory;
var chosen = new Argument<string[]>("parts") { Description = "What to measure. Default: all but beyond-memory." };
chosen.AcceptOnlyFromAmong([.. parts.Keys]);
var data = new Option<string>("--data")
{
    Description = "A folder for about 5 GB of synthetic data, which later runs reuse.",
    DefaultValueFactory = _ => Path.Combine(Bench.Repository, "artifacts", "benchmarks"),
};
var tool =
    new Option<string?>("--tool") { Description = "An installed mtlsi. Default: pack this checkout and install it in the data folder." };
var python =
    new Option<string>("--python") { Description = "A Python with numpy, scipy and pandas.", DefaultValueFactory = _ => "python3" };
var peers =
    new Option<string?>("--peers") { Description = "A folder whose abcd_shaped.py, peer_pca.py and peer_glmnet.R replace our own." };

var command = new RootCommand("Times MtlSi and its peers in one run, and prints the ratios.") { chosen, data, tool, python, peers };
command.SetAction(parsed =>
{
    var bench = new Bench(parsed.GetRequiredValue(data), parsed.GetValue(tool), parsed.GetRequiredValue(python), parsed.GetValue(peers));
    Console.WriteLine($"{Environment.ProcessorCount} cores, {Product.Widest} vectors, {RuntimeInformation.FrameworkDescription}");
    foreach (var part in parsed.GetValue(chosen) is { Length: > 0 } some ? some : usual)
        parts[part](bench);
});
return command.Parse(args).Invoke();
