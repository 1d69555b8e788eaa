using GpIdent.Data;

namespace GpIdent.Simulation;

/// <summary>Equations with their domain and initial state, all given as formulas.</summary>
public sealed class Problem
{
    private const string ResourcePrefix = "problems/";

    internal Problem()
    {
    }

    /// <summary>The names that <see cref="Load"/> knows without a file.</summary>
    public static IReadOnlyList<string> BuiltInNames =>
    [
        .. typeof(Problem).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            .Select(resource => resource[ResourcePrefix.Length..]).Order(StringComparer.Ordinal),
    ];

    /// <summary>The name that the problem states, or else that of its file.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The grid of the simulated data. An axis that has ends, or is observed only in part, is open.</summary>
    public Grid Grid { get; internal init; } = null!;

    /// <summary>The order of the highest time derivative: 2 for an equation for u_tt.</summary>
    public int TimeOrder => Equations.Max(equation => equation.LeftSide.Order);

    /// <summary>What the space axes measure.</summary>
    public Geometry Geometry { get; internal init; }

    /// <summary>The text that the problem was read from.</summary>
    internal string Json { get; init; } = "";

    /// <summary>The grid on which the problem is solved.</summary>
    internal Grid Domain { get; init; } = null!;

    /// <summary>The equations, in the order of the fields.</summary>
    internal IReadOnlyList<StatedEquation> Equations { get; init; } = [];

    internal IReadOnlyDictionary<Factor, Formula> Initial { get; init; } = null!;

    /// <summary>The fields that are given as formulas and have no equation, in the order of the output.</summary>
    internal IReadOnlyList<(string Name, Formula Formula)> Inputs { get; init; } = [];

    /// <summary>The conditions on each field along each axis that has ends.</summary>
    internal IReadOnlyDictionary<(string Field, string Axis), (StatedEnd Low, StatedEnd High)> Ends { get; init; } = null!;

    internal PaperSettings? Paper { get; init; }

    /// <summary>Gives a built-in problem by its name, or reads a JSON file.</summary>
    /// <exception cref="InputException">There is no such problem, or it has faults. All of them are listed.</exception>
    public static Problem Load(string nameOrPath)
    {
        ArgumentNullException.ThrowIfNull(nameOrPath);
        using var resource = typeof(Problem).Assembly.GetManifestResourceStream(ResourcePrefix + nameOrPath);
        if (resource is not null)
        {
            using var reader = new StreamReader(resource);
            return Parse(reader.ReadToEnd(), nameOrPath);
        }

        return File.Exists(nameOrPath)
            ? Parse(TextFile.ReadAllText(nameOrPath), nameOrPath)
            : throw new InputException(
                $"\"{nameOrPath}\" is neither a file nor a built-in problem. Built in: {string.Join(", ", BuiltInNames)}.");
    }

    /// <summary>Reads a problem from JSON.</summary>
    /// <param name="json">The text.</param>
    /// <param name="source">What messages call the text.</param>
    /// <exception cref="InputException">The problem has faults. All of them are listed.</exception>
    public static Problem Parse(string json, string source = "problem") => ProblemReader.Read(json, source);

    /// <summary>The true equations with their exact coefficients, as a perfect identification would give them.</summary>
    /// <param name="grid">Where to evaluate the coefficients. By default <see cref="Grid"/>.</param>
    /// <exception cref="InputException">The grid has other axes than the problem.</exception>
    public Identification Truth(Grid? grid = null)
    {
        grid ??= Grid;
        return grid.Axes.Select(axis => axis.Name).SequenceEqual(Grid.Axes.Select(axis => axis.Name))
            ? new(grid, [.. Equations.Select(equation => equation.On(grid))])
            {
                Geometry = Geometry,
                Inputs = [.. Inputs.Select(input => input.Name)],
            }
            : throw new InputException(
                $"The problem {Name} lives on {Grid}, so it cannot be set on {grid}. Give it a grid with the same axes.");
    }
}

/// <summary>The settings with which the GP-IDENT paper ran a problem.</summary>
/// <param name="Bases">The number of splines along each axis.</param>
/// <param name="Window">The smoothing window on noisy data.</param>
/// <param name="MaxDerivative">The dictionary's highest derivative.</param>
/// <param name="NoisyThreshold">The selector's threshold on noisy data, where it is not the usual one.</param>
internal sealed record PaperSettings(IReadOnlyDictionary<string, int> Bases, int? Window, int? MaxDerivative, double? NoisyThreshold);
