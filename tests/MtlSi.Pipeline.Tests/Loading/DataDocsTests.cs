using System.Text.RegularExpressions;

namespace MtlSi.Pipeline.Tests.Loading;

/// <summary>The YAML of docs/data.md and docs/imaging.md, on files laid out as each producer lays them out.</summary>
public sealed class DataDocsTests : IDisposable
{
    private const int Subjects = 7;

    private static readonly string[] Regions = ["A", "B", "C", "D"];

    private readonly LoadBench bench = new() { Version = 2 };

    public void Dispose() => bench.Dispose();

    public static TheoryData<string, int> Examples() =>
        [.. new[] { "data.md", "imaging.md" }.SelectMany(page => Blocks(page).Select((_, index) => (page, index)))];

    [Theory]
    [MemberData(nameof(Examples))]
    public void The_example_loads(string page, int index)
    {
        var yaml = Blocks(page)[index];
        var count = yaml.Contains("resultsROI", StringComparison.Ordinal) ? 3 : Subjects;
        WriteFiles(count);

        // Most examples give only their own source; the scores are then the BIDS table.
        var hasScores = Regex.IsMatch(yaml, "^tasks:", RegexOptions.Multiline);
        var data = hasScores ? bench.Load(yaml)
            : bench.Load(yaml + "  people: { file: participants.tsv, id: participant_id }", "tasks: [reading]",
                "predictors: \"- people\"");
        Assert.Equal(count, data.Subjects.Select(row => row.Split('/')[0]).Distinct().Count());
        Assert.DoesNotContain(
            data.Notices, notice => notice.Severity == Severity.Warning && notice.Code != "labels-unmatched");
        Assert.All(bench.Values(data), value => Assert.True(double.IsFinite(value)));
        if (yaml.Contains("connectome", StringComparison.Ordinal))
            Assert.Equal(["A~B", "A~C", "A~D", "B~C", "B~D", "C~D"], data.PredictorNames);
    }

