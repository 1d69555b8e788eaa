using System.ComponentModel;

namespace GpIdent.Reports.Tests;

public sealed class LatexCompilerTests
{
    [Test]
    public void The_export_compiles_with_amsmath_alone_whatever_the_names_and_texts()
    {
        var grid = SampleResults.SmallGrid;
        var odd = SampleResults.Of(
            grid,
            SampleResults.Constant(grid, "θ^2*Ω_xx", -2e-7, 1e-9),
            SampleResults.Constant(grid, "höhe*Temp_x", 3e12, 1),
            SampleResults.Varying(grid, "u", "x", at => at[0]) with { Formula = @"x) % \input{a} & ~ $ # _ ^ é" });
        odd = odd with { Warnings = [new("odd", "Two\nlines, with \\end{document} in them.")] };
        Identification[] results = [SampleResults.OneField(), SampleResults.System(), SampleResults.Joint(), SampleResults.Of(grid), odd];
        using var scratch = new ScratchFolder();
        var body = string.Concat(results.Select(Export.Latex));
        scratch.Write("paper.tex", $"\\documentclass{{article}}\n\\usepackage{{amsmath}}\n\\begin{{document}}\n{body}\\end{{document}}\n");
        try
        {
            string[] arguments = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"];
            Command.Run(Command.Describe("pdflatex", arguments, scratch.Root)).Succeeded();
        }
        catch (Win32Exception)
        {
            Assert.Ignore("pdflatex is not installed. On Debian, install the package texlive-latex-base.");
        }

        Assert.That(File.ReadAllText(scratch["paper.log"]), Does.Contain("Output written").And.Not.Contain("Missing character"));
    }
}
