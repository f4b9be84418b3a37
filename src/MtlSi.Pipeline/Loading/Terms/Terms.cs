using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>A predictor or covariate: a column, or else an expression.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Column">The column, if it is one.</param>
/// <param name="Value">The expression, if it is one.</param>
/// <param name="IsFactor">Whether the spec says factor(...).</param>
/// <param name="IsNamed">Whether the spec names it itself, not through a source, a glob or the default.</param>
internal readonly record struct Chosen(
    string Name, ColumnRef? Column, BoundExpression? Value = null, bool IsFactor = false, bool IsNamed = false)
{
    /// <summary>Whether it is a term of <c>keep</c>, which is loaded as a covariate.</summary>
    public bool IsKept { get; init; }

    /// <summary>A factor's reference level as the spec spells it.</summary>
    public string? Reference { get; init; }

    /// <inheritdoc cref="Variable.Tasks"/>
    public string[]? Tasks { get; init; }

    /// <summary>Set for a spline or an interaction, until a <see cref="Hierarchy"/> takes it apart.</summary>
    public Chosen[]? Parts { get; init; }

    /// <summary>Of such a part that is a spline.</summary>
    public int SplineColumns { get; init; }
}

/// <summary>
/// Expands <c>predictors</c> or <c>covariates</c> into single columns and expressions, from the headers alone.
/// </summary>
/// <param name="scope">The sources of the rows in question.</param>
/// <param name="all">Every source, since a list may also name those of other tasks.</param>
/// <param name="taken">Columns with another role, which a source, a glob or the default passes over.</param>
/// <param name="mistakes">Collects what is wrong.</param>
/// <param name="key">The list's key in the spec.</param>
internal sealed class Terms(ColumnScope scope, Source[] all, HashSet<ColumnRef> taken, Mistakes mistakes, string key)
    : IColumnNames
{
    private readonly Dictionary<Source, Use[]> uses = [];
    private readonly List<Chosen> expressions = [];

    private enum Use : byte
    {
        No,
        Implied,
        Named,
    }

    public IEnumerable<string> Names => scope.Names.Concat(all.Select(source => source.Name));

    public IEnumerable<string> Columns => scope.Names;

    public bool Has(string name) => scope.Has(name) || SourceCalled(name) is not null;

    /// <summary>
    /// Columns in the order of their sources and files, then expressions. A list that starts with a minus starts from
    /// the default.
    /// </summary>
    public Chosen[] Expand(TermList? list, bool everyColumnByDefault)
    {
        var terms = list?.Bind(this, mistakes, key) ?? [];
        if (everyColumnByDefault && (list is null || terms is [{ Remove: true }, ..]))
            Apply(scope.Own.SelectMany(ColumnRef.All), Use.Implied);
        foreach (var term in terms)
        {
            if (term.Kind == TermKind.Name)
                ApplyName(term);
            else if (term.Kind == TermKind.Glob)
                Apply(Matching(term), term.Remove ? Use.No : Use.Implied);
            else if (term.Kind is TermKind.Spline or TermKind.Interaction)
                ApplyBuilt(term);
            else
                ApplyExpression(term);
        }

        var chosen = new List<Chosen>();
        foreach (var source in all.Where(uses.ContainsKey))
        {
            var (used, names) = (uses[source], source.Table.Names);
            for (var index = 0; index < used.Length; index++)
            {
                if (used[index] != Use.No)
                    chosen.Add(
                        new Chosen(names[index], new ColumnRef(source, index), IsNamed: used[index] == Use.Named));
            }

            foreach (var same in source.Table.Index.Repeats().Where(same => same.Any(index => used[index] != Use.No)))
                mistakes.Add(
                    key, ColumnScope.Repeated([.. same.Select(index => new ColumnRef(source, index))])!,
                    names[same[0]]);
        }

        // A column that is also given as a factor is a factor only.
        var factors = expressions.Where(term => term.IsFactor && term.Value!.Column is not null)
            .SelectMany(term => scope.Find(term.Value!.Column!)).ToHashSet();
        chosen.RemoveAll(term => factors.Count > 0 && factors.Contains(term.Column!.Value));
        return [.. chosen, .. expressions];
    }

    private Source? SourceCalled(string name) =>
        new NameIndex([.. all.Select(source => source.Name)]).Find(name) is [var only] ? all[only] : null;

    private void ApplyName(Term term)
    {
        var source = SourceCalled(term.Text);
        if (source is not null && scope.FindExact(term.Text) is []
            && (source.Name == term.Text || !scope.Has(term.Text)))
        {
            if (scope.Own.Contains(source) || scope.Spare.Contains(source))
                Apply(ColumnRef.All(source), term.Remove ? Use.No : Use.Implied);
            return;
        }

        var columns = scope.Find(term.Text);
        if (!term.Remove && ColumnScope.Repeated(columns) is { } repeated)
            mistakes.Add(key, repeated, term.Text);
        else
            Apply(columns, term.Remove ? Use.No : Use.Named);
    }

    private List<ColumnRef> Matching(Term term)
    {
        var found = new[] { (scope.Own, false), (scope.Spare, false), (scope.Own, true), (scope.Spare, true) }
            .Select(where =>
                where.Item1.SelectMany(ColumnRef.All).Where(column => Matches(column, where.Item2)).ToList())
            .FirstOrDefault(columns => columns.Count > 0);
        if (found is null)
            mistakes.Add(
                key, $"'{term.Text}' matches no column; the columns are {Wording.Quoted(scope.Names, 8)}", term.Text);
        return found ?? [];

        bool Matches(ColumnRef column, bool ignoreCase) => term.Matches(column.Name, ignoreCase)
            || (term.Text.StartsWith(column.Source.Name + ".", StringComparison.OrdinalIgnoreCase)
                && term.Matches(column.QualifiedName, ignoreCase));
    }

    private void ApplyExpression(Term term)
    {
        var chosen = OfExpression(term);
        expressions.RemoveAll(earlier => earlier.Name == term.Text);
        if (!term.Remove)
            expressions.Add(chosen);
    }

    // A pattern among the parts makes a term for each column that it finds, other than those of the other parts.
    private void ApplyBuilt(Term term)
    {
        Chosen[][] products = [[]];
        foreach (var part in term.Kind == TermKind.Spline ? [term] : term.Parts)
            products = [.. products.SelectMany(_ => Choices(part), (earlier, one) => earlier.Append(one).ToArray())];
        bool RepeatsByPattern(Chosen[] parts) =>
            parts.Any(part => !part.IsNamed && parts.Count(other => other.Name == part.Name) > 1);
        foreach (var parts in products.Where(parts => !RepeatsByPattern(parts)))
        {
            var name = string.Join(':', parts.Select(part => new TermPart(part.Name, part.SplineColumns).Name));
            expressions.RemoveAll(earlier => earlier.Name == name);
            if (!term.Remove)
                expressions.Add(new(name, null, IsNamed: true) { Parts = parts });
        }
    }

    private Chosen[] Choices(Term part) => part.Kind switch
    {
        TermKind.Spline => [.. Choices(part.Parts[0]).Select(one => one with { SplineColumns = part.SplineColumns })],
        TermKind.Glob => [.. Matching(part).Where(MayBeImplied).Select(column => new Chosen(column.Name, column))],
        TermKind.Name => IsOneColumn(part.Text) && scope.Find(part.Text)[0] is var column
            ? [new(column.Name, column, IsNamed: true)]
            : [],
        _ => [OfExpression(part)],
    };

    private Chosen OfExpression(Term term)
    {
        foreach (var name in term.Value!.Columns)
            IsOneColumn(name);
        return new(term.Text, null, term.Value, term.Kind == TermKind.Factor, IsNamed: true)
        {
            Reference = term.Reference,
        };
    }

    // If it is not, that is a mistake.
    private bool IsOneColumn(string name)
    {
        var mistake = scope.Has(name)
            ? ColumnScope.Repeated(scope.Find(name))
            : $"'{name}' is a source, but a column is needed here";
        if (mistake is not null)
            mistakes.Add(key, mistake, name);
        return mistake is null;
    }

    private bool MayBeImplied(ColumnRef column) =>
        !column.IsId && !column.Table.IsUnnamed(column.Index) && !taken.Contains(column);

    private void Apply(IEnumerable<ColumnRef> columns, Use use)
    {
        foreach (var column in columns)
        {
            if (use == Use.Implied && !MayBeImplied(column))
                continue;
            if (!uses.TryGetValue(column.Source, out var used))
                uses[column.Source] = used = new Use[column.Table.Names.Length];
            used[column.Index] = use == Use.Implied && used[column.Index] == Use.Named ? Use.Named : use;
        }
    }
}
