using System.Globalization;
using System.Numerics;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace MtlSi.Data;

/// <summary>
/// A flat Parquet table. Its text cells are read as a CSV file's are, so that "5" is a number and "n/a" is missing.
/// </summary>
internal sealed class ParquetTable : Table
{
    private readonly FileContent content;
    private readonly CellReader cells;
    private readonly Lazy<(ArrayView Numbers, string?[]?[] Texts, int[] TextCells)> body;

    public ParquetTable(FileContent content, ReadOptions options) : base(content.File)
    {
        (this.content, cells) = (content, new CellReader('.', false, options.Missing));
        if (!content.Bytes.Span(Math.Max(0, content.Bytes.Length - 4)).SequenceEqual("PAR1"u8))
            throw File.Damaged("the end of the Parquet file is missing");
        (Names, Rows) = With(reader =>
        {
            var groups = reader.Metadata!.RowGroups;
            var (fields, rows) = (Flat(reader), groups.Sum(group => group.NumRows));
            Limits.CheckShape(File, rows, fields.Length);
            Limits.CheckUnpacked(File, content.Bytes.Length,
                Math.Max(groups.Sum(group => (double)group.TotalByteSize), (double)rows * fields.Length));
            if (reader.Schema.Fields.Except(fields).Select(field => field.Name).ToArray() is [_, ..] nested)
            {
                Notices.Add(
                    Notice.Warning(
                        "nested-columns",
                        $"{File.Name}: columns of lists or records are not read: {Wording.Quoted(nested)}."));
            }

            return (Array.ConvertAll(fields, field => field.Name.Trim()),
                rows > 0 && fields.Length > 0 ? (int)rows : throw File.Error("the table is empty; export it again"));
        });
        body = new(() => With(ReadBody));
    }

    public override string[] Names { get; }

    public override int Rows { get; }

    public override ArrayView Numbers => body.Value.Numbers;

    public override bool IsUnnamed(int column) =>
        Names[column] == "" || Names[column].StartsWith("__index_level_", StringComparison.Ordinal)
        || Names[column].StartsWith("Unnamed: ", StringComparison.Ordinal);

    public override int TextCells(int column) => body.Value.TextCells[column];

    public override string?[] Texts(int column) => body.Value.Texts[column] ?? base.Texts(column);

    private static DataField[] Flat(ParquetReader reader) =>
        [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];

