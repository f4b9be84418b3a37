using Scriban;
using Scriban.Parsing;
using Scriban.Runtime;
using Scriban.Syntax;

namespace MtlSi.Reporting.Templating;

/// <summary>
/// Runs templates strictly: every value is escaped for the form, and a misspelt name or an exceeded limit is an error.
/// </summary>
internal sealed class Renderer : TemplateContext
{
    private const int MostLoopTurns = 5_000_000;
    private const int MostCharacters = 200_000_000;
    private const int DeepestInclude = 20;
    private readonly Form form;
    private readonly ScriptObject model;
    private readonly UserTemplate? user;
    private int depth;

    // Setting up Scriban's function library is slow, and the built-in templates use none of it.
    public Renderer(Form form, ScriptObject model, UserTemplate? user = null) : base(user is null ? [] : Library())
    {
        (this.form, this.model, this.user) = (form, model, user);
        StrictVariables = true;
        EnableRelaxedMemberAccess = false;
        EnableRelaxedIndexerAccess = false;
        AutoIndent = false;
        LoopLimit = MostLoopTurns;
        LimitToString = MostCharacters;
        NewLine = "\n";
        CancellationToken = Work.Cancellation;
        (OnStringLimit, OnOutputLimit) = (ScriptLimitBehavior.Throw, ScriptLimitBehavior.Throw);
        TryGetMember = UnknownMember;
        TryGetVariable = UnknownVariable;
        PushGlobal(model);
        PushGlobal(new ScriptObject
        {
            ["include"] = new TemplateFunction(1, (call, arguments) => new Markup(Include(call.Span, arguments))),
            ["raw"] = new TemplateFunction(1, (_, arguments) => new Markup(ObjectToString(arguments[0]) ?? "")),
            ["rounded"] = new TemplateFunction(1, (call, arguments) => Model.Numbers.Short(Number(call, arguments[0]))),
            ["p_value"] =
                new TemplateFunction(1, (call, arguments) => Model.Numbers.PValue(Number(call, arguments[0]))),
        });
    }

    /// <summary>Parses the HTML templates, and runs one on nothing, so that a report finds the code loaded.</summary>
    public static void Rehearse()
    {
        foreach (var name in BuiltInTemplates.Names.Where(name => Path.GetExtension(name) == ".sbn-html"))
            BuiltInTemplates.Get(name);
        new Renderer(Form.Html, []).Include(default, [$"{BuiltInTemplates.Prefix}table.sbn-html", null]);
    }

    public string Report() =>
        Guarded(() => (user?.Root() ?? BuiltInTemplates.Get($"{BuiltInTemplates.Prefix}report.sbn-{form.Extension}"))
            .Render(this));

    /// <summary>One figure or table by its built-in template, which has the same name.</summary>
    public string Block(string kind, ScriptObject block) =>
        Include(default, [$"{BuiltInTemplates.Prefix}{kind}.sbn-{form.Extension}", block]);

    public override TemplateContext Write(SourceSpan span, object? textAsObject)
    {
        if (textAsObject is not null)
            Write(textAsObject is Markup markup
                ? markup.Text : form.Escaped(textAsObject as string ?? ObjectToString(textAsObject) ?? ""));
        return this;
    }

    // Without the functions whose value changes from run to run, equal runs give equal reports.
    private static ScriptObject Library()
    {
        var library = GetDefaultBuiltinObject();
        var math = new ScriptObject();
        foreach (var (name, function) in (ScriptObject)library["math"]!)
        {
            if (name is not ("random" or "uuid"))
                math[name] = function;
        }

        var kept = new ScriptObject { ["math"] = math };
        foreach (var (name, value) in library)
        {
            if (name is not ("math" or "date" or "include" or "include_join"))
                kept[name] = value;
        }

        return kept;
    }

    private static string Guarded(Func<string> render)
    {
        try
        {
            return render();
        }
        catch (ScriptRuntimeException error)
        {
            Work.ThrowIfCancelled();
            while (error.InnerException is ScriptRuntimeException inner)
                error = inner;
            throw new InputException($"{UserTemplate.Place(error.Span)}: {error.OriginalMessage}", error);
        }
    }

    private static bool UnknownMember(
        TemplateContext context, SourceSpan span, object target, string member, out object? value)
    {
        string[] known = target is ScriptObject fields ? [.. fields.Keys] : [];
        var otherwise = known.Length > 0 ? $"; there are {Wording.List(known, 40)}" : "";
        var hint = Wording.DidYouMean(member, known, otherwise);
        throw new ScriptRuntimeException(span, $"unknown name '{member}'{hint}");
    }

    private bool UnknownVariable(
        TemplateContext context, SourceSpan span, ScriptVariable variable, out object? value) =>
        UnknownMember(context, span, model, variable.Name, out value);

    private double Number(ScriptNode call, object? value) =>
        value is null ? double.NaN : ToObject<double>(call.Span, value);

    private string Include(SourceSpan from, ScriptArray arguments)
    {
        var name = arguments[0] as string ?? "";
        var template = (BuiltInTemplates.Names.Contains(name) ? BuiltInTemplates.Get(name) : user?.Part(name, from))
            ?? throw new ScriptRuntimeException(
                from, $"cannot include '{name}': write the file's name in quotes, right after include");
        if (++depth > DeepestInclude)
            throw new ScriptRuntimeException(
                from, $"includes are nested over {DeepestInclude} deep; does '{name}' include itself?");
        PushOutput();
        PushLocal();
        try
        {
            SetValue(ScriptVariable.Arguments, arguments, asReadOnly: true, force: true);
            return template.Render(this);
        }
        catch (ScriptRuntimeException error) when (Path.IsPathRooted(from.FileName)
            && BuiltInTemplates.Names.Contains(name))
        {
            throw new ScriptRuntimeException(from, $"'{name}' cannot show what it was given: {error.OriginalMessage}");
        }
        finally
        {
            depth--;
            PopLocal();
            PopOutput();
        }
    }
}
