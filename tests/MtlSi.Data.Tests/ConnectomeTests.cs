using static MtlSi.Data.Tests.Samples;

namespace MtlSi.Data.Tests;

public sealed class ConnectomeTests : IDisposable
{
    private const string Bare = "1 .112 .113 .114\n.112 1 .123 .124\n.113 .123 1 .134\n.114 .124 .134 1\n";

    private static readonly double[] FirstSubject = [.112, .113, .114, .123, .124, .134];
    private static readonly ConnectomeOptions Four = new(FourRegions);

    private readonly Samples samples = new();

    public void Dispose() => samples.Dispose();

    [Theory]
    [InlineData("stack.npy", null)]
    [InlineData("stack-last-f4-big.npy", null)]
    [InlineData("stack-v6.mat", null)]
    [InlineData("stack-v73.mat", null)]
    [InlineData("conn.mat", null)]
    [InlineData("triu.npy", "ByRow")]
    [InlineData("tril-fortran.npy", "ByColumn")]
    public void Every_form_gives_the_edges_in_one_order(string name, string? order)
    {
        var options = Four with { Order = order is null ? null : Enum.Parse<EdgeOrder>(order), FisherZ = true };
        var table = samples.Open(name, connectome: options).Table;
        Assert.Equal(["A~B", "A~C", "A~D", "B~C", "B~D", "C~D"], table.Names);
        Assert.Equal(3, table.Rows);
        foreach (var (subject, row) in Cells(table).Index())
            Near(FirstSubject.Select(edge => Math.Atanh(edge + (subject / 10.0))), row);
    }

    [Theory]
    [InlineData(Bare)]
    [InlineData("# made by hand\n" + Bare)]
    [InlineData("A B C D\n" + Bare)]
    [InlineData("0 1 2 3\n" + Bare)]
    [InlineData("inf,.112,.113,.114,\n.112,inf,.123,.124,\n.113,.123,inf,.134,\n.114,.124,.134,inf,\n")]
    [InlineData(";0,112;0,113;0,114\r\n0,112;;0,123;0,124\r\n0,113;0,123;;0,134\r\n0,114;0,124;0,134;\r\n")]
    [InlineData("Node\tD\tb\tC\tA\nD\tn/a\t.124\t.134\t.114\nb\t.124\t1\t.123\t.112\nC\t.134\t.123\t1\t.113\nA\t.114\t.112\t.113\t1\n")]
    [InlineData(
        "\"B\" \"A\" \"C\" \"D\"\n\"A\" .112 1 .113 .114\n\"B\" 1 .112 .123 .124\n\"C\" .123 .113 1 .134\n\"D\" .124 .114 .134 1\n")]
    [InlineData("B,1,.112,.123,.124\nA,.112,1,.113,.114\nC,.123,.113,1,.134\nD,.124,.114,.134,1\n")]
    [InlineData(",0,1,2,3\n0,1,.112,.113,.114\n1,.112,1,.123,.124\n2,.113,.123,1,.134\n3,.114,.124,.134,1\n")]
    public void Text_matrices_are_aligned_by_their_labels(string text)
    {
        samples.Scratch.Write("s1.txt", text);
        Assert.Equal([FirstSubject], Cells(samples.OpenFiles("{id}.txt", Four).Table));
    }

    [Fact]
    public void Cifti_parcels_are_aligned_by_name()
    {
        samples.Scratch.Write("s1.pconn.nii", Fixture("one.pconn.nii"));
        Near(FirstSubject, Cells(samples.OpenFiles("{id}.pconn.nii", Four).Table)[0]);
        Assert.Equal("C~A", samples.OpenFiles("{id}.pconn.nii").Table.Names[0]);
    }

    [Fact]
    public void Cifti_time_series_give_correlations_aligned_by_name()
    {
        samples.Scratch.Write("s1.ptseries.nii", Fixture("one.ptseries.nii"));
        Near([1, double.NaN, -0.7, double.NaN, -0.7, double.NaN],
            Cells(samples.OpenFiles("{id}.ptseries.nii", Four with { FromTimeSeries = true }).Table)[0]);
    }

    [Fact]
    public void Labels_that_are_not_the_regions_are_reported_and_still_align_the_subjects()
    {
        samples.Scratch.Write("s1.txt", "w x y z\n" + Bare);
        samples.Scratch.Write(
            "s2.txt", "x w y z\n1 .112 .123 .124\n.112 1 .113 .114\n.123 .113 1 .134\n.124 .114 .134 1\n");
        var table = samples.OpenFiles("{id}.txt", Four).Table;
        Assert.Equal([FirstSubject, FirstSubject], Cells(table));
        Assert.Equal("labels-unmatched", Assert.Single(table.Notices).Code);
    }

    [Theory]
    [InlineData("#A\t#B\t#C\t#D\n1\t2\t7\t4\n2\t4\t7\t1\n3\t6\t7\t3\n4\t8\t7\t2\n5\t10\t7\t0\n")]
    [InlineData("D,C,B,A\n4,7,2,1\nn/a,n/a,n/a,n/a\n1,7,4,2\n3,7,6,3\n2,7,8,4\n0,7,10,5\n")]
    [InlineData("1 2 3 4 5\n2 4 6 8 10\n7 7 7 7 7\n4 1 3 2 0\n")]
    [InlineData("0,1,2,3\n1.0,2.0,7.0,4.0\n2.0,4.0,7.0,1.0\n3.0,6.0,7.0,3.0\n4.0,8.0,7.0,2.0\n5.0,10.0,7.0,0.0\n")]
    public void Time_series_give_Pearson_correlations_and_a_flat_region_gives_none(string text)
    {
        samples.Scratch.Write("s1.1D", text);
        Near([1, double.NaN, -0.7, double.NaN, -0.7, double.NaN],
            Cells(samples.OpenFiles("{id}.1D", Four with { FromTimeSeries = true }).Table)[0]);
    }

