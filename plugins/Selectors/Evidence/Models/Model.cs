namespace GpIdent.Plugins.Selectors;

/// <summary>Consecutive modes along one axis, whose prior variance falls as a power of their frequency.</summary>
internal readonly record struct Band(int First, int Count, double Decay = 0)
{
    public static Band Constant { get; } = new(0, 1);

    public int End => First + Count;
}

/// <summary>
/// One part of a term's coefficient: its mean, its variation along one axis, or the interaction of several.
/// Parts are orthogonal, so each can be priced alone.
/// </summary>
/// <param name="Term">The term's index in the dictionary.</param>
/// <param name="Bands">The modes along each axis.</param>
/// <param name="Variance">The prior variance of the smoothest mode's weight. A mean has a wide prior instead.</param>
internal sealed record Effect(int Term, Band[] Bands, double Variance = 0)
{
    /// <summary>If set, this is the effect's only column, and the bands merely mark its axes.</summary>
    public ProfileProduct? Product { get; init; }

    /// <summary>A bit for each axis along which the effect varies.</summary>
    public int Axes
    {
        get
        {
            var axes = 0;
            for (var axis = 0; axis < Bands.Length; axis++)
            {
                axes |= Bands[axis].First > 0 ? 1 << axis : 0;
            }

            return axes;
        }
    }

    public int Width
    {
        get
        {
            var width = 1;
            foreach (var band in Bands)
            {
                width *= band.Count;
            }

            return width;
        }
    }

    public bool VariesAlong(int term, int axis) => Term == term && Bands[axis].First > 0;

    public Effect With(int axis, Band band)
    {
        Band[] bands = [.. Bands];
        bands[axis] = band;
        return this with { Bands = bands };
    }

    /// <summary>Where this effect's columns stand among those of wider bands.</summary>
    public int[] ColumnsIn(Band[] wider)
    {
        int[] columns = [0];
        for (var axis = 0; axis < Bands.Length; axis++)
        {
            var (band, longer) = (Bands[axis], new int[columns.Length * Bands[axis].Count]);
            for (var i = 0; i < longer.Length; i++)
            {
                longer[i] = (columns[i / band.Count] * wider[axis].Count) + band.First - wider[axis].First + (i % band.Count);
            }

            columns = longer;
        }

        return columns;
    }
}

/// <summary>Some terms, and the effects that make up each one's coefficient.</summary>
internal sealed class Model
{
    public Model(IEnumerable<Effect> effects)
    {
        Effects = [.. effects];
        Array.Sort(Effects, (left, right) => left.Term != right.Term ? left.Term - right.Term : left.Axes - right.Axes);
        var terms = new List<int>();
        foreach (var effect in Effects)
        {
            Width += effect.Width;
            if (!terms.Contains(effect.Term))
            {
                terms.Add(effect.Term);
            }
        }

        Terms = [.. terms];
    }

    /// <summary>The effects, term by term, each term's mean first.</summary>
    public Effect[] Effects { get; }

    /// <summary>The terms, ascending.</summary>
    public int[] Terms { get; }

    public int Width { get; }

    /// <summary>Names the set of terms, whatever their effects.</summary>
    public string Key => string.Join(',', Terms);

    public bool IsConstant => Width == Terms.Length;

    public bool Varies(int term) => ColumnsOf(term).Count > 1;

    public Model Without(int term) => new(Effects.Where(effect => effect.Term != term));

    public Model Without(int term, int axes) =>
        new(Effects.Where(effect => effect.Term != term || effect.Axes != axes || effect.Product is not null));

    public Model WithoutVariation(int term, int axis) => new(Effects.Where(effect => !effect.VariesAlong(term, axis)));

    public Model With(IEnumerable<Effect> effects) => new(Effects.Concat(effects));

    /// <summary>The columns that belong to a term.</summary>
    public IndexRange ColumnsOf(int term) => new(
        Effects.Where(effect => effect.Term < term).Sum(effect => effect.Width), Effects.Where(effect => effect.Term == term)
            .Sum(effect => effect.Width));
}
