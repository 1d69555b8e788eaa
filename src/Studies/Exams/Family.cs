using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>A kind of equation on a ring of length 2π, with the ranges that its numbers are drawn from.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Duration">About how long it takes for every term to leave its mark.</param>
/// <param name="Terms">Draws the coefficient of each term.</param>
internal sealed record Family(string Name, double Duration, Func<SeededRandom, (string Term, double Coefficient)[]> Terms)
{
    public static IReadOnlyList<Family> All { get; } =
    [
        new("heat", 2, draw => [("u_xx", draw.Uniform(0.05, 0.2))]),
        new("advection-diffusion", 2.5, draw => [("u_x", Speed(draw)), ("u_xx", draw.Uniform(0.03, 0.12))]),
        new("transport with loss", 2.5, draw => [("u_x", Speed(draw)), ("u_xx", draw.Uniform(0.03, 0.1)), ("u", -draw.Uniform(0.2, 0.5))]),
        new("burgers", 2, draw => [("u*u_x", Speed(draw)), ("u_xx", draw.Uniform(0.1, 0.2))]),
        new("kdv", 2, draw => [("u*u_x", -draw.Uniform(0.5, 1)), ("u_xxx", -draw.Uniform(0.04, 0.08))]),
        new("kdv-burgers", 2, draw => [("u*u_x", Speed(draw)), ("u_xx", draw.Uniform(0.04, 0.1)), ("u_xxx", -draw.Uniform(0.03, 0.06))]),
        new("kuramoto-sivashinsky", 3, draw =>
            [("u*u_x", -draw.Uniform(0.7, 1.2)), ("u_xx", -draw.Uniform(0.1, 0.14)), ("u_xxxx", -draw.Uniform(0.006, 0.009))]),
        new("fisher", 2.5, draw => [("u_xx", draw.Uniform(0.03, 0.08)), ("u", draw.Uniform(0.8, 1.5)), ("u^2", -draw.Uniform(0.6, 1.2))])
        {
            IsPositive = true,
        },
        new("allen-cahn", 2.5,
            draw => [("u_xx", draw.Uniform(0.04, 0.1)), ("u", draw.Uniform(0.7, 1.3)), ("u^3", -draw.Uniform(0.7, 1.3))]),
        new("klein-gordon", 5, draw => [("u_xx", draw.Uniform(0.4, 1.2)), ("u", -draw.Uniform(1, 3))]) { LeftSide = "u_tt" },
        new("telegraph", 5, draw => [("u_xx", draw.Uniform(0.4, 1.2)), ("u_t", -draw.Uniform(0.2, 0.5))]) { LeftSide = "u_tt" },
    ];

    public string LeftSide { get; init; } = "u_t";

    /// <summary>Whether the field must start above zero.</summary>
    public bool IsPositive { get; init; }

    private static double Speed(SeededRandom draw) => draw.Sign() * draw.Uniform(0.5, 1.2);
}
