using GpIdent.Data;

namespace GpIdent.Simulation;

/// <summary>Reads and checks the JSON of a problem.</summary>
internal static class ProblemReader
{
    public const int MostVariables = 32;

    /// <exception cref="InputException">The problem has faults.</exception>
    public static Problem Read(string json, string source)
    {
        List<string> faults = [];
        return JsonSource.Read(json, source, root => Read(new(root, "$", faults), json, Path.GetFileNameWithoutExtension(source)))
            ?? throw new InputException([.. faults.Distinct().Select(fault => $"{source}: {fault}")]);
    }

    /// <summary>Notes a fault if a formula has no usable value somewhere in the first frame.</summary>
    public static void CheckFinite(JsonPlace place, Formula formula, Grid? domain)
    {
        if (domain is null)
        {
            return;
        }

        var space = new SpaceGrid(domain.Axes);
        var values = new FormulaProfile(formula, space).At(domain.Time.Start).ToArray();
        if (Array.FindIndex(values, value => !(Math.Abs(value) < 1e100)) is var point and >= 0)
        {
            var where = values.Length > 1 ? $"{space.Describe(point)}, " : "";
            place.Fault(FormattableString.Invariant(
                $"the formula gives {values[point]:G3} at {where}t = {domain.Time.Start}. ")
                + "It must be finite, and below 1e100, on the whole grid.");
        }
    }

    private static Problem? Read(JsonPlace root, string json, string defaultName)
    {
        const string Example = """{ "space": ..., "time": ..., "initial": ..., "equations": ... }""";
        if (!root.IsObject(
            Example, "name", "description", "space", "time", "geometry", "initial", "inputs", "equations", "constants", "observe", "paper"))
        {
            return null;
        }

        var name = root["name"].Exists ? root["name"].Text() : defaultName;
        var axes = DomainReader.SpaceAxes(root);
        var parser = new FormulaParser([.. axes, "t"]);
        var leftSides = ReadLeftSides(root["equations"]);
        var grids = DomainReader.Read(root, leftSides.Count + root["inputs"].Keys().Length);
        var initial = ReadInitial(root["initial"], leftSides, parser, grids?.Domain);
        var geometry = DomainReader.ReadGeometry(root["geometry"], grids?.Domain);
        string[] fields = [.. leftSides.Select(side => side.Field)];
        var inputs = ReadInputs(root["inputs"], fields, parser, grids?.Domain);
        var ends = EndReader.Read(root, fields, parser, grids?.Domain);
        var terms = new StatedTermReader(
            leftSides, new([.. axes, "t"], [.. fields, .. root["inputs"].Keys()], geometry), root["constants"]);
        var equations = leftSides.Select(side => ReadEquation(root["equations"][side.ToString()], side, terms, parser, grids?.Domain))
            .ToArray();
        var paper = root["paper"].Exists ? ReadPaper(root["paper"], axes) : null;
        if (root.Faults.Count > 0 || grids is not var (domain, observed))
        {
            return null;
        }

        var fieldOrder = root["initial"].Keys();
        return new()
        {
            Name = name!,
            Json = json,
            Domain = domain,
            Grid = observed,
            Geometry = geometry,
            Initial = initial,
            Inputs = inputs,
            Ends = ends,
            Equations = [.. equations.OrderBy(equation => Array.IndexOf(fieldOrder, equation.LeftSide.Field))],
            Paper = paper,
        };
    }

