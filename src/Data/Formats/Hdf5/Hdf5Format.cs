using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace GpIdent.Data;

/// <summary>HDF5, and the two formats built on it: NetCDF-4 and MATLAB v7.3.</summary>
internal sealed class Hdf5Format(NativeFile file, bool isMatlab, bool isNetCdf, CancellationToken cancellation)
{
    private readonly List<Variable> variables = [];
    private readonly Dictionary<NativeObjectReference1, string> scaleNames = [];
    private int visited;

    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Contents Read(string path, bool isMatlab, CancellationToken cancellation)
    {
        var stream = new GuardedStream(InputFile.Open(path), cancellation);
        try
        {
            return Hdf5Values.Guard(() =>
            {
                var file = H5File.Open(stream);
                var isNetCdf = file.AttributeExists("_NCProperties") || file.AttributeExists("_nc3_strict");
                var format = new Hdf5Format(file, isMatlab, isNetCdf, cancellation);
                format.AddGroup(file, "", 0);
                return new Contents(isMatlab ? "MATLAB v7.3" : isNetCdf ? "NetCDF-4" : "HDF5", format.variables, stream);
            });
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private void AddGroup(IH5Group group, string name, int depth)
    {
        // MATLAB keeps the members of cells, and its own objects, in groups whose names start with #.
        var children = group.Children().Where(child => !(isMatlab && child.Name.StartsWith('#')));
        foreach (var child in children.OrderBy(child => child.Name, StringComparer.Ordinal))
        {
            Add(child, name == "" ? child.Name : $"{name}{(isMatlab ? '.' : '/')}{child.Name}", child.Name, name, depth + 1);
        }
    }

    private void Add(IH5Object item, string name, string shortName, string parent, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        Limits.RequireShallow(name, depth, ++visited);
        var variable = new Variable(name, [], "sparse matrix", null) { ShortName = shortName, Parent = parent, IsColumnMajor = isMatlab };
        if (isMatlab && item is IH5Group && item.AttributeExists("MATLAB_sparse"))
        {
            variables.Add(variable);
        }
        else if (item is IH5Group group)
        {
            AddGroup(group, name, depth);
        }
        else if (item is IH5Dataset dataset && dataset.Space.Type != H5DataspaceType.Null)
        {
            var shape = Array.ConvertAll(dataset.Space.Dimensions, length => checked((long)length));
            variable = variable with { Shape = isMatlab ? [.. Enumerable.Reverse(shape)] : shape };
            if (isMatlab && dataset.Type.Class == H5DataTypeClass.Reference)
            {
                AddCell(dataset, variable, depth);
            }
            else
            {
                AddDataset(dataset, variable);
            }
        }
    }

    private void AddCell(IH5Dataset cell, Variable variable, int depth)
    {
        Limits.RequireShallow(variable.Name, depth, (int)Math.Min(variable.Size, int.MaxValue));
        var members = cell.Read<NativeObjectReference1[]>();
        for (var i = 1; i <= members.Length; i++)
        {
            var shortName = members.Length == 1 ? variable.ShortName : $"{variable.ShortName}{{{i}}}";
            Add(file.Get(members[i - 1]), $"{variable.Name}{{{i}}}", shortName, variable.Name, depth + 1);
        }
    }

    private void AddDataset(IH5Dataset dataset, Variable variable)
    {
        var attributes = dataset.Attributes().DistinctBy(attribute => attribute.Name).ToDictionary(attribute => attribute.Name);
        object? Attribute(string name) => attributes.TryGetValue(name, out var attribute) ? Hdf5Values.Of(attribute) : null;
        if ((Attribute("NAME") as string)?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) == true)
        {
            return;
        }

        variable = variable with { Dimensions = DimensionsOf(variable, attributes) };
        var (type, size) = (dataset.Type, dataset.Type.Size);
        var members = type.Class == H5DataTypeClass.Compound ? type.Compound.Members : [];
        var otherType = type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength ? "text" : "other";
        Variable With(Variable named, NumberType? stored, int real, int imaginary = 0) => stored is { } number
            ? named with
            {
                Type = $"{number}",
                Open = part =>
                Hdf5Values.Open(dataset, named, number, part == Part.Real ? real : imaginary)
            }
            : named with { Type = otherType };

        if (attributes.ContainsKey("MATLAB_empty") || attributes.ContainsKey("MATLAB_object_decode") || Attribute("MATLAB_class") is "char")
        {
            variables.Add(variable with { Type = attributes.ContainsKey("MATLAB_empty") ? "empty" : "text or object" });
        }
        else if (members is [{ Name: "r" or "re" or "real" } real, { Name: "i" or "im" or "imag" } imaginary]
            && Hdf5Values.NumberOf(real.Type) is { } half)
        {
            variables.Add(With(variable, half, real.Offset, imaginary.Offset) with { IsComplex = true, Type = $"complex{8 * size}" });
        }
        else if (members.Length > 0)
        {
            var isFlat = Array.TrueForAll(members, member => member.Type.Class != H5DataTypeClass.VariableLength);
            foreach (var member in members)
            {
                var name = Wording.Printable($"{variable.Name}.{member.Name}");
                var column = variable with { Name = name, ShortName = member.Name, Parent = variable.Name };
                variables.Add(With(column, isFlat ? Hdf5Values.NumberOf(member.Type) : null, member.Offset));
            }
        }
        else
        {
            var number = Hdf5Values.NumberOf(type);
            variables.Add(CfConventions.Apply(With(variable, number, 0), number ?? default, Attribute, isNetCdf));
        }
    }

    /// <summary>The names of the attached dimension scales, which is how NetCDF-4 names dimensions, or else the labels.</summary>
    private string[]? DimensionsOf(Variable variable, Dictionary<string, IH5Attribute> attributes)
    {
        if (variable.Shape.Length == 1 && attributes.TryGetValue("CLASS", out var kind) && Hdf5Values.Of(kind) is "DIMENSION_SCALE")
        {
            return [variable.ShortName];
        }

        var scales = attributes.GetValueOrDefault("DIMENSION_LIST")?.Read<NativeObjectReference1[]?[]>();
        var names = scales is not null && Array.TrueForAll(scales, attached => attached is [_, ..])
            ? Array.ConvertAll(scales, attached => ScaleName(attached![0]))
            : attributes.GetValueOrDefault("DIMENSION_LABELS")?.Read<string[]>();
        return names?.Length == variable.Shape.Length && !Array.Exists(names, string.IsNullOrEmpty) ? names : null;
    }

    private string ScaleName(NativeObjectReference1 scale) =>
        scaleNames.TryGetValue(scale, out var name) ? name : scaleNames[scale] = file.Get(scale).Name.Split('/')[^1];
}
