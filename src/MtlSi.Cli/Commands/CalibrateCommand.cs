using System.CommandLine;
using MtlSi.Pipeline.Studies;

namespace MtlSi.Cli.Commands;

internal static class CalibrateCommand
{
    public static Command Create(Session session) => RunCommand.Create(
        session, CalibrationCompiler.Compiler,
        "Measures each method's coverage on the spec's own data, with responses simulated from its residuals.");
}
