namespace MtlSi.Core;

/// <summary>Valid input gave no trustworthy result: a solver did not converge, say, or a disk was full.</summary>
public sealed class ComputationException : Exception
{
    /// <summary>Creates the error.</summary>
    public ComputationException(string message) : base(message)
    {
    }

    /// <summary>Creates the error from the failure that caused it.</summary>
    public ComputationException(string message, Exception innerException) : base(message, innerException)
    {
    }
}
