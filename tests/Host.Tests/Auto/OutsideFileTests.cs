using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

/// <summary>Other people's simulations, with the equations that their makers state.</summary>
public class OutsideFileTests
{
    [TestCase("Parametric_Burgers_equation.npy", "axes=t,x x=0:1 t=0:0.995", "u_t u*u_x=-1 u_xx=0.02*exp(t)")]
    [TestCase("Parametric_convection_diffusion.npy", "axes=t,x x=0:8 t=0:4.98", "u_t u_x=-(1+0.25*sin(x)) u_xx=1")]
    [TestCase("PDE_divide.npy", "axes=t,x x=1:2 t=0:1", "u_t u_x=-1/x u_xx=0.25")]
    [TestCase("chafee_infante_CI.npy", "x=chafee_infante_x.npy t=chafee_infante_t.npy", "u_t u_xx=1 u=-1 u^3=1")]
    [TestCase("burgers.mat", "", "u_t u*u_x=-1 u_xx=0.1")]
    [TestCase("KS.mat", "", "u_t u*u_x=-1 u_xx=-1 u_xxxx=-1")]
    [TestCase("NLS.mat", "", "u_t v_xx=0.5 u^2*v=1 v^3=1;v_t u_xx=-0.5 u^3=-1 u*v^2=-1")]
    [TestCase("transportDiff.mat", "", "u_t u_x=-1 u_xx=0.05")]
    [TestCase("KG_equation.mat", "axes=x,t", "u_tt u_xx=0.5 u=-5")]
    [TestCase("fisher_nonlin_groundtruth.mat", "", "u_t u*u_xx=0.02 u_x^2=0.02 u=10 u^2=-10")]
    [TestCase("heat_soil_uniform_1d_p1.npz", "field=u", "u_t u_xx=9.6e-7")]
    [TestCase("Burgers2D.mat", "", "u_t u*u_x=-1 u*u_y=-1 u_xx=0.01 u_yy=0.01")]
    public void The_stated_terms_are_found_within_three_percent(string file, string flags, string equations)
    {
        static Dictionary<string, string> Pairs(IEnumerable<string> words) =>
            words.Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        var given = Pairs(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var options = new ReadOptions
        {
            Axes = given.Remove("axes", out var axes) ? axes.Split(',') : [],
            Fields = given.Remove("field", out var field) ? [field] : [],
            Grid = given,
        };
        var result = Runs.Auto(DataFile.Read(Repository.Shared($"data/{file}"), options).Trajectory,
            equations.StartsWith("u_tt", StringComparison.Ordinal) ? "timeOrder=2" : "timeOrder=1");
        var accuracy = Accuracy.Of(result, [.. equations.Split(';').Select(equation => equation.Split(' '))
            .Select(words =>
                StatedEquation.Parse(words[0], Pairs(words[1..]), [.. result.Grid.Axes.Select(axis => axis.Name)]).On(result.Grid))]);
        Assert.That(accuracy.Jaccard, Is.EqualTo(1));
        Assert.That(accuracy.WorstError, Is.LessThan(3));
    }
}
