using CsCheck;

namespace MtlSi.TestSupport;

public static class SeededProperty
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own <c>seed</c> fixes only its first case.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, int cases, Action<T> check)
    {
        var random = new PCG(1, 1);
        for (var i = 0; i < cases; i++)
        {
            var value = generator.Generate(random, null, out _);
            try
            {
                check(value);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"case {i} failed: {Check.Print(value)}", error);
            }
        }
    }
}
