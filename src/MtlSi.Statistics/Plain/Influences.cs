namespace MtlSi.Statistics.Plain;

/// <summary>Some estimates of one fit, and what each cluster of its rows does to them.</summary>
/// <param name="Estimates">theta.</param>
/// <param name="Jackknifed">l_g'r*_g (clusters x estimates): what theta loses when the cluster is left out.</param>
/// <param name="Weights">l (rows x estimates). Their products give the model's covariance, at unit noise.</param>
internal sealed record Influences(double[] Estimates, Matrix Jackknifed, Matrix Weights);
