using GpIdent.Simulation;
using static System.FormattableString;

namespace GpIdent.Studies;

/// <summary>The exam's laws that need a wider dictionary, a tied sum or a flux. Each writes a whole problem but for its name.</summary>
internal static class WiderFamilies
{
    public static IReadOnlyList<(string Name, Func<SeededRandom, string> Problem)> All { get; } =
    [
        ("sine-gordon", draw => OnRing(draw, 5, $"\"u\": \"2*({Draw.Waves(draw)})\", \"u_t\": \"{Draw.Waves(draw)}\"",
            Equation("u_tt", ("u_xx", draw.Uniform(0.4, 1.2)), ("sin(u)", -draw.Uniform(2, 4))))),
        ("cahn-hilliard", CahnHilliard),
        ("long waves", draw => OnRing(draw, 3, $"\"u\": \"{Draw.Waves(draw)}\"",
            Equation("u_t", ("u_x", -draw.Uniform(0.5, 1.2)), ("u*u_x", -draw.Uniform(0.5, 1)), ("u_xxt", draw.Uniform(0.08, 0.2))))),
        ("layered rod", draw =>
            OnRing(draw, 2, $"\"u\": \"{Draw.Waves(draw)}\"", $"\"u_t\": {{ \"flux(u_x)\": \"{Layers(draw)}\" }}")),
        ("lambda-omega", LambdaOmega),
        ("gray-scott", GrayScott),
        ("vorticity", Vorticity),
        ("porous medium", draw => OnPlane(draw, 1, $"\"u\": \"exp(0.5*({Ripples(draw)}))\"",
            Equation("u_t", draw.Chance(0.5) ? ("lap(u^2)", draw.Uniform(0.04, 0.08)) : ("lap(u^3)", draw.Uniform(0.02, 0.04))))),
    ];

    private static string CahnHilliard(SeededRandom draw)
    {
        var mobility = draw.Uniform(0.1, 0.2);
        return OnRing(draw, 2, $"\"u\": \"0.5*({Draw.Waves(draw)})\"",
            Equation("u_t", ("(u^3)_xx", mobility), ("u_xx", -mobility), ("u_xxxx", -mobility * draw.Uniform(0.04, 0.07))));
    }

    private static string LambdaOmega(SeededRandom draw)
    {
        var (diffusivity, twist) = (draw.Uniform(0.04, 0.1), draw.Uniform(0.6, 1.4));
        string Of(string own, string other, double sign) => Equation(
            $"{own}_t", ($"lap({own})", diffusivity), (own, 1), ($"(u^2+v^2)*{own}", -1), ($"(u^2+v^2)*{other}", sign * twist));
        return OnPlane(draw, 3, $"\"u\": \"{Ripples(draw)}\", \"v\": \"{Ripples(draw)}\"", $"{Of("u", "v", 1)}, {Of("v", "u", -1)}");
    }

    private static string GrayScott(SeededRandom draw)
    {
        var (diffusivity, feed) = (draw.Uniform(0.008, 0.012), draw.Uniform(0.03, 0.05));
        return OnPlane(draw, 60, $"\"u\": \"0.6 + 0.15*({Ripples(draw)})\", \"v\": \"0.2*exp(0.4*({Ripples(draw)}))\"",
            Equation("u_t", ("lap(u)", diffusivity), ("u*v^2", -1), ("1-u", feed)) + ", "
            + Equation("v_t", ("lap(v)", diffusivity / 2), ("u*v^2", 1), ("v", -feed - draw.Uniform(0.05, 0.06))));
    }

    // The flow has the stream function Σ a·sin(i·x + j·y + ω·t + φ).
    private static string Vorticity(SeededRandom draw)
    {
        var waves = Array.ConvertAll([(1, 0), (0, 1), (1, 1), (1, -2)], ((int I, int J) k) => (k.I, k.J, Size: draw.Uniform(0.15, 0.4),
            Phase: Invariant($"{k.I}*x + {k.J}*y + {draw.Uniform(-2, 2):F3}*t + {draw.Uniform(0, 6):F3}")));
        string Along(int x, int y) =>
            string.Join(" + ", waves.Select(wave => Invariant($"{((x * wave.J) - (y * wave.I)) * wave.Size:F3}*cos({wave.Phase})")));
        return OnPlane(draw, 2, $"\"w\": \"{Ripples(draw)}\"", Equation("w_t", ("u*w_x+v*w_y", -1), ("lap(w)", draw.Uniform(0.04, 0.08))))
            + $", \"inputs\": {{ \"u\": \"{Along(1, 0)}\", \"v\": \"{Along(0, 1)}\" }}";
    }

    private static string Layers(SeededRandom draw) =>
        Invariant($"{draw.Uniform(0.06, 0.15):F3}*(1 + {draw.Uniform(0.3, 0.5):F3}*tanh(2*sin(x + {draw.Uniform(0, 6):F3})))");

    private static string Ripples(SeededRandom draw) =>
        string.Join(" + ", Array.ConvertAll([(1, 0), (0, 1), (1, 2), (2, -1), (3, 1), (-1, 3)], ((int I, int J) k) =>
        Invariant($"{draw.Uniform(0.4, 0.8) / double.Hypot(k.I, k.J):F3}*sin({k.I}*x + {k.J}*y + {draw.Uniform(0, 6):F3})")));

    private static string Equation(string leftSide, params (string Term, double Coefficient)[] terms) =>
        $"\"{leftSide}\": {{ {string.Join(", ", terms.Select(term => Invariant($"\"{term.Term}\": \"{term.Coefficient:G4}\"")))} }}";

    private static string OnRing(SeededRandom draw, double duration, string initial, string equations) =>
        Keys($"\"x\": {Draw.Span(Math.Tau, 16 * draw.Whole(7, 12))}", duration * draw.Uniform(0.8, 1.25), draw.Whole(80, 160), initial,
            equations);

    private static string OnPlane(SeededRandom draw, double duration, string initial, string equations) => Keys(
        $"\"x\": {Draw.Span(Math.Tau, 48)}, \"y\": {Draw.Span(Math.Tau, 8 * draw.Whole(5, 7))}",
        duration * draw.Uniform(0.8, 1.25), draw.Whole(40, 60), initial, equations);

    private static string Keys(string space, double duration, int frames, string initial, string equations) =>
        $"\"space\": {{ {space} }}, \"time\": {Draw.Span(Math.Round(duration, 2), frames)}, "
        + $"\"initial\": {{ {initial} }}, \"equations\": {{ {equations} }}";
}
