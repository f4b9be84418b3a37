using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using MtlSi.Numerics.Sampling;

namespace MtlSi.Numerics;

/// <summary>
/// The stream of random numbers that belongs to a seed and some names. It is the same on every machine and must stay so
/// in every release. The Philox key is the XXH3-128 hash of the seed and of each name's length and UTF-8 bytes; the
/// counter starts at 0. Not thread-safe.
/// </summary>
internal sealed class KeyedRandom(long seed, params string[] names)
{
    private const int MostWords = 128;

    // Any multiple of a half, up to this in size, is an exact double.
    private const double TwoTo52 = 1L << 52;

    private readonly UInt128 key = Key(seed, names);
    private ulong[] words = [];
    private ulong counter;
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        if (used == words.Length)
            Refill();
        return words[used++];
    }

    /// <summary>Uniform on (0, 1), without the ends.</summary>
    public double NextUniform() => ((long)(NextBits() >> (64 - 52)) + 0.5) / TwoTo52;

    /// <summary>Uniform on 0 to <paramref name="below"/> - 1, by Lemire's method, which has no bias.</summary>
    public int NextInt(int below)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(below);
        while (true)
        {
            var value = Math.BigMul(NextBits(), (ulong)below, out var fraction);
            if (fraction >= (ulong)below || fraction >= (0 - (ulong)below) % (ulong)below)
                return (int)value;
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = NextInt(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    public double NextNormal()
    {
        var value = 0.0;
        FillNormal(new Span<double>(ref value));
        return value;
    }

    /// <summary>Gives the values that calls of <see cref="NextNormal"/> would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> values)
    {
        var widths = Ziggurat.Widths;
        for (var i = 0; i < values.Length;)
        {
            // The low bits pick a layer, and the top 53 a point across it.
            var bits = NextBits();
            var layer = (int)(bits % Ziggurat.Layers);
            var signedUniform = (((long)bits >> (64 - 53)) + 0.5) / TwoTo52;
            var x = signedUniform * widths[layer];
            if (Math.Abs(x) < widths[layer + 1])
                values[i++] = x;
            else if (layer == 0)
                values[i++] = Math.CopySign(NextTail(), x);
            else if (IsUnderCurve(layer, x))
                values[i++] = x;
        }
    }

    private static UInt128 Key(long seed, string[] names)
    {
        var length = sizeof(long);
        foreach (var name in names)
            length += sizeof(int) + Encoding.UTF8.GetByteCount(name);
        var bytes = new byte[length];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, seed);
        var rest = bytes.AsSpan(sizeof(long));
        foreach (var name in names)
        {
            var written = Encoding.UTF8.GetBytes(name, rest[sizeof(int)..]);
            BinaryPrimitives.WriteInt32LittleEndian(rest, written);
            rest = rest[(sizeof(int) + written)..];
        }

        return XxHash128.HashToUInt128(bytes);
    }

    private bool IsUnderCurve(int layer, double x)
    {
        var low = Ziggurat.Heights[layer];
        var high = Ziggurat.Heights[layer + 1];
        var height = low + (NextUniform() * (high - low));
        return -2 * PortableMath.Log(height) > x * x;
    }

    private double NextTail()
    {
        while (true)
        {
            var excess = -PortableMath.Log(NextUniform()) / Ziggurat.TailStart;
            if (-2 * PortableMath.Log(NextUniform()) > excess * excess)
                return Ziggurat.TailStart + excess;
        }
    }

    // The buffer starts at one counter and grows, since many streams give a single draw.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Refill()
    {
        if (words.Length < MostWords)
            words = new ulong[Math.Max(Philox.WordsPerCounter, 2 * words.Length)];
        Array.Clear(words);
        for (var i = 0; i < words.Length; i += Philox.WordsPerCounter)
            words[i] = counter++;
        Philox.Encrypt((ulong)key, (ulong)(key >> 64), words);
        used = 0;
    }
}