    private static List<Factor> ReadLeftSides(JsonPlace place)
    {
        List<Factor> sides = [];
        if (place.IsObject("""{ "u_t": { "u_xx": "0.1" } }""") && place.Keys().Length == 0)
        {
            place.Fault("there is no equation. Give one for each field.");
        }

        foreach (var key in place.Keys())
        {
            if (key.Split('_') is not [var field, "t" or "tt"] || !Factor.IsFieldName(field))
            {
                place[key].Fault(
                    "the left side must be a field's first or second time derivative, such as u_t or u_tt. Field names are letters only.");
            }
            else if (field is "x" or "y" or "z" or "t")
            {
                place[key].Fault($"{field} is the name of an axis. Give the field another name.");
            }
            else if (sides.Exists(side => side.Field == field))
            {
                place[key].Fault($"{field} has an equation already. Keep one.");
            }
            else
            {
                sides.Add(Factor.Parse(key));
            }
        }

        if (sides.Sum(side => side.Order) > MostVariables)
        {
            place.Fault($"there are too many equations. The limit is {MostVariables}, with one for u_tt counted twice.");
        }

        return sides;
    }

    private static Dictionary<Factor, Formula> ReadInitial(JsonPlace place, List<Factor> leftSides, FormulaParser parser, Grid? domain)
    {
        Dictionary<Factor, Formula> initial = [];
        Factor[] variables = [.. leftSides.SelectMany(Dynamics.VariablesOf)];
        if (!place.IsObject("""{ "u": "sin(x)" }""") || variables.Length == 0)
        {
            return initial;
        }

        foreach (var key in place.Keys().Except(variables.Select(variable => variable.ToString())))
        {
            place[key].Fault($"no equation needs this value. Remove it, or add an equation for {key}{(key.Contains('_') ? "t" : "_t")}.");
        }

        foreach (var variable in variables)
        {
            if (place[variable.ToString()].Formula(parser) is var (formula, _))
            {
                CheckFinite(place[variable.ToString()], initial[variable] = formula, domain);
            }
        }

        return initial;
    }

    private static List<(string, Formula)> ReadInputs(JsonPlace place, string[] fields, FormulaParser parser, Grid? domain)
    {
        List<(string, Formula)> inputs = [];
        foreach (var key in place.Exists && place.IsObject("""{ "v": "sin(x - t)" }""") ? place.Keys() : [])
        {
            if (!Factor.IsFieldName(key) || key is "x" or "y" or "z" or "t" || fields.Contains(key))
            {
                place[key].Fault("an input needs a name of letters that no axis has, and no field with an equation.");
            }
            else if (place[key].Formula(parser) is var (formula, _))
            {
                CheckFinite(place[key], formula, domain);
                inputs.Add((key, formula));
            }
        }

        return inputs;
    }

    private static StatedEquation ReadEquation(JsonPlace place, Factor side, StatedTermReader reader, FormulaParser parser, Grid? domain)
    {
        List<StatedTerm> terms = [];
        place.IsObject("""{ "u_xx": "0.1", "u*u_x": "-1" }""");
        foreach (var key in place.Keys())
        {
            var (term, coefficient) = (reader.Read(place[key], key), place[key].Formula(parser));
            if (terms.Exists(earlier => earlier.Term.Equals(term)))
            {
                place[key].Fault($"the term {term} appears twice. Add its coefficients in one formula.");
            }
            else if (term is not null && coefficient is var (formula, text))
            {
                CheckFinite(place[key], formula, domain);
                terms.Add(new(term, formula, text));
            }
        }

        return new(side, terms);
    }

    private static PaperSettings ReadPaper(JsonPlace place, string[] axes)
    {
        place.IsObject("""{ "bases": { "x": 4, "t": 7 }, "window": 9 }""", "bases", "window", "maxDerivative", "noisyThreshold");
        var bases = place["bases"];
        if (bases.Exists)
        {
            bases.IsObject("""{ "x": 4, "t": 7 }""", [.. axes, "t"]);
        }

        return new(
            bases.Keys().ToDictionary(axis => axis, axis => bases[axis].Whole(1) ?? 1),
            place["window"].Exists ? place["window"].Whole(0) : null,
            place["maxDerivative"].Exists ? place["maxDerivative"].Whole(0) : null,
            place["noisyThreshold"].Exists ? DomainReader.Number(place["noisyThreshold"], new([])) : null);
    }
}
