using MtlSi.Reporting.Drawing;

namespace MtlSi.Reporting.Model;

/// <summary>A report before it has a form: what the templates lay out.</summary>
internal sealed record Report
{
    /// <summary>analysis, study or calibration.</summary>
    public required string Kind { get; init; }

    public required string Title { get; init; }

    public required string Subtitle { get; init; }

    public required string[] Findings { get; init; }

    /// <summary>The few sentences that open the report, if the findings are too many for that.</summary>
    public string[]? Brief { get; init; }

    /// <summary>The table that stands before those.</summary>
    public Table? Overview { get; init; }

    public required Notice[] Notices { get; init; }

    /// <summary>Whether a warning voids the findings.</summary>
    public bool IsInDoubt { get; init; }

    public required Section[] Sections { get; init; }

    /// <summary>What belongs to no section but has its files and its name, for a paper to use.</summary>
    public Block[] Extras { get; init; } = [];

    public required MethodsText Methods { get; init; }

    /// <summary>What follows the Methods: how the run can be repeated.</summary>
    public required Section Record { get; init; }

    public required Results.Provenance Provenance { get; init; }

    public IEnumerable<Block> Blocks() =>
        Sections.Append(Record).SelectMany(section => section.Blocks).Concat(Extras).Prepend(Overview).OfType<Block>();
}

internal sealed record Section(string Name, string Title, string Text, Block[] Blocks)
{
    /// <summary>A section of the blocks that this run has.</summary>
    public static Section Of(string name, string title, string text, params Block?[] blocks) =>
        new(name, title, text, [.. blocks.OfType<Block>()]);
}

/// <summary>
/// A figure or a table. Its name is its file's and its key in a template, and its title leads its caption.
/// </summary>
internal abstract record Block(string Name, string Title, string Caption);

/// <summary>Panels that wrap to the width at hand, under keys that explain their marks.</summary>
internal sealed record Figure(string Name, string Title, string Caption, Canvas[] Panels, params Canvas[] Keys)
    : Block(Name, Title, Caption)
{
    /// <summary>How much larger than drawn a wide screen shows the panels.</summary>
    public double Zoom { get; init; } = 1;

    public Canvas[] Pages(double height = Sheet.PageHeight) => Sheet.Pages(Keys, Panels, height, Title);
}

internal sealed record Table(string Name, string Title, string Caption, Column[] Columns, Row[] Rows)
    : Block(Name, Title, Caption)
{
    /// <summary>Whether a reader can sort and filter it.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Set where the table is too long to print: the result file that has its numbers.</summary>
    public string? Elsewhere { get; init; }

    public Table InPrintUpTo(int rows, string file) => this with { Elsewhere = Rows.Length > rows ? file : null };

    public Table WithoutFirstColumn() =>
        this with { Columns = Columns[1..], Rows = Array.ConvertAll(Rows, row => row with { Cells = row.Cells[1..] }) };
}

internal enum ColumnKind
{
    Text,
    Number,

    /// <summary>Text with few values, which an interactive table offers as a menu.</summary>
    Choice,

    /// <summary>A hash or an expression, set in a fixed-width font.</summary>
    Code,
}

internal sealed record Column(string Title, ColumnKind Kind = ColumnKind.Number);

/// <summary>A row; one that <paramref name="IsMarked"/> stands out, as a significant coefficient does.</summary>
internal sealed record Row(Cell[] Cells, bool IsMarked = false);

/// <summary>What a cell shows, and the unrounded number that it sorts by.</summary>
internal sealed record Cell(string Text, double Value = double.NaN)
{
    public static Cell Count(long count) => new(Numbers.Count(count), count);

    public static Cell Fixed(double value, int decimals) => new(Numbers.Fixed(value, decimals), value);

    public static Cell Short(double value) => new(Numbers.Short(value), value);

    public static Cell PValue(double value) => new(Numbers.PValue(value), value);
}
