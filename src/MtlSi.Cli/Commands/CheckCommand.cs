using System.CommandLine;
using MtlSi.Pipeline.Running;

namespace MtlSi.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Session session)
    {
        var common = new CommonOptions();
        const string Description =
            "Validates the spec and the data's headers, and says which method 'auto' will take.";
        var command = new Command("check", Description) { common.Spec, common.Set };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(common.Spec);
            var (spec, notices) = CompiledSpec.Check(path, parsed.GetValue(common.Set));
            session.Terminal.Tell(notices);
            var outlook = MethodOutlook.Of(spec, cache: null);
            session.Terminal.Print(
                $"{path}: no mistakes found in the spec"
                    + (spec.Settings.Study is null ? " or the data's headers." : "."));
            if (outlook is not null)
                session.Terminal.Print(outlook);
        });
        return command;
    }
}
