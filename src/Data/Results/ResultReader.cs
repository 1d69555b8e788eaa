namespace GpIdent.Data;

/// <summary>Joins a result's document and arrays, and throws <see cref="InvalidDataException"/> where they disagree.</summary>
internal sealed class ResultReader(ResultDocument document, NpzReader arrays)
{
    private const string DocumentFile = ResultFolder.DocumentFile;
    private const string ArraysFile = ResultFolder.ArraysFile;

    private static readonly Warning Edited = new(
        "edited",
        $"The coefficients in {ArraysFile} were changed after the run. They are used as they are now, and their formulas are dropped.");

    private readonly Grid grid = StoredAxis.GridOf(document.Grid);

    private readonly HashSet<string> arraysRead = [];

    private TermSpace Space => field ??= new(
        [.. grid.Axes.Select(axis => axis.Name)],
        [.. document.Equations.Select(equation => Factor.Parse(equation.Lhs).Field), .. document.Inputs],
        Enum.TryParse<Geometry>(document.Geometry ?? nameof(Geometry.Flat), ignoreCase: true, out var geometry) && Enum.IsDefined(geometry)
            ? geometry : throw new InvalidDataException($"the geometry in {DocumentFile} is unknown"));

    public Identification Read()
    {
        Require(
            Array(ResultArrays.FingerprintName).Values is [var fingerprint] && fingerprint == document.Fingerprint,
            $"{DocumentFile} and {ArraysFile} come from different runs");
        foreach (var axis in grid.Axes)
        {
            var coordinates = Array(axis.Name).Values;
            Require(
                coordinates.Length == axis.Count
                    && coordinates.Index().All(point => Math.Abs(point.Item - axis[point.Index]) < 1e-3 * axis.Step),
                $"{DocumentFile} and {ArraysFile} disagree on the coordinates of {axis.Name}");
        }

        Require(document.Equations.Count > 0, $"{DocumentFile} lists no equations");
        Equation[] equations = [.. document.Equations.Select(ReadEquation)];
        Require(equations.DistinctBy(equation => equation.LeftSide.Field).Count() == equations.Length, "a field has two equations");
        var result = new Identification(grid, equations)
        {
            Warnings = document.Warnings,
            Choices = document.Choices,
            Configuration = document.Configuration.GetRawText(),
            Inputs = document.Inputs,
            RepeatedEnds = StoredAxis.RepeatedEndsOf(document.Grid),
            Command = document.Command,
            Route = ReadRoute(),
            Geometry = Space.Geometry,
            Noise = [.. (document.Noise ?? []).Select(ReadNoise)],
            Runs = [.. (document.Runs ?? []).Select(run => run.Restore())],
        };
        return ResultArrays.Fingerprint(equations) == document.Fingerprint ? result : MarkEdited(result);
    }

    // The archive's checksums held, so this is deliberate: someone wants to see what other coefficients would do.
    private static Identification MarkEdited(Identification result) => result with
    {
        Warnings = [.. result.Warnings, Edited],
        Equations =
        [
            .. result.Equations.Select(equation =>
                equation with { Terms = [.. equation.Terms.Select(term => term with { Formula = null })], Compact = null }),
        ],
    };

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    private Route ReadRoute() => document.Route switch
    {
        ResultDocument.GridRoute => Route.Grid,
        ResultDocument.JointRoute => Route.Joint,
        _ => throw new InvalidDataException($"the route in {DocumentFile} is neither grid nor joint"),
    };

    private FieldNoise ReadNoise(StoredNoise stored)
    {
        Require(Factor.IsFieldName(stored.Field), $"the noise in {DocumentFile} belongs to \"{stored.Field}\", which is no field's name");
        Require(
            stored.Sensors.All(sensor => sensor.Position.Count == grid.Rank - 1),
            $"a sensor of {stored.Field} does not have one coordinate for each space axis");
        return stored.Restore();
    }

    private Equation ReadEquation(StoredEquation stored)
    {
        var left = Factor.Parse(stored.Lhs);
        Require(left.Order > 0 && (left.OrderAlong(grid.Time) == left.Order || grid.Time.Count == 1),
            $"the left side {left} is not a time derivative");
        var constants = stored.Constants ?? [];
        Require(constants.All(constant => constant is not null && double.IsFinite(constant.Value))
            && constants.DistinctBy(constant => constant.Name).Count() == constants.Count,
                $"the constants of {left} are not one number each");
        var values = constants.ToDictionary(constant => constant.Name, constant => constant.Value);
        EquationTerm[] terms = [.. stored.Terms.Select(term => ReadTerm(term, values, null))];
        Coefficient? Shared(StoredTerm compact) =>
            terms.Where((_, at) => stored.Terms[at].Array == compact.Array).FirstOrDefault()?.Coefficient;
        return new Equation(left, terms)
        {
            Compact = stored.CompactTerms?.Select(term => ReadTerm(term, values, Shared(term))).ToArray(),
            Constants = constants,
            Rivals = [.. stored.Rivals.Select(rival =>
                new Rival([.. rival.Terms.Select(Term.Parse)], rival.Score, rival.Residual, rival.Chosen))],
            Iterations = stored.Iterations,
            Ladder = [.. (stored.Ladder ?? []).Select(rung => rung.Restore())],
        };
    }

    private EquationTerm ReadTerm(StoredTerm stored, Dictionary<string, double> constants, Coefficient? shared)
    {
        var term = Term.Parse(stored.Name).On(Space).With(constants);
        Require(term.Constants.Keys.All(constants.ContainsKey), $"{DocumentFile} gives no value for a capital in {term}");
        Require(term.Factors.All(factor => grid.Axes.Sum(factor.OrderAlong) == factor.Order)
            && term.Coordinates.All(axis => grid.IndexOf(axis) >= 0), $"{term} needs an axis that the grid lacks");
        var coefficient = shared ?? ReadCoefficient(stored, term);
        return new(term, coefficient) { Formula = stored.Formula, BasisSizes = stored.BasisSizes, BasisWeights = stored.Weights };
    }

    private Coefficient ReadCoefficient(StoredTerm stored, Term term)
    {
        var (shape, values) = Array(stored.Array);
        var (errorShape, errors) = Array(stored.Array + ResultArrays.ErrorSuffix);
        var coefficient = new Coefficient(shape, values, errors);
        var fault = ResultArrays.FaultOf(coefficient, grid);
        Require(fault is null, $"the array {stored.Array} {fault}");
        Require(errorShape.SequenceEqual(shape), $"the array {stored.Array} and its standard errors differ in shape");
        Require(
            ResultArrays.VariesIn(coefficient, grid).SequenceEqual(stored.VariesIn),
            $"the array {stored.Array} does not vary along the axes that {DocumentFile} gives for {term}");
        return coefficient;
    }

    private (int[] Shape, double[] Values) Array(string name)
    {
        Require(arrays.Names.Contains(name), $"{ArraysFile} lacks the array {name}");
        Require(arraysRead.Add(name), $"{DocumentFile} uses the array {name} twice");
        return arrays.Read(name);
    }
}
