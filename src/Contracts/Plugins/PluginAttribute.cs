using System.ComponentModel.Composition;

namespace GpIdent;

/// <summary>Registers a class as a plugin under the name by which configurations choose it.</summary>
/// <remarks>
/// The class has one public constructor, which may take services and an options class. That class's settable
/// properties are the plugin's configuration keys, in camel case. <c>[Description]</c> documents them and
/// <c>[Range]</c> limits them. The constructor throws <see cref="InputException"/> for any other bad option.
/// A plugin keeps no state between calls, because one instance may serve several threads.
/// </remarks>
/// <param name="contract">The interface that the class implements, such as <see cref="ISolver"/>.</param>
/// <param name="name">The name used in configurations.</param>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PluginAttribute(Type contract, string name) : ExportAttribute(contract)
{
    /// <summary>The interface that the class implements.</summary>
    public Type Contract { get; } = contract;

    /// <summary>The name used in configurations.</summary>
    public string Name { get; } = name;

    /// <summary>One line on what the plugin does.</summary>
    public string Description { get; set; } = "";
}
