namespace MtlSi.Statistics.Evaluation;

/// <summary>The tasks that share a design, as each strip of columns meets them.</summary>
internal sealed class AloneDesign
{
    /// <param name="design">The rows and covariates.</param>
    /// <param name="tasks">Those that have it.</param>
    /// <param name="adjusted">Their working responses, adjusted for the covariates.</param>
    public AloneDesign(AdjustedDesign design, int[] tasks, double[][] adjusted)
    {
        Design = design;
        Tasks = tasks;
        Hat = new(design.Observations, () => design.Basis);
        Responses = Matrices.OfRows(adjusted);
        SumsOfSquares = Matrices.SquaredRowNorms(Responses);
        Corrected = Array.ConvertAll(adjusted, Hat.Cr2Residuals);
        Clusters = design.Clusters.Members();
    }

    public AdjustedDesign Design { get; }

    public int[] Tasks { get; }

    /// <summary>Of the covariates alone.</summary>
    public HatMatrix Hat { get; }

    /// <summary>Tasks x rows.</summary>
    public Matrix Responses { get; }

    public double[] SumsOfSquares { get; }

    /// <summary>(I - H_gg)^(-1/2) y_g.</summary>
    public double[][] Corrected { get; }

    /// <inheritdoc cref="RowClusters.Members"/>
    public Dictionary<int, int[]> Clusters { get; }

    /// <summary>The residual degrees of freedom of a model with one column.</summary>
    public int Freedom => Design.Design.Freedom - 1;
}
