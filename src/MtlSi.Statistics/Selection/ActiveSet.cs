using System.Numerics;
using System.Runtime.CompilerServices;
using MtlSi.Numerics;

namespace MtlSi.Statistics;

/// <summary>
/// The nonzero coefficients of a lasso, held at the optimum for their signs: b = inverse(G[E, E] + ridge I) (T - w s)[E].
/// A coefficient that would change sign on the way there leaves the set.
/// </summary>
internal sealed class ActiveSet(Design design, double ridge)
{
    // Below this Schur complement the updated inverse has lost digits, and each solve is refined once.
    private const double RefineBelow = 0.05;
    private const double DependentBelow = 1e-13;

    private readonly GrowingInverse inverse = new();
    private readonly bool[] isActive = new bool[design.Predictors];
    private int[] members = [];
    private double[] signs = [], values = [], goal = [], column = [], solved = [];

    public int Count => inverse.Size;

    public ReadOnlySpan<int> Members => members.AsSpan(0, Count);

    public ReadOnlySpan<double> Values => values.AsSpan(0, Count);

    /// <summary>The distance that b has covered so far in the 1-norm, which bounds how far any gradient has moved.</summary>
    public double Travel { get; private set; }

    /// <summary>The same in the largest-entry norm, since it was last reset.</summary>
    public double Moved { get; set; }

    public double SmallestPivot { get; private set; } = 1;

    /// <summary>A hash of the members and their signs.</summary>
    public ulong Signature { get; private set; }

