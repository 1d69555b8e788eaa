using System.Runtime.Intrinsics.X86;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Cli.Tests;

/// <summary>The whole command at each vector width that the processor has, chosen by the runtime's own switches.</summary>
public sealed class InstructionSetTests
{
    [Test]
    public void Every_vector_width_gives_the_same_equation([Values("gp-ident", "auto")] string preset)
    {
        using var scratch = new ScratchFolder();
        TrajectoryFile.Write(scratch["heat.npz"], Noise.Add(Samples.Heat(Samples.Ring(points: 60, times: 50)), 0.1, seed: 0));
        EquationTerm Identify(string variable, string value)
        {
            string[] sizes =
                preset == "auto" ? [] : ["--set", "basis.sizes.x=3", "--set", "basis.sizes.t=3", "--set", "selector.threshold=0.2"];
            var call = Command.Describe(
                Command.Executable, ["identify", scratch["heat.npz"], "--preset", preset, .. sizes, "--out", scratch[variable]]);
            call.Environment[$"DOTNET_{variable}"] = value;
            Command.Run(call).Succeeded();
            return ResultFolder.Load(scratch[variable]).Equations[0].Terms.Single();
        }

        var (widest, portable) = (Identify("PreferredVectorBitWidth", "512"), Identify("EnableAVX2", "0"));
        foreach (var narrower in Avx512F.IsSupported ? [Identify("EnableAVX512", "0"), portable] : new[] { portable })
        {
            Assert.That(narrower.Term.ToString(), Is.EqualTo("u_xx"));
            Seeded.AssertClose(narrower.Coefficient.Values.Span, widest.Coefficient.Values.Span, 1e-6);
        }

        // Without AVX2 products round differently, which shows that the switch took effect.
        if (Avx2.IsSupported)
        {
            Assert.That(portable.Coefficient.StandardErrors.ToArray(), Is.Not.EqualTo(widest.Coefficient.StandardErrors.ToArray()));
        }
    }
}
