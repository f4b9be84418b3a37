using System.Buffers.Binary;
using System.Text;

namespace MtlSi.Data;

/// <summary>A column as Arrow describes it in a Parquet file, which has no types for categories or durations.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="IsDictionary">Whether it is categorical.</param>
/// <param name="DurationTicks">For a duration, how many of its units make a second.</param>
/// <param name="Zone">The time zone of a timestamp.</param>
/// <param name="IntegerBits">The width of a whole number.</param>
/// <param name="Metadata">Names the extension type, if it is one.</param>
internal sealed record ArrowField(
    string Name, bool IsDictionary, long? DurationTicks, string? Zone, int? IntegerBits,
    Dictionary<string, string> Metadata)
{
    private const byte IntType = 2;
    private const byte TimestampType = 10;
    private const byte DurationType = 18;
    private const byte Milliseconds = 1;

    /// <summary>Whether its categories run from the lowest up.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>Reads a message that holds a schema. The slots are those of Message.fbs and Schema.fbs.</summary>
    public static ArrowField[] ReadSchema(byte[] message)
    {
        // The length comes first, since Arrow 0.15 behind a mark.
        var start = BinaryPrimitives.ReadInt32LittleEndian(message) == -1 ? 8 : 4;
        var schema = FlatTable.At(message, start).Table(2) ?? throw new InvalidDataException("Arrow's schema is empty");
        return [.. schema.Tables(1).Select(Read)];
    }

    private static ArrowField Read(FlatTable field)
    {
        var (kind, type) = (field.Byte(2), field.Table(3));
        return new ArrowField(
            Name: field.Text(0) ?? "",
            IsDictionary: field.Table(4) is not null,
            DurationTicks: kind == DurationType ? (long)Math.Pow(1000, type?.Byte(0) ?? Milliseconds) : null,
            Zone: kind == TimestampType ? type?.Text(1) : null,
            IntegerBits: kind == IntType ? type?.Byte(0) : null,
            Metadata: field.Tables(6).DistinctBy(pair => pair.Text(0))
                .ToDictionary(pair => pair.Text(0) ?? "", pair => pair.Text(1) ?? ""))
        {
            IsOrdered = field.Table(4)?.Byte(2) == 1,
        };
    }

    /// <summary>A table of FlatBuffers, whose slots are null where they are left out.</summary>
    private sealed class FlatTable(byte[] bytes, int start)
    {
        public static FlatTable At(byte[] bytes, int pointer) => new(bytes, Follow(bytes, pointer));

        /// <summary>The lowest byte of a number.</summary>
        public byte? Byte(int slot) => Find(slot) is { } at ? bytes[at] : null;

        public FlatTable? Table(int slot) => Find(slot) is { } at ? At(bytes, at) : null;

        public string? Text(int slot) =>
            Items(slot) is var (first, count) ? Encoding.UTF8.GetString(bytes, first, count) : null;

        public IEnumerable<FlatTable> Tables(int slot) => Items(slot) is var (first, count)
            ? Enumerable.Range(0, count).Select(item => At(bytes, first + (4 * item)))
            : [];

        private static int Follow(byte[] bytes, int pointer) => pointer + Int32(bytes, pointer);

        private static int Int32(byte[] bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(at));

        private (int First, int Count)? Items(int slot)
        {
            if (Find(slot) is not { } pointer)
                return null;
            var vector = Follow(bytes, pointer);
            var count = Int32(bytes, vector);
            return count <= bytes.Length
                ? (vector + 4, count)
                : throw new InvalidDataException("Arrow's schema is short");
        }

        private int? Find(int slot)
        {
            var offsets = bytes.AsSpan(start - Int32(bytes, start));
            var entry = 4 + (2 * slot);
            if (entry >= BinaryPrimitives.ReadUInt16LittleEndian(offsets))
                return null;
            var offset = BinaryPrimitives.ReadUInt16LittleEndian(offsets[entry..]);
            return offset > 0 ? start + offset : null;
        }
    }
}