    /// <summary>What one signed coefficient adds to a hash. Sums of these do not depend on order.</summary>
    public static ulong Mark(int coefficient, double value)
    {
        var bits = (((ulong)coefficient * 2) + (value > 0 ? 2UL : 1UL)) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        return (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    }

    /// <summary>How fast the member at a position shrinks as its own weight grows.</summary>
    public double Sensitivity(int position) => inverse[position, position];

    public bool Contains(int predictor) => isActive[predictor];

    /// <summary>Gives up the memory. The set cannot be used afterwards.</summary>
    public void Release() => inverse.Release();

    public void CopyFrom(ActiveSet other)
    {
        foreach (var predictor in Members)
            isActive[predictor] = false;
        Reserve(other.Count);
        inverse.CopyFrom(other.inverse);
        other.Members.CopyTo(members);
        other.Values.CopyTo(values);
        other.signs.AsSpan(0, Count).CopyTo(signs);
        foreach (var predictor in Members)
            isActive[predictor] = true;
        (Travel, SmallestPivot, Signature) = (other.Travel, other.SmallestPivot, other.Signature);
    }

    /// <summary>(G b)[predictor].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Fitted(int predictor)
    {
        var row = design.GramRow(predictor);
        var active = Members;
        var b = values.AsSpan(0, active.Length);
        double even = 0, odd = 0;
        var e = 0;
        for (; e + 1 < active.Length; e += 2)
        {
            even += row[active[e]] * b[e];
            odd += row[active[e + 1]] * b[e + 1];
        }

        return even + odd + (e < active.Length ? row[active[e]] * b[e] : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Optimize(double[] scores, double[] weights)
    {
        // After a drop the goal is computed afresh: a vanishing coefficient has a huge weight, which costs the update its digits.
        do
        {
            var active = Members;
            Span<double> target = column.AsSpan(0, active.Length), sign = signs.AsSpan(0, active.Length);
            for (var e = 0; e < active.Length; e++)
                target[e] = scores[active[e]] - (weights[active[e]] * sign[e]);
            inverse.Multiply(column, goal);
            if (SmallestPivot < RefineBelow)
                Refine();
        }
        while (MoveToGoal());
    }

    /// <summary>Adds a predictor whose gradient exceeds its weight. False means that the objective has no minimum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Enter(int predictor, double gradient, double weight)
    {
        Reserve(Count + 1);
        double sign = Math.Sign(gradient), value = 0;
        var pivot = Project(predictor);
        while (pivot < DependentBelow)
        {
            // The newcomer is a combination of the members, so it replaces the first that it drives to zero.
            for (var e = 0; e < Count; e++)
                goal[e] = -sign * solved[e];
            var (blocker, step) = FirstToVanish(goal);
            if (blocker < 0)
                return false;
            Advance(goal, step);
            (value, Travel, Moved) = (value + (sign * step), Travel + step, Moved + step);
            Drop(blocker);
            pivot = Project(predictor);
        }

        var entry = (gradient - (weight * sign)) / pivot;
        for (var e = 0; e < Count; e++)
            goal[e] = values[e] - (solved[e] * entry);
        (members[Count], signs[Count], values[Count], goal[Count]) = (predictor, sign, value, value + entry);
        (isActive[predictor], Signature) = (true, Signature + Mark(predictor, sign));
        inverse.Append(solved, pivot);
        SmallestPivot = Math.Min(SmallestPivot, pivot);
        MoveToGoal();
        return true;
    }

    // Leaves inverse(G[E, E] + ridge I) G[E, predictor] in `solved`, and returns the Schur complement.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Project(int predictor)
    {
        var row = design.GramRow(predictor);
        for (var e = 0; e < Count; e++)
            column[e] = row[members[e]];
        inverse.Multiply(column, solved);
        return Count >= design.Freedom && ridge == 0 ? 0 : row[predictor] + ridge - Vectors.Dot(
            column.AsSpan(0, Count), solved.AsSpan(0, Count));
    }

    private void Refine()
    {
        (values, goal) = (goal, values);
        for (var e = 0; e < Count; e++)
            column[e] -= Fitted(members[e]) + (ridge * values[e]);
        (values, goal) = (goal, values);
        inverse.Multiply(column, solved);
        Vectors.AddScaled(goal.AsSpan(0, Count), 1, solved.AsSpan(0, Count));
    }

    // Returns whether any coefficient left.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool MoveToGoal()
    {
        for (var dropped = false; ; dropped = true)
        {
            var count = Count;
            Span<double> to = goal.AsSpan(0, count), from = values.AsSpan(0, count);
            if (KeepsSigns(out var total, out var largest))
            {
                (values, goal, Travel, Moved) = (goal, values, Travel + total, Moved + largest);
                return dropped;
            }

            for (var e = 0; e < count; e++)
                column[e] = to[e] - from[e];
            var (blocker, step) = FirstToVanish(column);
            if (blocker < 0)
                (blocker, step) = (from.IndexOf(0), 0);
            Advance(column, step);
            var share = goal[blocker] / inverse[blocker, blocker];
            for (var e = 0; e < count; e++)
                goal[e] -= inverse[blocker, e] * share;
            Drop(blocker);
        }
    }

    // Whether the goal has the members' signs, and how far away it is in the two norms.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool KeepsSigns(out double total, out double largest)
    {
        Vector<double> totals = default, longest = default, crossed = default;
        Vector<double> count = new(Count), position = Vector<double>.Indices;
        for (var e = 0; e < Count; e += Vector<double>.Count, position += new Vector<double>(Vector<double>.Count))
        {
            var (to, isMember) = (new Vector<double>(goal, e), Vector.LessThan<double>(position, count));
            var distance = Vector.Abs(to - new Vector<double>(values, e)) & isMember;
            totals += distance;
            longest = Vector.MaxNative(longest, distance);
            crossed |= isMember & Vector.LessThanOrEqual<double>(to * new Vector<double>(signs, e), default);
        }

        (total, largest) = (Vector.Sum(totals), 0);
        for (var lane = 0; lane < Vector<double>.Count; lane++)
            largest = double.MaxNative(largest, longest[lane]);
        return crossed.As<double, long>() == Vector<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Position, double Step) FirstToVanish(double[] direction)
    {
        var (first, step) = (-1, double.PositiveInfinity);
        for (var e = 0; e < Count; e++)
        {
            var speed = -direction[e] * signs[e];
            if (speed > 0 && Math.Abs(values[e]) < step * speed)
                (first, step) = (e, Math.Abs(values[e]) / speed);
        }

        return (first, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(double[] direction, double step)
    {
        double total = 0, largest = 0;
        for (var e = 0; e < Count; e++)
        {
            var change = direction[e] * step;
            values[e] += change;
            total += Math.Abs(change);
            largest = double.MaxNative(largest, Math.Abs(change));
        }

        (Travel, Moved) = (Travel + total, Moved + largest);
    }

    private void Drop(int position)
    {
        var last = Count - 1;
        (isActive[members[position]], Signature) = (false, Signature - Mark(members[position], signs[position]));
        inverse.Remove(position, solved);
        (members[position], signs[position], values[position], goal[position]) = (members[last], signs[last], values[last], goal[last]);
    }

    private void Reserve(int size)
    {
        inverse.Reserve(size);
        if (members.Length == inverse.Capacity)
            return;
        Array.Resize(ref members, inverse.Capacity);
        Array.Resize(ref signs, inverse.Capacity);
        Array.Resize(ref values, inverse.Capacity);
        (goal, column, solved) = (new double[inverse.Capacity], new double[inverse.Capacity], new double[inverse.Capacity]);
    }
}
