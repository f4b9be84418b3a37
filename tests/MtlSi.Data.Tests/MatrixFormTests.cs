using System.Text;

namespace MtlSi.Data.Tests;

/// <summary>The same matrices in each form that producers write must give the same edges.</summary>
public sealed class MatrixFormTests : IDisposable
{
    private const int Subjects = 3;
    private const int Size = 6;

    private static readonly int[] All = [.. Enumerable.Range(0, Size)];
    private static readonly Regions Named = new([.. All.Select(region => $"r{region}")], null, "regions.csv");

    private readonly Samples samples = new();

    public void Dispose() => samples.Dispose();

    public static TheoryData<bool, double, bool, bool> Diagonals() =>
        new MatrixTheoryData<bool, double, bool, bool>(
            [true, false], [1, Math.Sqrt(0.5), 0, double.NaN, double.PositiveInfinity], [true, false], [true, false]);

    [Theory]
    [MemberData(nameof(Diagonals))]
    public void A_kept_diagonal_is_left_out(bool byRow, double diagonal, bool hasRegions, bool isOneFileEach)
    {
        var options = new ConnectomeOptions(hasRegions ? Named : null, byRow ? EdgeOrder.ByRow : EdgeOrder.ByColumn);
        AssertEdges(
            OpenVectors(subject => Triangle(subject, byRow, _ => diagonal), options, isOneFileEach), "diagonal-kept");
    }

    [Fact]
    public void A_diagonal_gives_away_a_wrong_order_or_a_row_for_the_background()
    {
        double[] Vector(int subject) => Triangle(subject, byRow: false, _ => 1);
        var withBackground = Named with { Names = ["Background", .. Named.Names] };
        Assert.Contains("to nilearn", Samples.Refusal(() => OpenVectors(Vector, new(null, EdgeOrder.ByRow)).Numbers));
        Assert.Contains(
            "background", Samples.Refusal(() => OpenVectors(Vector, new(withBackground, EdgeOrder.ByColumn)).Numbers));
    }

    [Fact]
    public void Kept_variances_are_named_as_likely_and_the_spec_settles_it()
    {
        double[] Vector(int subject) => Triangle(subject, byRow: false, region => 2 + region);
        var options = new ConnectomeOptions(null, EdgeOrder.ByColumn);
        var unsure = OpenVectors(Vector, options);
        Assert.Equal(21, unsure.Numbers.Columns);
        Assert.Equal("diagonal-unsure", Assert.Single(unsure.Notices).Code);
        Assert.Contains("diagonal: kept", Samples.Refusal(() => OpenVectors(Vector, options with { Regions = Named })));
        AssertEdges(OpenVectors(Vector, options with { HasDiagonal = true }));
        Assert.Equal(21, OpenVectors(subject =>
            Triangle(subject, false, _ => 1), options with { HasDiagonal = false }).Numbers.Columns);
    }

