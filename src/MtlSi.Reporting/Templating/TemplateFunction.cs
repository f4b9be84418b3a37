using Scriban;
using Scriban.Runtime;
using Scriban.Syntax;

namespace MtlSi.Reporting.Templating;

/// <summary>
/// A function for templates, bound without the reflection that Scriban's own binding costs at start-up.
/// </summary>
internal sealed class TemplateFunction(int required, Func<ScriptNode, ScriptArray, object> body) : IScriptCustomFunction
{
    public int RequiredParameterCount => required;

    public int ParameterCount => required;

    public ScriptVarParamKind VarParamKind => ScriptVarParamKind.Direct;

    public Type ReturnType => typeof(object);

    public ScriptParameterInfo GetParameterInfo(int index) => new(typeof(object), "value");

    public object Invoke(TemplateContext context, ScriptNode? callerContext, ScriptArray arguments,
        ScriptBlockStatement? blockStatement) =>
        body(callerContext!, arguments);

    public ValueTask<object?> InvokeAsync(
        TemplateContext context, ScriptNode? callerContext, ScriptArray arguments,
        ScriptBlockStatement? blockStatement) =>
        new(Invoke(context, callerContext, arguments, blockStatement));
}
