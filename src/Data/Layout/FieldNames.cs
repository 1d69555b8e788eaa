namespace GpIdent.Data;

/// <summary>Gives the arrays of a file the names that they have in equations.</summary>
internal static class FieldNames
{
    private const string Spare = "uvwpqrsabcdefghkmn";

    /// <summary>The axis letters of a name like <c>u_xx</c> if it is a derivative of <paramref name="field"/>.</summary>
    public static string? DerivativeOf(string name, string field)
    {
        var (plain, prefix) = (AxisNames.WithoutUnit(name), AxisNames.WithoutUnit(field) + "_");
        var letters = plain.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? plain[prefix.Length..].ToLowerInvariant() : "";
        return letters.Length > 0 && !letters.AsSpan().ContainsAnyExcept("xyzt") ? letters : null;
    }

    /// <summary>Names the fields, finds the supplied derivatives among them, and records what was renamed.</summary>
    public static void Assign(List<Layer> layers, IReadOnlyList<string> axes, RunContext context)
    {
        var owners = layers.ToDictionary(layer => layer, layer => Owner(layer, layers, axes));
        var fields = layers.FindAll(layer => owners[layer] is null);
        Name(fields);
        foreach (var (layer, owner) in owners.Where(entry => entry.Value is not null))
        {
            layer.Derivative = new Factor(owner!.Name, LettersOf(layer, owner, layers)!);
            layer.Name = layer.Derivative.ToString();
        }

        if (layers.GroupBy(layer => layer.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw new InputException($"{Wording.List(twins.Select(layer => layer.Source))} are all {twins.Key}. Choose one with --field.");
        }

        if (fields.Any(field => field.Name != field.Source) || fields.Count > 1)
        {
            context.Record("--field", string.Join(", ", fields.Select(Describe)));
        }

        if (fields.Count < layers.Count)
        {
            context.Record("supplied derivatives", string.Join(", ", layers.Except(fields).Select(Describe)) + " (from the file)");
        }
    }

    /// <summary>Marks the inputs that are named as in equations, not as in the file.</summary>
    /// <exception cref="InputException">One is unknown, or no field is left to find an equation for.</exception>
    public static void MarkInputs(List<Layer> layers, Contents contents, ReadOptions options)
    {
        foreach (var name in options.Inputs.Where(name => contents.Find(name).Count == 0))
        {
            var field = layers.Find(layer => layer.Name == name && layer.Derivative is null)
                ?? throw new InputException($"--input {name}: nothing has that name. Choose from {contents.Listing()}.");
            field.IsInput = true;
        }

        if (layers.TrueForAll(layer => layer.IsInput || layer.Derivative is not null))
        {
            throw new InputException("Every field is given as --input, so none is left to find an equation for. Leave one out.");
        }
    }

    private static string Describe(Layer layer) => layer.Name == layer.Source ? layer.Name : $"{layer.Name} = {layer.Source}";

    private static Layer? Owner(Layer layer, List<Layer> layers, IReadOnlyList<string> axes) => layers
        .Where(other => other.Part == layer.Part && other != layer && !layer.IsInput && !IsDerivative(other, layers)
            && LettersOf(layer, other, layers)?.All(letter => axes.Contains(letter.ToString())) == true)
        .MaxBy(other => layer.Variable.ShortName.StartsWith(other.Variable.ShortName + "_", StringComparison.Ordinal));

    private static bool IsDerivative(Layer layer, List<Layer> layers) =>
        layers.Any(other => DerivativeOf(layer.Variable.ShortName, other.Variable.ShortName) is not null);

    /// <summary>A derivative is named after its field's variable or, where the field is the only one, after u.</summary>
    private static string? LettersOf(Layer derivative, Layer field, List<Layer> layers)
    {
        static string? Of(Layer layer, string name) => DerivativeOf(layer.Variable.ShortName, name);
        var own = field.Variable.ShortName;
        var isLone = Of(field, "u") is null && layers.All(other => other == field || (Of(other, "u") ?? Of(other, own)) is not null);
        return Of(derivative, own) ?? (isLone ? Of(derivative, "u") : null);
    }

    private static void Name(List<Layer> fields)
    {
        if (fields.Count == 1)
        {
            fields[0].Name = "u";
            return;
        }

        var taken = new HashSet<string>(AxisNames.All);
        foreach (var field in fields.Where(field => !field.IsHalfOfComplex))
        {
            var plain = AxisNames.WithoutUnit(field.Variable.ShortName);
            field.Name = Factor.IsFieldName(plain) && taken.Add(plain) ? plain : "";
        }

        foreach (var field in fields.Where(field => field.Name == "").OrderBy(field => !field.IsHalfOfComplex))
        {
            field.Name = Spare[(field.IsHalfOfComplex ? 1 : 0)..].Select(letter => letter.ToString()).FirstOrDefault(taken.Add)
                ?? throw new InputException($"It has too many fields to name ({fields.Count}). Choose some with --field.");
        }
    }
}