    private static string[] Blocks(string page) =>
        [.. Regex.Matches(File.ReadAllText(Places.InRepository($"docs/{page}")), "```yaml\n(.*?)```",
            RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value)];

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Places.InRepository($"tests/MtlSi.Data.Tests/Fixtures/{name}"));

    private void WriteFiles(int count)
    {
        var random = new Random(1);
        int[] all = [.. Enumerable.Range(1, count)];
        string Numbers(int length, char separator) =>
            string.Join(separator, Enumerable.Range(0, length).Select(_ => random.NextDouble().ToString("F4")));
        void Table(string name, string header, Func<int, string> row) =>
            bench.Scratch.Write(name, string.Join('\n', all.Select(row).Prepend(header)) + "\n");
        string Matrix(bool labelled) => string.Join('\n', Regions.Select((name, a) =>
            (labelled ? name + "\t" : "") + string.Join('\t', Regions.Select((_, b) => a == b ? 1 : (a + b) / 10.0))));

        Table("participants.tsv", "participant_id\tage\tsex\tsite\treading\tmemory",
            i => $"sub-0{i}\t{20 + i}\t{"MF"[i % 2]}\tNYU\t{Numbers(2, '\t')}");
        Table(
            "visits.csv", "id,visit,x1,x2,score",
            i => $"s{i},baseline,{Numbers(3, ',')}\ns{i},followup,{Numbers(3, ',')}");
        bench.Scratch.Write("subjects.txt", string.Concat(all.Select(i => $"sub-0{i}\n")));
        bench.File("dictionary.csv", "name,label age,Age memory,Memory");
        bench.File("regions.csv", "name,network A,n B,n C,m D,m");
        const string Atlases = "xcpd/sourcedata/atlases/tpl-fsLR/tpl-fsLR_atlas-";
        bench.Scratch.Write(Atlases + "4S456Parcels_den-91k_dseg.tsv",
            "index\tname\tnetwork_label\n1\tA\tn\n2\tB\tn\n3\tC\tm\n4\tD\tn/a\n");
        bench.Scratch.Write(Atlases + "Glasser_den-32k_dseg.tsv",
            "index\tlabel\tcommunity_yeo\n1\tA\tn\n2\tB\tn\n3\tC\tm\n4\tD\tm\n");
        bench.Scratch.Write("conn/results/firstlevel/SBC_01/resultsROI_Condition001.mat", Fixture("conn.mat"));
        foreach (var name in new[] { "edges.npy", "vectors.npy" })
            bench.Npy(name, $"{count}, 6", [.. Enumerable.Range(0, 6 * count).Select(_ => random.NextDouble())]);
        bench.Npy(
            "matrices.npy", $"{count}, 4, 4",
            [.. Enumerable.Range(0, 16 * count).Select(i => ((i % 4) + (i / 4 % 4)) / 10.0)]);
        foreach (var side in new[] { "lh", "rh" })
        {
            Table($"{side}_thickness.tsv",
                $"{side}.aparc.thickness\t{side}_cuneus_thickness\t{side}_MeanThickness_thickness\teTIV",
                i => $"sub-0{i}\t{Numbers(2, '\t')}\t{1e6 + i}");
        }

        Table(
            "aseg.tsv", "Measure:volume\tLeft-Amygdala\tRight-Amygdala\tLeft-Hippocampus",
            i => $"sub-0{i}\t{Numbers(3, '\t')}");
        Table("abcd_tbss01.txt",
            "\"subjectkey\"\t\"eventname\"\t\"nihtbx_reading_uncorrected\"\t\"nihtbx_picvocab_uncorrected\"\n\"The subject's GUID\"\t\"The "
            + "event name\"\t\"Reading score\"\t\"Vocabulary score\"",
            i => $"\"NDAR_INVABCD000{i}\"\t\"baseline_year_1_arm_1\"\t\"9{i}\"\t\"8{i}\"\n"
                + $"\"NDAR_INVABCD000{i}\"\t\"2_year_follow_up_y_arm_1\"\t\"9{i}\"\t\"\"");
        Table("nc_y_nihtb.tsv",
            "participant_id\tsession_id\tnc_y_nihtb__readr__uncor_score\tnc_y_nihtb__picvcb__uncor_score",
            i => $"sub-ABCD000{i}\tses-00A\t9{i}\t8{i}\nsub-ABCD000{i}\tses-02A\t9{i}\tn/a");
        Table("ab_p_demo.tsv", "participant_id\tsession_id\tab_p_demo__income__hhold_001",
            i => $"sub-ABCD000{i}\tses-00A\t{i % 3}\nsub-ABCD000{i}\tses-01A\t777");
        Table("ukb.csv", "eid,31-0.0,54-2.0,1160-2.0,20016-2.0,21003-2.0",
            i => $"100000{i},{i % 2},{11025 + (i % 3)},{(i == 1 ? -3 : 5 + (i % 4))},{i},6{i}");
        Table("unrestricted.csv", "Subject,Gender,Age,ReadEng_Unadj,PicVocab_Unadj",
            i => $"10020{i},{"MF"[i % 2]},{(i < 4 ? "26-30" : "36+")},{Numbers(2, ',')}");
        Table("restricted.csv", "Subject,Family_ID", i => $"10020{i},5{i / 2}_8{i / 2}");
        bench.Scratch.Write("HCP_PTN1200/subjectIDs.txt", string.Concat(all.Select(i => $"10020{i}\n")));
        bench.Scratch.Write("HCP_PTN1200/netmats/3T_HCP1200_MSMAll_d100_ts2/netmats2.txt",
            string.Concat(all.Select(_ => Regex.Replace(Matrix(labelled: false), @"\s", " ") + "\n")));
        foreach (var i in all)
        {
            var xcpd = $"xcpd/sub-0{i}/func/sub-0{i}_task-rest_";
            bench.Scratch.Write(xcpd + "space-fsLR_atlas-4S456Parcels_stat-pearsoncorrelation_relmat.tsv",
                "Node\tA\tB\tC\tD\n" + Matrix(labelled: true));
            foreach (var run in new[] { 1, 2 })
            {
                bench.Scratch.Write(xcpd + $"run-0{run}_space-fsLR_atlas-Glasser_stat-mean_timeseries.tsv",
                    "A\tB\tC\tD\n" + string.Join('\n', Enumerable.Range(0, 9).Select(_ => Numbers(4, '\t'))));
            }

            bench.Scratch.Write($"mrtrix/sub-0{i}/connectome.csv",
                $"# command_history: tck2connectome\n3,{i},12,7\n0,5,40,2\n0,0,1,9\n0,0,0,6\n");
            bench.Scratch.Write($"bulk/100000{i}_25750_2_0.txt", Numbers(6, ' ') + " \n");
            var cpac = $"cpac/sub-0{i}/ses-1/func/sub-0{i}_ses-1_task-rest_atlas-AAL_space-MNI152NLin6ASym_reg-36Parameter_desc-";
            bench.Scratch.Write(cpac + "PearsonNilearn_correlations.tsv", Matrix(labelled: false));
            bench.Scratch.Write($"rois_ho/Pitt_000000{i}_rois_ho.1D",
                "#10\t#11\t#12\t#13\n" + string.Join('\n', Enumerable.Range(0, 9).Select(_ => Numbers(4, '\t'))));
            bench.Scratch.Write($"pconns/sub-ABCD000{i}_ses-00A_task-rest_bold.pconn.nii", Fixture("one.pconn.nii"));
        }
    }
}