    [Fact]
    public void Counts_with_a_blank_diagonal_are_no_header_and_a_matrix_is_no_time_series()
    {
        samples.Scratch.Write("s1.csv", "nan,5,9\n5,nan,2\n9,2,nan\n");
        Assert.Equal([[5, 9, 2]], Cells(samples.OpenFiles("{id}.csv").Table));
        Assert.Contains("not time series", Refusal(() => samples.OpenFiles("{id}.csv", new(FromTimeSeries: true))));
    }

    [Fact]
    public void Time_series_may_come_in_one_array()
    {
        var array = Npy("2, 3, 2", [1, 2, 2, 4, 3, 6, 1, 3, 2, 1, 3, 2]);
        var table =
            samples.Open("x.npy", array, new(FromTimeSeries: true), new() { SubjectAxis = SubjectAxis.First }).Table;
        Near([1, -0.5], table.Numbers.Column(0));
    }

    [Theory]
    [InlineData("1 .1 .2 .3\n.1 1 .4 .5\n.2 .4 1 .6\n", "s2.txt: the matrix is 3 x 4, not square")]
    [InlineData("1 .1 .2 .3\n0 1 .4 .5\n0 0 1 .6\n0 0 .6 1\n",
        "s2.txt: the matrix is not symmetric: the two cells of 'A' and 'B' are 0.1 and 0")]
    [InlineData("1 .1 .2\n.1 1 .4\n.2 .4 1\n", "s2.txt: the matrix has 3 regions, but regions.csv has 4")]
    [InlineData("A B C E\n" + Bare, "s2.txt: no label is 'D'")]
    [InlineData("1 .1 .2 .3\n.1 1 x .5\n.2 .4 1 .6\n.3 .5 .6 1\n", "s2.txt:2: 'x' in column 3 is not a number")]
    [InlineData("1 .1 .2 .3\n.1 1 .4 .5\n.2 .4 1 .6\n.3 .5\n", "s2.txt:4: this row has 2 cells")]
    public void A_faulty_matrix_is_named_unless_its_subject_is_not_wanted(string text, string message)
    {
        samples.Scratch.Write("s1.txt", Bare);
        samples.Scratch.Write("s2.txt", text);
        Assert.Contains(message, Refusal(() => samples.OpenFiles("{id}.txt", Four).Table.Numbers));
        var table = samples.OpenFiles("{id}.txt", Four).Table;
        table.Want([0]);
        Assert.Equal(.112, table.Numbers.Cell(0, 0));
    }

    [Fact]
    public void Edge_vectors_need_an_order_and_the_right_length()
    {
        Assert.Contains(
            "triu.npy: edge vectors need connectome.order", Refusal(() => samples.Open("triu.npy", connectome: Four)));
        Assert.Contains("have 10 values, but the 4 regions of regions.csv have 6 edges; they seem to hold the diagonal",
            Refusal(() => samples.Open("x.npy", Npy("2, 10", new double[20]), Four with { Order = EdgeOrder.ByRow })));
    }

    [Fact]
    public void A_stack_must_be_square_symmetric_and_no_cube()
    {
        var cube = Npy("2, 2, 2", [1, .5, .5, 1, 1, .25, .25, 1]);
        Assert.Contains("subject_axis", Refusal(() => samples.Open("x.npy", cube, new())));
        Assert.Equal(
            [[.5], [.25]], Cells(samples.Open("x.npy", cube, new(), new() { SubjectAxis = SubjectAxis.First }).Table));
        Assert.Contains("x.npy, matrix 1: the matrix is not symmetric",
            Refusal(() => samples.Open("x.npy", cube, new(), new() { SubjectAxis = SubjectAxis.Last }).Table.Numbers));
        Assert.Contains("not square", Refusal(() => samples.Open("x.npy", Npy("2, 3, 4", new double[24]), new())));
    }

    [Fact]
    public void The_scan_finds_every_gap_and_the_first_value_with_no_z()
    {
        const int Rows = 37, Columns = 4100;
        var values = new double[Rows * Columns];
        (values[5], values[(20 * Columns) + 5], values[^1]) = (double.NaN, double.NaN, double.NaN);
        (values[(30 * Columns) + 3], values[(17 * Columns) + 2049]) = (-999, 1);
        var view = ArrayView.Of(values, Rows, Columns);
        var scan = ValueScan.Of(view);
        Assert.Equal(
            (2, 1, 1, 3),
            (scan.MissingInColumn[5], scan.MissingInColumn[^1], scan.MissingInRow[20], scan.MissingInRow.Sum()));
        Assert.Equal((null, 3), (scan.FirstInvalid, Array.IndexOf(scan.HoldsCode, true)));
        Assert.Equal((17, 2049), ValueScan.Of(view.WithFisherZ(true)).FirstInvalid);
    }

    private static void Near(IEnumerable<double> expected, double[] found) =>
        Assert.Equal(expected, found, (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-7);
}
