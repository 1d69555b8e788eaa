namespace GpIdent.Simulation;

/// <summary>Looks for a short closed form within a coefficient's error band.</summary>
internal static class FormulaFit
{
    /// <summary>A fit this far outside the band may still be brought into it by other shapes or more data.</summary>
    private const double Promising = 6;

    /// <summary>The result with a formula on each varying coefficient that has one.</summary>
    public static Identification AddTo(Identification result)
    {
        // The terms of a tied sum share its coefficient.
        var known = new Dictionary<Coefficient, string?>();
        EquationTerm[] WithFormulas(IEnumerable<EquationTerm> terms) => [.. terms.Select(term => term with
        {
            Formula = known.TryGetValue(term.Coefficient, out var formula)
                ? formula : known[term.Coefficient] = Of(term.Coefficient, result.Grid, result.RepeatedEnds),
        })];
        return result with
        {
            Equations = [.. result.Equations.Select(equation => ReferenceEquals(equation.Compact, equation.Terms)
                ? equation with { Terms = WithFormulas(equation.Terms), Compact = null }
                : equation with { Terms = WithFormulas(equation.Terms), Compact = WithFormulas(equation.Compact) })],
        };
    }

    /// <summary>
    /// The shortest formula that fits, in the syntax of problem files. Null if none does, or if the coefficient is a number.
    /// </summary>
    public static string? Of(Coefficient coefficient, Grid grid, IReadOnlyList<string> repeatedEnds)
    {
        if (coefficient.IsConstant || CoefficientSamples.Of(coefficient, grid, repeatedEnds) is not { } samples)
        {
            return null;
        }

        var fits = samples.Axes.Length == 1 ? CurveSearch.Fit(samples) : AcrossAxes(samples);
        var best = fits.Where(fit => fit.Misfit <= 1).OrderBy(fit => fit.Score).Take(3).Select(Rounding.Prune).MinBy(fit => fit.Score);
        return best is null ? null : Rounding.Spell(best);
    }

    /// <summary>
    /// In a sum or a product, all lines along an axis have one shape. So the shapes are found on single lines, and then joined.
    /// </summary>
    private static List<ClosedForm> AcrossAxes(CoefficientSamples samples)
    {
        ClosedForm[][] curves = [.. samples.Axes.Select((_, axis) =>
            CurveSearch.Fit(ClearestLine(samples, axis)).Where(fit => fit.Misfit < Promising).OrderBy(fit => fit.Score).Take(3).ToArray())];
        List<ClosedForm> fits = [];
        if (Array.Exists(curves, options => options.Length == 0))
        {
            return fits;
        }

        var median = samples.Values.Order().ElementAt(samples.Values.Length / 2);
        foreach (var (isProduct, constant) in (ReadOnlySpan<(bool, Parameter)>)[(false, new(0)), (true, default), (true, new(median))])
        {
            ClosedForm[] chosen = [.. curves.Select(options => options[0])];
            var best = Join(samples, chosen, isProduct, constant);
            for (var axis = 0; axis < curves.Length && best.Misfit < 2 * Promising; axis++)
            {
                foreach (var option in curves[axis][1..])
                {
                    ClosedForm[] others = [.. chosen[..axis], option, .. chosen[(axis + 1)..]];
                    var trial = Join(samples, others, isProduct, constant);
                    (best, chosen) = Rank(trial) < Rank(best) ? (trial, others) : (best, chosen);
                }
            }

            fits.Add(best);
            if (isProduct && fits.Exists(fit => fit.Misfit <= 1))
            {
                break;
            }
        }

        return fits;
    }

    private static double Rank(ClosedForm form) => form.Misfit <= 1 ? form.Score : 1000 + form.Misfit;

    /// <summary>The line along an axis whose variation stands highest above its band.</summary>
    private static CoefficientSamples ClearestLine(CoefficientSamples samples, int axis)
    {
        var (count, stride) =
            (samples.Axes[axis].Positions.Length, samples.Axes.Skip(axis + 1).Aggregate(1, (size, later) => size * later.Positions.Length));
        return Enumerable.Range(0, samples.Values.Length / count)
            .Select(line => samples.Line(axis, (line / stride * stride * count) + (line % stride)))
            .MaxBy(line => line.Regress(line.Values).Explained)!;
    }

    /// <summary>Scales each curve to the line through the sample that lies farthest from the constant, and refits the whole.</summary>
    private static ClosedForm Join(CoefficientSamples samples, ClosedForm[] curves, bool isProduct, Parameter constant)
    {
        var peak = Enumerable.Range(0, samples.Values.Length)
            .MaxBy(point => Math.Abs(samples.Values[point] - constant.Value) * samples.Weights[point]);
        var height = samples.Values[peak] - constant.Value;
        List<Piece> pieces = [];
        var intercepts = (1 - curves.Length) * height;
        for (var axis = 0; axis < curves.Length; axis++)
        {
            var (intercept, slope, _) = samples.Line(axis, peak).Regress(curves[axis].Curve(0));
            var scale = isProduct && axis > 0 ? 1 / height : 1;
            intercepts += intercept;
            if (isProduct)
            {
                pieces.Add(new(axis, Shape.Constant, new(scale * (intercept - constant.Value))));
            }

            pieces.AddRange(curves[axis].Pieces[1..].Select(piece => piece.Times(scale * slope) with { Axis = axis }));
        }

        return new ClosedForm(samples, isProduct, [new(-1, Shape.Constant, isProduct ? constant : new(intercepts)), .. pieces]).Fit();
    }
}
