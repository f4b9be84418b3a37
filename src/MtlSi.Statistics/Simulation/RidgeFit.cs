namespace MtlSi.Statistics.Simulation;

/// <summary>Ridge regression on a design's unit columns, at the penalty of greatest restricted likelihood.</summary>
internal sealed class RidgeFit
{
    // The signal's variance over the noise's runs from 10^-2 to 10^2, so that some of each is always left.
    private const int Decades = 2;
    private const int StepsInDecade = 10;

    private readonly Design design;
    private readonly bool isWide;
    private readonly SymmetricEigen spectrum;

    public RidgeFit(Design design)
    {
        this.design = design;
        var x = design.Columns!;
        isWide = x.Columns > x.Rows;
        var all = SymmetricEigen.All(isWide ? Products.RowGram(x) : Products.Gram(x));
        spectrum = all.First(GramSpectrum.CountAbove(all.Values, GramSpectrum.Trusted));
    }

    /// <param name="response">Adjusted for the covariates.</param>
    public double[] Coefficients(double[] response)
    {
        var x = design.Columns!;
        var along = Products.Multiply(spectrum.Vectors, isWide ? response : Products.TransposeMultiply(x, response));
        double[] squares = [.. along.Zip(spectrum.Values, (value, d) => value * value / (isWide ? 1 : d))];
        var total = Arrays.SumOfSquares(response);
        var penalty = Penalties().MinBy(tried => Deviance(tried, squares, total));
        double[] shrunk = [.. along.Zip(spectrum.Values, (value, d) => value / (d + penalty))];
        var solved = Products.TransposeMultiply(spectrum.Vectors, shrunk);
        return isWide ? Products.TransposeMultiply(x, solved) : solved;
    }

    private IEnumerable<double> Penalties()
    {
        var evenSplit = spectrum.Values.Sum() / design.Freedom;
        var steps = Enumerable.Range(-Decades * StepsInDecade, (2 * Decades * StepsInDecade) + 1);
        return steps.Select(step => evenSplit * Math.Pow(10, step / (double)StepsInDecade));
    }

    // Minus twice the restricted log likelihood, with the noise level profiled out.
    private double Deviance(double penalty, double[] squares, double total)
    {
        var explained = squares.Zip(spectrum.Values, (square, d) => square * d / (d + penalty)).Sum();
        return (design.Freedom * Math.Log(total - explained)) + spectrum.Values.Sum(d => Math.Log(1 + (d / penalty)));
    }
}
