using System.Text.RegularExpressions;
using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>How well one true term was found.</summary>
/// <param name="LeftSide">The equation that it belongs to.</param>
/// <param name="Term">The term.</param>
/// <param name="IsFound">Whether the identified equation has it.</param>
/// <param name="Error">The relative L1 error of its coefficient over the grid, in percent. A missing term has 100.</param>
/// <param name="VariesRightly">Whether the identified coefficient varies along just the axes along which the true one does.</param>
/// <param name="Coverage">The share of grid points at which the truth lies within two standard errors.</param>
public sealed record TermAccuracy(Factor LeftSide, Term Term, bool IsFound, double Error, bool VariesRightly, double Coverage);

/// <summary>How close an identification is to the truth.</summary>
/// <param name="Jaccard">The terms that both have, as a share of those that either has.</param>
/// <param name="Terms">An entry for each true term.</param>
public sealed record Accuracy(double Jaccard, IReadOnlyList<TermAccuracy> Terms)
{
    /// <summary>Whether the true terms were found, and no others.</summary>
    public bool IsExact => Jaccard == 1;

    /// <summary>The largest <see cref="TermAccuracy.Error"/>.</summary>
    public double WorstError => Terms.Select(term => term.Error).DefaultIfEmpty().Max();

    /// <summary>Compares an identification with the problem whose data it was made from.</summary>
    public static Accuracy Of(Identification found, Problem problem)
    {
        ArgumentNullException.ThrowIfNull(found);
        ArgumentNullException.ThrowIfNull(problem);
        return Of(found, problem.Truth(found.Grid).Equations);
    }

    /// <summary>The relative L1 error of one trajectory against another, in percent, over the fields and frames that both have.</summary>
    /// <exception cref="ArgumentException">They have different points in space, or no field in common.</exception>
    public static double RelativeError(Trajectory estimate, Trajectory truth)
    {
        ArgumentNullException.ThrowIfNull(estimate);
        ArgumentNullException.ThrowIfNull(truth);
        var fields = estimate.Fields.Where(field => !field.IsInput && truth.Fields.Any(other => other.Name == field.Name)).ToArray();
        if (fields.Length == 0 || !estimate.Grid.Shape().AsSpan(..^1).SequenceEqual(truth.Grid.Shape().AsSpan(..^1)))
        {
            throw new ArgumentException(
                $"Trajectories on {estimate.Grid} and {truth.Grid} need the same points in space and a common field.");
        }

        var (ours, theirs) = (estimate.Grid.Time.Count, truth.Grid.Time.Count);
        double difference = 0, size = 0;
        foreach (var field in fields)
        {
            var values = truth[field.Name].Values;
            for (var point = 0; point < estimate.Grid.PointCount / ours; point++)
            {
                var sums = AbsoluteSums(field.Values.Span.Slice(point * ours, Math.Min(ours, theirs)), values.Span[(point * theirs)..]);
                (difference, size) = (difference + sums.Difference, size + sums.Size);
            }
        }

        return Percent(difference, size);
    }

    /// <summary>Compares an identification with true equations whose coefficients lie on its grid.</summary>
    internal static Accuracy Of(Identification found, IReadOnlyList<Equation> truth)
    {
        var rename = Renaming(found.Equations, truth);
        var ours = found.Equations.SelectMany(
                equation => equation.Terms,
                (equation, term) => (Key: (rename(equation.LeftSide), Renamed(term.Term, rename)), term.Coefficient))
            .ToDictionary();
        TermAccuracy[] terms = [.. truth.SelectMany(equation =>
            equation.Terms.Where(term => term.Coefficient.Values.Span.ContainsAnyExcept(0)), (equation, term) =>
            ours.TryGetValue((equation.LeftSide, term.Term), out var coefficient)
                ? OfFlux(found, equation, term.Term) ?? Compare(equation.LeftSide, term, coefficient)
                : new(equation.LeftSide, term.Term, IsFound: false, Error: 100, VariesRightly: false, Coverage: 0))];
        var common = terms.Count(term => term.IsFound);
        var either = terms.Length + ours.Count - common;
        return new(either == 0 ? 1 : (double)common / either, terms);
    }

