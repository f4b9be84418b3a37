using System.Runtime.CompilerServices;

namespace MtlSi.Statistics;

/// <summary>The weights that the tasks share in one round, and the survivors: the predictors that some task still holds.</summary>
internal sealed class RoundWeights(int predictors, Reweighting rule)
{
    private readonly double[] sums = new double[predictors];
    private readonly int[] survivors = new int[predictors];
    private int count;

    public double[] Values { get; } = new double[predictors];

    public ReadOnlySpan<int> Survivors => survivors.AsSpan(0, count);

    /// <summary>Lists the survivors afresh. <see cref="Update"/> must follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restart(WeightedLasso[] lassos)
    {
        Array.Fill(Values, rule.MaxWeight);
        count = 0;
        foreach (var lasso in lassos)
        {
            foreach (var predictor in lasso.Active.Members)
            {
                if (Values[predictor] != 0)
                    (survivors[count++], Values[predictor]) = (predictor, 0);
            }
        }
    }

    /// <summary>Sets the weights from solutions that hold none but survivors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(WeightedLasso[] lassos)
    {
        var (gamma, listed, weights, weighting, kept) = (sums, survivors, Values, rule, 0);
        foreach (var lasso in lassos)
        {
            var members = lasso.Active.Members;
            var values = lasso.Active.Values[..members.Length];
            for (var e = 0; e < members.Length; e++)
                gamma[members[e]] += Math.Abs(values[e]);
        }

        foreach (var predictor in Survivors)
        {
            var sum = gamma[predictor];
            (weights[predictor], gamma[predictor], listed[kept]) = (weighting.Weight(sum), 0, predictor);
            kept += sum > 0 ? 1 : 0;
        }

        count = kept;
    }

    // The rounds contract at a rate q, taken as the worse of the last steps' ratio and each predictor's own. A fixed point lies within
    // step / (1 - q) if the step is small beside (1 - q)^2 (Kantorovich), and the supports there are today's if nothing is that close
    // to entering or leaving. Near any change of outcome one of the two fails, and the rounds go on to the full tolerance.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreSettled(WeightedLasso[] lassos, double[][] scores, double step, double rate)
    {
        const double Safety = 20, LargestStep = 1e-3;
        if (!(step < LargestStep && rate < 1 && Safety * step < (1 - rate) * (1 - rate)))
            return false;
        foreach (var lasso in lassos)
        {
            for (var e = 0; e < lasso.Active.Count; e++)
                sums[lasso.Active.Members[e]] += lasso.Active.Sensitivity(e);
        }

        var twiceSquare = 2 * rule.Penalty * rule.Penalty;
        foreach (var j in Survivors)
            (rate, sums[j]) = (double.MaxNative(rate, sums[j] * Values[j] * Values[j] * Values[j] / twiceSquare), 0);
        if (!(rate < 1 && Safety * step < (1 - rate) * (1 - rate)))
            return false;
        for (var k = 0; k < lassos.Length; k++)
        {
            if (!lassos[k].HasMargin(scores[k], Values, Survivors, 3 * step / (1 - rate)))
                return false;
        }

        return true;
    }
}
