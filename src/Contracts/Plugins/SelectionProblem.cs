namespace GpIdent;

/// <summary>What a selector chooses from, and the means to fit models of its own making.</summary>
public abstract class SelectionProblem
{
    /// <summary>The grid of the data.</summary>
    public abstract Grid Grid { get; }

    /// <summary>The derivative to explain.</summary>
    public abstract Factor LeftSide { get; }

    /// <summary>The dictionary. Term <c>g</c> is group <c>g</c> of <see cref="System"/>.</summary>
    public abstract IReadOnlyList<Term> Terms { get; }

    /// <summary>The terms that the user wants in every model. Each candidate already holds them.</summary>
    public abstract IReadOnlyList<int> Required { get; }

    /// <summary>The whole dictionary, each term with the first of its <see cref="Sizes"/>.</summary>
    public abstract GroupedSystem System { get; }

    /// <summary>What the solver found in <see cref="System"/>, sparsest first.</summary>
    public abstract IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>The form's rows, on which any model can be assembled.</summary>
    public abstract Regression Regression { get; }

    /// <summary>Whether an <see cref="IRefiner"/> follows, so that a rough <see cref="Selection.Fit"/> will do.</summary>
    public virtual bool IsRefined => false;

    /// <summary>The axes, fields and geometry that the terms refer to.</summary>
    public virtual TermSpace Space => new(
        [.. Grid.Axes.Select(axis => axis.Name)],
        [.. Terms.SelectMany(term => term.Factors).Append(LeftSide).Select(factor => factor.Field).Distinct()]);

    /// <summary>
    /// The same rows with terms from outside the dictionary after its own, or null if none of them can be had. Those that are known,
    /// excluded or undefined on the data are left out. Call it from one thread, while nothing else uses the rows.
    /// </summary>
    public virtual SelectionProblem? Wider(IReadOnlyList<Term> further) => null;

    /// <summary>Whether the user's keys would let a term of <see cref="Selection.Wanted"/> into the dictionary.</summary>
    public virtual bool MayAdd(Term term) => false;

    /// <summary>The basis sizes open to a term along an axis, ascending. There is just one where the user fixed it.</summary>
    public abstract IReadOnlyList<int> Sizes(int term, int axis);

    /// <summary>The pipeline's basis along an axis. The same arguments give the same instance.</summary>
    public abstract AxisFunctions Functions(int axis, int size);

    /// <summary>Runs the pipeline's solver on other groups, one for each of <see cref="Terms"/>.</summary>
    public abstract IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights);
}