    // The slope of a flux's coefficient is not fitted but follows from it, so it gets that coefficient's marks.
    private static TermAccuracy? OfFlux(Identification found, Equation truth, Term term) =>
        !truth.Compact.Any(stated => stated.Term.Equals(term))
        && truth.Compact.FirstOrDefault(stated => stated.Term.Fluxes.Any(flux => flux.Carried.Equals(term))) is { } whole
        && found.Equations.Where(equation => equation.LeftSide == truth.LeftSide).SelectMany(equation => equation.Compact)
            .FirstOrDefault(own => own.Term.Equals(whole.Term)) is { } fitted
            ? Compare(truth.LeftSide, whole, fitted.Coefficient) with { Term = term } : null;

    /// <summary>Reading a file may rename its fields, as a lone h becomes u. They are then paired by position.</summary>
    private static Func<Factor, Factor> Renaming(IReadOnlyList<Equation> found, IReadOnlyList<Equation> truth)
    {
        var (ours, theirs) =
            (found.Select(equation => equation.LeftSide.Field).ToList(), truth.Select(equation => equation.LeftSide.Field).ToList());
        return ours.Count != theirs.Count || ours.TrueForAll(theirs.Contains)
            ? factor => factor
            : factor => ours.IndexOf(factor.Field) is var position and >= 0 ? new(theirs[position], factor.Derivative) : factor;
    }

    private static Term Renamed(Term term, Func<Factor, Factor> rename) => term.IsMonomial
        ? new(term.Factors.Select(rename))
        : term.Factors.All(factor => rename(factor) == factor) ? term : Term.Parse(Regex.Replace(
            term.ToString(), @"(?<![\p{L}_])\p{L}+(?![\p{L}\d(])",
            word => term.Factors.Any(factor => factor.Field == word.Value) ? rename(new(word.Value)).Field : word.Value));

    private static TermAccuracy Compare(Factor leftSide, EquationTerm term, Coefficient found)
    {
        var truth = term.Coefficient;
        int[] shape = [.. truth.Shape.Zip(found.Shape, Math.Max)];
        var exact = Resampling.Broadcast(truth.Values, truth.Shape, shape).Span;
        var values = Resampling.Broadcast(found.Values, found.Shape, shape).Span;
        var errors = Resampling.Broadcast(found.StandardErrors, found.Shape, shape).Span;
        var covered = 0;
        for (var point = 0; point < exact.Length; point++)
        {
            covered += Math.Abs(values[point] - exact[point]) <= 2 * errors[point] ? 1 : 0;
        }

        var (difference, size) = AbsoluteSums(values, exact);
        var threshold = 1e-9 * size / exact.Length;
        var variesRightly = Enumerable.Range(0, shape.Length).All(axis => found.Shape[axis] > 1 == Varies(truth, axis, threshold));
        return new(leftSide, term.Term, IsFound: true, Percent(difference, size), variesRightly, (double)covered / exact.Length);
    }

    private static bool Varies(Coefficient coefficient, int axis, double threshold)
    {
        var values = coefficient.Values.Span;
        var (stride, count) = (Tensors.Size([.. coefficient.Shape.Skip(axis + 1)]), coefficient.Shape[axis]);
        for (var point = 0; point < values.Length; point++)
        {
            if (Math.Abs(values[point] - values[point - (point / stride % count * stride)]) > threshold)
            {
                return true;
            }
        }

        return false;
    }

    private static (double Difference, double Size) AbsoluteSums(ReadOnlySpan<double> estimate, ReadOnlySpan<double> truth)
    {
        double difference = 0, size = 0;
        for (var i = 0; i < estimate.Length; i++)
        {
            (difference, size) = (difference + Math.Abs(estimate[i] - truth[i]), size + Math.Abs(truth[i]));
        }

        return (difference, size);
    }

    private static double Percent(double difference, double size) => size > 0 ? 100 * difference / size : difference > 0 ? 100 : 0;
}
