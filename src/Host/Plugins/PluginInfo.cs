namespace GpIdent.Host;

/// <summary>A plugin that was found and can be made.</summary>
/// <param name="Role">Its place in a pipeline.</param>
/// <param name="Name">The name that configurations use.</param>
/// <param name="Description">One line on what it does.</param>
/// <param name="Type">Its class.</param>
/// <param name="OptionsType">The options class that its constructor takes, if any.</param>
/// <param name="Source">The file that it came from.</param>
internal sealed record PluginInfo(Role Role, string Name, string Description, Type Type, Type? OptionsType, string Source)
{
    public bool IsBuiltIn { get; init; }

    public IReadOnlyList<OptionInfo> Options => OptionsType is null ? [] : OptionInfo.Of(OptionsType);

    public bool IsCalled(string name) => string.Equals(Name, name, StringComparison.OrdinalIgnoreCase);

    public object? DefaultOptions() => OptionsType is null ? null : Activator.CreateInstance(OptionsType);

    public object CreateWithDefaults() => Type.GetConstructors()[0].Invoke(new PluginServices().ArgumentsFor(this, DefaultOptions()));

    public override string ToString() => $"{Role.Key} \"{Name}\"" + (IsBuiltIn ? "" : $" ({Source})");
}