    [Fact]
    public void Sparse_vectors_are_not_taken_to_hold_a_diagonal_of_zeros()
    {
        var table = OpenVectors(subject =>
            [.. Enumerable.Range(0, 21).Select(edge => edge == 3 ? 1.0 + subject : 0)], new(null, EdgeOrder.ByRow));
        Assert.Equal(21, table.Numbers.Columns);
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void A_whole_matrix_on_a_line_needs_no_order(bool hasRegions, bool isOneFileEach) =>
        AssertEdges(
            OpenVectors(subject => Square(subject, (_, _) => true), new(hasRegions ? Named : null), isOneFileEach),
            "whole-matrices");

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, double.NaN)]
    [InlineData(false, double.NaN)]
    public void One_filled_triangle_is_read(bool isUpper, double blank)
    {
        double[] Matrix(int subject) => Square(subject, (a, b) => isUpper ? a <= b : a >= b, blank);
        AssertEdges(OpenStack(Matrix, new()), "one-triangle");
        for (var subject = 0; subject < Subjects; subject++)
            samples.Scratch.Write(
                $"m{subject}.csv",
                "# command_history: tck2connectome a.tck b.mif c.csv\n" + Lines(Matrix(subject), Size));
        AssertEdges(samples.OpenFiles("m{id}.csv").Table, "one-triangle");
    }

    [Fact]
    public void Rows_of_growing_length_are_named_as_a_triangle()
    {
        samples.Scratch.Write("m1.txt", "1\n.1 1\n.2 .3 1\n.4 .5 .6 1\n");
        Assert.Contains("one triangle", Samples.Refusal(() => samples.OpenFiles("m{id}.txt")));
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(7.25)]
    public void Fishers_z_of_one_subjects_z_is_refused(double diagonal) => Assert.Contains(
        "matrix 3: the diagonal is",
        Samples.Refusal(() => OpenStack(subject =>
            Square(subject, (a, b) => a != b || subject < 2, diagonal), new(FisherZ: true)).Numbers));

    [Fact]
    public void Fishers_z_of_covariances_draws_a_warning()
    {
        var table = OpenStack(subject => Square(subject, (a, b) => a != b, 1.4), new(FisherZ: true));
        Assert.Equal(Math.Atanh(Edge(0, 0, 1)), table.Numbers.Cell(0, 0), 1e-12);
        Assert.Equal("not-correlations", Assert.Single(table.Notices).Code);
    }

    [Fact]
    public void Runs_are_averaged_as_z_and_an_empty_region_is_taken_from_the_other_run()
    {
        samples.Scratch.Write("s1_a.csv", Lines(Square(0, (_, _) => true), Size));
        samples.Scratch.Write("s1_b.csv", Lines(Square(1, (a, b) => a != 2 && b != 2), Size));
        var options = new ConnectomeOptions(FisherZ: true) { Runs = RunRule.Average, EmptyRegionsAreMissing = true };
        var edges = samples.OpenFiles("{id}_?.csv", options).Table.Numbers;
        Assert.Equal((Math.Atanh(Edge(0, 0, 1)) + Math.Atanh(Edge(1, 0, 1))) / 2, edges.Cell(0, 0), 1e-12);
        Assert.Equal(Math.Atanh(Edge(0, 0, 2)), edges.Cell(0, 1), 1e-12);
    }

    [Fact]
    public void Joined_runs_give_the_correlations_of_their_standardized_series()
    {
        var random = new Random(1);
        var joined = new List<double>();
        foreach (var times in new[] { 8, 20 })
        {
            double[] series = [.. Enumerable.Range(0, 3 * times).Select(_ => times * (5 + random.NextDouble()))];
            samples.Scratch.Write($"s1_{times}.csv", Lines(series, 3));
            double[] Region(int cell) => [.. series.Where((_, other) => other % 3 == cell % 3)];
            double Centred(double value, int cell) => value - Region(cell).Average();
            joined.AddRange(series.Select((value, cell) =>
                Centred(value, cell) / Math.Sqrt(Region(cell).Average(other => Math.Pow(Centred(other, cell), 2)))));
        }

        samples.Scratch.Write("whole-1.tsv", Lines([.. joined], 3));
        var options = new ConnectomeOptions(FromTimeSeries: true);
        var expected = Samples.Cells(samples.OpenFiles("whole-{id}.tsv", options).Table)[0];
        var actual = Samples.Cells(
            samples.OpenFiles("{id}_*.csv", options with { Runs = RunRule.Concatenate }).Table)[0];
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void An_atlas_table_aligns_cifti_parcels_and_says_where_its_networks_may_be()
    {
        var file = new DataFile(
            samples.Scratch.Write(
                "dseg.tsv",
                "label\tcifti_label\tcommunity_yeo\nw\tA\tvis\nx\tB\tvis\ny\tC\tdmn\nD\tn/a\tdmn\n"), "dseg.tsv");
        var notices = new List<Notice>();
        samples.Scratch.Write("s1.pconn.nii", Samples.Fixture("one.pconn.nii"));
        var table = samples.OpenFiles("{id}.pconn.nii", new(Regions.Read(file, notices))).Table;
        Assert.Equal("w~x", table.Names[0]);
        Assert.Equal(0.112, table.Numbers.Cell(0, 0), 1e-6);
        Assert.Contains("'community_yeo'", Assert.Single(notices).Message);

        var chosen = Regions.Read(file, [], "cifti_label", "community_yeo");
        Assert.Equal(["A", "B", "C", "D"], chosen.Names);
        Assert.Equal(["vis", "vis", "dmn", "dmn"], chosen.Networks);
    }

    [Fact]
    public void Too_many_regions_are_refused_from_the_header()
    {
        const int Edges = 6001 * 6000 / 2;
        var path = samples.Scratch.Write("wide.npy", Samples.Npy($"1, {Edges}", [], "|u1"));
        using (var file = File.OpenWrite(path))
            file.SetLength(file.Length + Edges);
        var options = new SourceOptions("s", samples.Scratch.Folder, new())
        {
            File = "wide.npy",
            Connectome = new(null, EdgeOrder.ByRow)
        };
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("6,000 regions", Samples.Refusal(() => Source.Open(options)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private static double Edge(int subject, int a, int b) =>
        a == b ? 1 : ((100 * subject) + (10 * Math.Min(a, b)) + Math.Max(a, b)) / 1000.0;

    private static double[] Square(int subject, Func<int, int, bool> isFilled, double blank = 0) =>
        [.. All.SelectMany(_ => All, (a, b) => isFilled(a, b) ? Edge(subject, a, b) : blank)];

    private static double[] Triangle(int subject, bool byRow, Func<int, double> diagonal) =>
        [.. All.SelectMany(a => All.Where(b => byRow ? b >= a : b <= a), (a, b) => a == b
            ? diagonal(a) : Edge(subject, a, b))];

    private static string Lines(double[] values, int width)
    {
        static string Cell(double value) => double.IsNaN(value) ? "" : $"{value}";
        return string.Concat(values.Chunk(width).Select(row => string.Join(',', row.Select(Cell)) + "\n"));
    }

    private static void AssertEdges(Table table, params string[] notices)
    {
        var expected = Enumerable.Range(0, Subjects)
            .Select(subject => All.SelectMany(a => All.Where(b => b > a), (a, b) => Edge(subject, a, b)).ToArray());
        Assert.Equal(expected, Samples.Cells(table));
        Assert.Equal(notices, table.Notices.Select(notice => notice.Code));
    }

    private Table OpenStack(Func<int, double[]> matrix, ConnectomeOptions options) =>
        samples.Open(
            "s.npy", Samples.Npy($"{Subjects}, {Size}, {Size}", [.. Enumerable.Range(0, Subjects).SelectMany(matrix)]),
            options).Table;

    private Table OpenVectors(Func<int, double[]> vector, ConnectomeOptions options, bool isOneFileEach = false)
    {
        string[] lines = [.. Enumerable.Range(0, Subjects).Select(subject => string.Join(' ', vector(subject)) + "\n")];
        if (!isOneFileEach)
            return samples.Open("v.txt", Encoding.UTF8.GetBytes(string.Concat(lines)), options).Table;
        for (var subject = 0; subject < Subjects; subject++)
            samples.Scratch.Write($"v{subject}.txt", lines[subject]);
        return samples.OpenFiles("v{id}.txt", options).Table;
    }
}
