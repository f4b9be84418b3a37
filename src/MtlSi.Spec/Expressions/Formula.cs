namespace MtlSi.Spec;

/// <summary>A numeric setting or a grid, in n, p and K, by its canonical text.</summary>
internal sealed record Formula(string Text)
{
    public double Ridge(int n, int p, int tasks) => throw new NotImplementedException();

    public double[] Penalties(int n, int p, int tasks) => throw new NotImplementedException();
}
