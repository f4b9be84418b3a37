using System.Numerics;

namespace MtlSi.Statistics.Pca;

/// <summary>How a PCA starts. A route that cannot reach its accuracy hands over to a slower one.</summary>
internal enum PcaRoute
{
    /// <summary>The Gram matrix of the shorter side.</summary>
    Gram,

    /// <summary>The same in single precision, for wide data.</summary>
    SingleGram,

    /// <summary>The same in 16-bit integers, corrected on the data, for very wide data.</summary>
    IntegerGram,

    /// <summary>Repeated passes over the data, in single precision and then in double.</summary>
    Krylov,
}

/// <summary>Chooses the route of a PCA and follows it.</summary>
internal sealed class PrincipalComponentsSolver(StreamedResiduals residuals, PcaMemory memory)
{
    // Multiply-adds in the Gram matrix. Below this, double precision takes a fraction of a second.
    private const double LargeProblem = 2e10;

    /// <inheritdoc cref="PcaRequest.IsUpperBound"/>
    public bool TakesFewer { get; init; }

    /// <summary>
    /// From the shape alone, so that every machine takes the same. A share has no count, and needs the Gram matrix.
    /// </summary>
    public static PcaRoute RouteFor(int trainingRows, int columns, PcaRequest request)
    {
        if (request.Count <= KrylovSpectrum.MostComponents(Math.Min(trainingRows, columns)))
            return PcaRoute.Krylov;
        if (request is { Version: > 1, Count: { } count } && RoundedComponents.Suits(trainingRows, columns, count))
            return PcaRoute.IntegerGram;

        var isLarge = Math.Pow(trainingRows, 2) * columns > LargeProblem;
        return isLarge && columns > trainingRows ? PcaRoute.SingleGram : PcaRoute.Gram;
    }

    public PrincipalComponents Solve(PcaRoute route, int? count, double? share)
    {
        if (route == PcaRoute.Krylov && TryKrylov(count!.Value) is { } iterated)
            return iterated;
        if (route == PcaRoute.IntegerGram && new RoundedComponents(residuals, count!.Value).Try() is { } corrected)
            return corrected;

        var spectrum = new PrincipalComponentsSpectrum(residuals, count, share) { TakesFewer = TakesFewer };
        var triesSingle = route is PcaRoute.SingleGram or PcaRoute.IntegerGram;
        if (triesSingle && TryFit<float>(spectrum.InSinglePrecision(), spectrum.Total) is { } single)
            return single;
        return TryFit<double>(spectrum.InDoublePrecision(), spectrum.Total)!;
    }

    // Null if the Gram matrix must, and can, take over.
    private PrincipalComponents? TryKrylov(int count)
    {
        var spectrum = new KrylovSpectrum(residuals, count);
        var components = TryFit<float>(spectrum.InSinglePrecision(), spectrum.Total)
            ?? TryFit<double>(spectrum.InDoublePrecision(), spectrum.Total);
        if (components is not null || memory.HoldsGram)
            return components;

        var (reason, remedy) = spectrum.Failure();
        throw new InputException(
            $"preprocess.pca asks for {Wording.Count(count, "component")}, but {reason}. The method for such data " +
            $"{memory.GramShortfall}; {remedy}");
    }

    private PrincipalComponents? TryFit<T>(SymmetricEigen? eigen, double total)
        where T : unmanaged, INumberBase<T>
    {
        if (eigen is null)
            return null;
        return new PrincipalComponentsFit<T>(residuals, eigen.Values).Try(eigen.Vectors, total);
    }
}
