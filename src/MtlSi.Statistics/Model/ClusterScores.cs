namespace MtlSi.Statistics.Model;

/// <summary>S, with X_g'y_g in a row for each cluster g. It is as large as X, so it is made in pieces.</summary>
internal sealed class ClusterScores(Matrix x, double[] y, RowClusters clusters)
{
    private const int ClustersAtOnce = 256;

    /// <summary>S'S.</summary>
    public Matrix Gram()
    {
        var gram = Matrix.Zeros(x.Columns, x.Columns);
        foreach (var piece in Pieces())
            Products.AddUpperGram(gram, piece);
        return Products.MirrorUpper(gram);
    }

    public double[] SquaredNorms() => [.. Pieces().SelectMany(Matrices.SquaredRowNorms)];

    // Each is overwritten by the next.
    private IEnumerable<Matrix> Pieces()
    {
        var piece = Matrix.Zeros(0, 0);
        for (var first = 0; first < clusters.Count; first += ClustersAtOnce)
        {
            Work.ThrowIfCancelled();
            var count = Math.Min(ClustersAtOnce, clusters.Count - first);
            piece = piece.Rows == count ? piece : Matrix.Unfilled(count, x.Columns);
            for (var g = 0; g < count; g++)
            {
                piece.Row(g).Clear();
                foreach (var row in clusters.RowsOf(first + g))
                    Vectors.AddScaled(piece.Row(g), y[row], x.Row(row));
            }

            yield return piece;
        }
    }
}
