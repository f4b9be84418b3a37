namespace MtlSi.Numerics;

/// <summary>A matrix that is read in blocks, so that it need not fit in memory. Reads may run in parallel.</summary>
internal interface IMatrixSource
{
    int Rows { get; }

    int Columns { get; }

    /// <summary>Whether every value is stored in 32 bits or fewer.</summary>
    bool IsSinglePrecision { get; }

    /// <summary>
    /// Copies a run of columns of the given rows into <paramref name="destination"/>, row by row with no gaps.
    /// </summary>
    void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination);
}
