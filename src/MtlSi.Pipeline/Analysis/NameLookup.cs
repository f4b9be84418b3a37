using MtlSi.Data;
using MtlSi.Engine;

namespace MtlSi.Pipeline.Analysis;

internal static class NameLookup
{
    /// <summary>The position of a name that the spec gives at <paramref name="key"/>, among names that only the data can tell.</summary>
    public static int Find(string name, string[] names, string what, string key, StageContext context) =>
        new NameIndex(names).Find(name) switch
        {
            [var only] => only,
            [] => throw context.Mistake(key, $"unknown {what} '{name}'" +
                (Wording.DidYouMean(name, names) is { Length: > 0 } hint ? hint : $"; the {what}s are {Wording.Quoted(names, 5)}")),
            var several =>
                throw context.Mistake(key, $"'{name}' could be {Wording.Quoted(several.Select(i => names[i]))}; spell it exactly"),
        };
}