    /// <summary>What a column uses, if anything, that Parquet.Net reads for some types or writers only.</summary>
    private static string? PartlyRead(ParquetRowGroupReader group, DataField field)
    {
        var column = group.GetMetadata(field)?.MetaData;
        if (column?.Codec is Parquet.Meta.CompressionCodec.LZ4 or Parquet.Meta.CompressionCodec.LZO)
            return $"compression {column.Codec}";
        return column?.Encodings.Select(encoding => $"encoding {encoding}")
            .FirstOrDefault(name => name.Contains("DELTA") || name.Contains("BYTE_STREAM_SPLIT"));
    }

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private static T?[] Read<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            Wait(group.ReadAsync<T>(field, optional.AsMemory()));
            return optional;
        }

        var required = new T[group.RowCount];
        Wait(group.ReadAsync<T>(field, required.AsMemory()));
        return Array.ConvertAll(required, value => (T?)value);
    }

    private static bool ReadNumbers<T>(ParquetRowGroupReader group, DataField field, Span<double> values)
        where T : struct, INumber<T>
    {
        if (field.ClrType != typeof(T))
            return false;
        var stored = Read<T>(group, field);
        for (var row = 0; row < stored.Length; row++)
            values[row] = stored[row] is { } value ? double.CreateTruncating(value) : double.NaN;
        return true;
    }

    // Whole numbers of 64 bits come this way too, since as ids they need every digit.
    private string?[] ReadTexts(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            var strings = new string?[group.RowCount];
            Wait(group.ReadAsync(field, strings.AsMemory()));
            return strings;
        }

        if (field.ClrType == typeof(bool))
        {
            var truths = ParquetBooleans.TryRead(content.Bytes, group.GetMetadata(field)!.MetaData!, field.IsNullable);
            return Array.ConvertAll(truths ?? Read<bool>(group, field), truth => truth?.ToString().ToUpperInvariant());
        }

        return Of<long>() ?? Of<ulong>() ?? Of<decimal>() ?? Of<Guid>() ?? Of<TimeSpan>() ?? Of<TimeOnly>()
            ?? Of<DateOnly>("yyyy-MM-dd")
            ?? Of<DateTime>("yyyy-MM-dd HH:mm:ss")?.Select(time => time?.Replace(" 00:00:00", "")).ToArray()
            ?? [.. Enumerable.Repeat("(binary)", (int)group.RowCount)];

        string?[]? Of<T>(string? format = null)
            where T : struct, IFormattable
        {
            if (field.ClrType != typeof(T))
                return null;
            var values = Read<T>(group, field);
            return Array.ConvertAll(values, value => value?.ToString(format, CultureInfo.InvariantCulture));
        }
    }

    private T With<T>(Func<ParquetReader, T> read) => File.ReadWith("Parquet", () =>
    {
        var reader = ParquetReader.CreateAsync(
            content.Bytes.AsStream(), new ParquetOptions { TreatByteArrayAsString = true }).GetAwaiter()
            .GetResult();
        try
        {
            return read(reader);
        }
        finally
        {
            Wait(reader.DisposeAsync());
        }
    });

    private (ArrayView, string?[]?[], int[]) ReadBody(ParquetReader reader)
    {
        var fields = Flat(reader);
        var values = Limits.NewCells(File, Rows, Names.Length);
        var texts = new string?[]?[fields.Length];
        var textCells = new int[fields.Length];
        for (int index = 0, top = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            foreach (var (column, field) in fields.Index())
            {
                Work.ThrowIfCancelled();
                var numbers = values.AsSpan((column * Rows) + top, (int)group.RowCount);
                foreach (var (row, text) in ReadColumn(group, field, numbers).Index())
                {
                    var kind = cells.Read(Encoding.UTF8.GetBytes(text?.Trim() ?? ""), out numbers[row]);
                    (texts[column] ??= new string?[Rows])[top + row] = kind == CellKind.Missing ? null : text!.Trim();
                    textCells[column] += kind == CellKind.Text ? 1 : 0;
                }
            }

            top += (int)group.RowCount;
        }

        var array = NumericArray.Of(values, values.Length);
        return (new ArrayView(array, ArrayView.Steps(Rows, 1), ArrayView.Steps(Names.Length, Rows)), texts, textCells);
    }

    /// <summary>Fills <paramref name="numbers"/> and returns nothing, or else returns the cells as text.</summary>
    private string?[] ReadColumn(ParquetRowGroupReader group, DataField field, Span<double> numbers)
    {
        try
        {
            var isNumeric = ReadNumbers<double>(group, field, numbers) || ReadNumbers<float>(group, field, numbers)
                || ReadNumbers<int>(group, field, numbers) || ReadNumbers<uint>(group, field, numbers)
                || ReadNumbers<short>(group, field, numbers) || ReadNumbers<ushort>(group, field, numbers)
                || ReadNumbers<sbyte>(group, field, numbers) || ReadNumbers<byte>(group, field, numbers);
            if (!isNumeric)
                return ReadTexts(group, field);
            foreach (var code in cells.Codes)
                numbers.Replace(field.ClrType == typeof(float) ? (float)code : code, double.NaN);
            return [];
        }
        catch (Exception error)
            when (error is not OperationCanceledException && PartlyRead(group, field) is { } feature)
        {
            throw new NotSupportedException($"the column '{field.Name}' has the {feature}", error);
        }
    }
}
