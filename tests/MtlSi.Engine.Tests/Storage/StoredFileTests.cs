using System.Text.Json;
using System.Text.Json.Serialization;
using CsCheck;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Tests.Storage;

public sealed class StoredFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_kind_of_value_comes_back_equal()
    {
        var value = new Mixed(
            -7, "Zürich 読解\n", DayOfWeek.Friday, 2.5, null, [[1, 2], [], null], [new Point(1, "a"), null])
        {
            Pair = (3, "x"),
            Flags = [true, false],
            Days = [DayOfWeek.Monday],
            Gaps = [1, null],
            List = [1.5f, -2],
            ReadOnly = [4, 5],
            Names = new() { ["b"] = new Point(2, null), ["a"] = null },
            Price = 1.10m,
        };
        var options =
            new JsonSerializerOptions
            {
                IncludeFields = true,
                NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals
            };
        Assert.Equal(JsonSerializer.Serialize(value, options), JsonSerializer.Serialize(RoundTrip(value), options));
    }

    [Fact]
    public void Doubles_keep_every_bit() => Gen.Long.Array[0, 70_000].ForAll(10, bits =>
        Assert.Equal(
            bits,
            RoundTrip(Array.ConvertAll(bits, BitConverter.Int64BitsToDouble)).Select(BitConverter.DoubleToInt64Bits)));

    [Fact]
    public void What_was_shared_stays_shared_and_what_was_only_equal_does_not()
    {
        double[] values = [1, 2];
        var point = new Point(1, "a");
        var back = RoundTrip(
            (Arrays: new[] { values, [1, 2], values }, Points: new[] { point, point with { }, point }));
        Assert.Same(back.Arrays[0], back.Arrays[2]);
        Assert.NotSame(back.Arrays[0], back.Arrays[1]);
        Assert.Same(back.Points[0], back.Points[2]);
        Assert.NotSame(back.Points[0], back.Points[1]);
    }

    [Fact]
    public void A_derived_record_keeps_its_type() =>
        Assert.Equal(new Labelled(1, "a", 0.5), RoundTrip<Point>(new Labelled(1, "a", 0.5)));

    [Fact]
    public void No_altered_byte_and_no_cut_goes_unnoticed()
    {
        var path = scratch["value"];
        StoredFile.Write(path, typeof(Point), new Point(1, "abc"));
        var whole = File.ReadAllBytes(path);
        for (var i = 0; i < whole.Length; i++)
        {
            File.WriteAllBytes(path, whole[..i]);
            Assert.Equal(FileState.Damaged, StoredFile.Check(path, typeof(Point)));
            File.WriteAllBytes(path, [.. whole[..i], (byte)(whole[i] ^ 1), .. whole[(i + 1)..]]);
            Assert.False(StoredFile.TryRead(path, out Point _));
        }
    }

    [Fact]
    public void A_file_is_not_read_under_another_name_or_as_another_type()
    {
        StoredFile.Write(scratch["a"], typeof(long[]), new long[] { 1 });
        File.Copy(scratch["a"], scratch["b"]);
        Assert.Equal(FileState.Intact, StoredFile.Check(scratch["a"], typeof(long[])));
        Assert.Equal(FileState.Damaged, StoredFile.Check(scratch["b"], typeof(long[])));
        Assert.Equal(FileState.Damaged, StoredFile.Check(scratch["a"], typeof(double[])));
    }

    [Theory]
    [InlineData(typeof(Func<int>))]
    [InlineData(typeof(HashSet<string>))]
    [InlineData(typeof(double[,]))]
    [InlineData(typeof(object[]))]
    public void A_type_that_would_not_come_back_whole_is_refused(Type type) =>
        Assert.Throws<NotSupportedException>(() => Shape.Of(type).Fingerprint);

    [Fact]
    public void Hashes_are_those_that_xxhsum_gives() =>
        Assert.Equal("xxh128:99aa06d3014798d86001c324468d497f", Hashes.OfFile(scratch.Write("empty", "")));

    [Fact]
    public void A_long_file_is_hashed_whole_in_parts_on_any_number_of_threads()
    {
        var bytes = new byte[(64 << 20) + 5];
        var before = Hashes.OfContent(bytes);
        bytes[^1] = 1;
        var path = scratch.Write("long", bytes);
        using var alone = Work.Begin(1, default);
        Assert.StartsWith("xxh128-parts:", before);
        Assert.NotEqual(before, Hashes.OfFile(path));
        using var together = Work.Begin(3, default);
        Assert.Equal(Hashes.OfContent(bytes), Hashes.OfFile(path));
    }

    private T RoundTrip<T>(T value)
    {
        StoredFile.Write(scratch["value"], typeof(T), value);
        Assert.True(StoredFile.TryRead(scratch["value"], typeof(T), out var back));
        return (T)back;
    }

    private record Point(int X, string Name);

    private sealed record Labelled(int X, string Name, double Weight) : Point(X, Name);

    private sealed record Mixed(
        long Whole, string Text, DayOfWeek Day, double? Some, double? None, int[][] Jagged, Point[] Points)
    {
        public (int, string) Pair { get; init; }

        public bool[] Flags { get; init; }

        public DayOfWeek[] Days { get; init; }

        public int?[] Gaps { get; init; }

        public List<float> List { get; init; }

        public IReadOnlyList<int> ReadOnly { get; init; }

        public Dictionary<string, Point> Names { get; init; }

        public decimal Price { get; init; }
    }
}
