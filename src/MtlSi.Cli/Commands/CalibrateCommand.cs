using System.CommandLine;
using MtlSi.Pipeline.Running;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Session session)
    {
        var strict = new Option<bool>("--strict") { Description = "Exit with 1 if a valid method fails, as CI needs." };
        bool Fails(ParseResult parsed, RunResult result) =>
            parsed.GetValue(strict)
            && result.Output.Notices.Any(
                notice => CalibrationWarnings.StopsStrictRun(notice, result.Source.Spec.Settings.Version));
        var command = RunCommand.Create(
            session,
            CalibrationCompiler.Compiler,
            "Measures each method's coverage on the spec's own data, with responses simulated from its residuals.",
            Fails);
        command.Add(strict);
        return command;
    }
}
