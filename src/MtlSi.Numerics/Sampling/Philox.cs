using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MtlSi.Numerics.Sampling;

/// <summary>The counter-based generator Philox4x64-10 of Salmon, Moraes, Dror and Shaw (2011).</summary>
internal static class Philox
{
    public const int WordsPerCounter = 4;

    private const int Rounds = 10;
    private const ulong Multiplier0 = 0xD2E7470EE14C6C93;
    private const ulong Multiplier1 = 0xCA5A826395121157;
    private const ulong KeyStep0 = 0x9E3779B97F4A7C15;
    private const ulong KeyStep1 = 0xBB67AE8584CAA73B;

    /// <summary>Replaces each counter, four words long, by its four random words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Encrypt(ulong key0, ulong key1, Span<ulong> words)
    {
        for (; words.Length >= WordsPerCounter; words = words[WordsPerCounter..])
        {
            var x0 = words[0];
            var x1 = words[1];
            var x2 = words[2];
            var x3 = words[3];
            var k0 = key0;
            var k1 = key1;
            for (var round = 0; round < Rounds; round++)
            {
                var next0 = High(Multiplier1, x2) ^ x1 ^ k0;
                var next2 = High(Multiplier0, x0) ^ x3 ^ k1;
                x1 = Multiplier1 * x2;
                x3 = Multiplier0 * x0;
                x0 = next0;
                x2 = next2;
                k0 += KeyStep0;
                k1 += KeyStep1;
            }

            words[0] = x0;
            words[1] = x1;
            words[2] = x2;
            words[3] = x3;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong High(ulong a, ulong b) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);
}
