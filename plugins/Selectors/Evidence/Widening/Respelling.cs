namespace GpIdent.Plugins.Selectors;

/// <summary>
/// A given field of few waves is a multiple of its own derivatives, so v*w_y and v_xx*w_y can be one term. The score then differs only
/// by how each is smoothed, and the shorter is taken.
/// </summary>
internal static class Respelling
{
    public static Outcome Apply(ModelSpace space, Outcome found)
    {
        var (chosen, terms) = (found.Chosen, space.Problem.Terms);
        foreach (var term in found.Chosen.Model.Terms.Except(space.Problem.Required)
            .Where(term => terms[term] is { Degree: > 1, Order: > 1 }))
        {
            var shorter =
                Enumerable.Range(0, space.TermCount).Except(chosen.Model.Terms).Where(other => space.Symbols(other) < space.Symbols(term))
                .OrderBy(space.Symbols).FirstOrDefault(other => AreOne(space, chosen.Rows, term, other), -1);
            var swapped = shorter < 0 || chosen.Model.Varies(term) ? null
                : Verdict.Reach(space, chosen.Model.Without(term).With(space.Constants([shorter]).Effects), chosen.Rows);
            chosen = swapped?.Rows.Misfit < PoorFit.MostMisfit(space.Rows) ? swapped with { Cost = chosen.Cost } : chosen;
        }

        return found with { Chosen = chosen };
    }

    /// <summary>
    /// Whether two terms are one because of what other fields are like, and so would be in any recording of the same kind. Every power of
    /// a switch that is 0 or 1 is the switch itself. And fields may be bound to each other, as u_x = -v_y binds a flow.
    /// </summary>
    public static bool AreOne(ModelSpace space, RowWeights rows, int ours, int theirs)
    {
        var (one, other, own) = (space.Problem.Terms[ours], space.Problem.Terms[theirs], space.Problem.LeftSide.Field);
        var isSwitch = one.Factors.Concat(other.Factors).Distinct().ToArray() is [var only] && only.Field != own;
        var isBond = one.Degree == other.Degree && one.IsMonomial && other.IsMonomial
            && (one.Factors.Except(other.Factors).ToArray(), other.Factors.Except(one.Factors).ToArray()) is ([var left], [var right])
            && ((left.Field != right.Field && left.Order == right.Order && left.Derivative != right.Derivative)
                || (one.Degree > 1 && left.Field != own && right.Field != own));
        if (!isSwitch && !isBond)
        {
            return false;
        }

        var gram = ModelSystem.Of(space.Problem.Regression.Assemble(space.GroupsOf(space.Constants([ours, theirs])), rows)).Gram;
        return gram[1] * gram[1] > Tuning.Doubt.SameColumn * gram[0] * gram[3];
    }
}
