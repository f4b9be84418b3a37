namespace MtlSi.Reporting.Figures;

/// <summary>
/// A schematic adult brain from three sides, in millimetres of MNI space, as lists of across, up, across, up.
/// </summary>
internal static class BrainOutline
{
    private const int StepsBetweenPoints = 4;

    /// <summary>By y and z: the brain stem, the cerebellum and the cerebrum, each in front of the last.</summary>
    public static double[][] Side =>
    [
        Smooth([-14, -20, -15, -40, -26, -54, -34, -68, -45, -68, -44, -48, -36, -20]),
        Smooth([-38, -22, -60, -12, -84, -18, -90, -34, -81, -50, -63, -60, -46, -56, -38, -42]),
        Smooth(
        [
            72, 4, 68, 26, 56, 46, 38, 62, 15, 74, -10, 80, -35, 81, -58, 75, -78, 59, -93, 36, -104, 13, -105, -5,
            -96, -17, -75, -21, -55, -25, -35, -32, -15, -42, 3, -47, 18, -42, 25, -29, 28, -24, 40, -23, 54, -21,
            67, -12,
        ]),
    ];

    /// <summary>By x and z: the cerebellum and the cerebrum.</summary>
    public static double[][] Back =>
    [
        Smooth(Mirrored([0, -15, 30, -20, 52, -33, 49, -50, 32, -60, 13, -58, 0, -54])),
        Smooth(Mirrored(
        [
            0, 75, 6, 80, 19, 80, 37, 72, 53, 57, 64, 36, 69, 16, 69, 3, 71, -11, 67, -27, 56, -40, 39, -47, 24, -41,
            14, -28, 0, -23,
        ])),
    ];

    /// <summary>By x and y.</summary>
    public static double[][] Top =>
    [
        Smooth(Mirrored(
        [
            0, 67, 7, 72, 21, 70, 38, 61, 51, 43, 59, 19, 67, -5, 71, -28, 68, -51, 57, -74, 43, -92, 25, -104,
            9, -105, 0, -98,
        ])),
    ];

    /// <summary>
    /// Whether points can be millimetres in a standard adult brain, and not voxel numbers or an animal's.
    /// </summary>
    public static bool Holds(double[][] points) =>
        points.All(point => Math.Abs(point[0]) <= 80 && point[1] is >= -115 and <= 80 && point[2] is >= -75 and <= 90)
        && points.Min(point => point[1]) < -20
        && points.Max(point => point[1]) - points.Min(point => point[1]) >= 40;

    private static double[] Mirrored(double[] right) =>
        [.. right, .. right.Chunk(2).Skip(1).SkipLast(1).Reverse().SelectMany(point => new[] { -point[0], point[1] })];

    // A closed Catmull-Rom spline through the points.
    private static double[] Smooth(double[] points)
    {
        var count = points.Length / 2;
        var curve = new double[points.Length * StepsBetweenPoints];
        for (var i = 0; i < curve.Length; i++)
        {
            var (from, step) = Math.DivRem(i / 2, StepsBetweenPoints);
            var t = (double)step / StepsBetweenPoints;
            double At(int offset) => points[(2 * ((from + offset + count) % count)) + (i % 2)];
            var slope = (At(1) - At(-1)) / 2;
            var nextSlope = (At(2) - At(0)) / 2;
            var rise = At(1) - At(0);
            curve[i] = At(0) + (t * slope) + (t * t * ((3 * rise) - (2 * slope) - nextSlope))
                + (t * t * t * (slope + nextSlope - (2 * rise)));
        }

        return curve;
    }
}
