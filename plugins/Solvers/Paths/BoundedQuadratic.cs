namespace GpIdent.Plugins.Solvers;

/// <summary>A small convex quadratic programme with lower bounds, by the primal active-set method.</summary>
internal static class BoundedQuadratic
{
    /// <summary>The step p that minimises gᵀp + pᵀHp/2 subject to start + p ≥ 0. A step onto the bound is exact.</summary>
    public static double[] Step(double[] hessian, double[] gradient, double[] start)
    {
        var size = start.Length;
        var (step, isHeld) = (new double[size], new bool[size]);
        double SlopeAt(int i) => gradient[i] + Vectors.Dot(hessian.AsSpan(i * size, size), step);

        // Rounding could make the method cycle. Every pass lowers the objective, so stopping early is safe.
        for (var pass = 0; pass < (4 * size) + 8; pass++)
        {
            int[] free = [.. Enumerable.Range(0, size).Where(i => !isHeld[i])];
            var move = Solve(hessian, size, free, [.. free.Select(i => -SlopeAt(i))]);
            var (length, blocker) = (1.0, -1);
            for (var k = 0; k < free.Length; k++)
            {
                var room = Math.Max(0, start[free[k]] + step[free[k]]);
                if (room + (length * move[k]) < 0)
                {
                    (length, blocker) = (room / -move[k], free[k]);
                }
            }

            for (var k = 0; k < free.Length; k++)
            {
                step[free[k]] += length * move[k];
            }

            if (blocker >= 0)
            {
                (step[blocker], isHeld[blocker]) = (-start[blocker], true);
                continue;
            }

            var released = Enumerable.Range(0, size).Where(i => isHeld[i] && SlopeAt(i) < 0).OrderBy(SlopeAt).FirstOrDefault(-1);
            if (released < 0)
            {
                break;
            }

            isHeld[released] = false;
        }

        return step;
    }

    private static double[] Solve(double[] hessian, int size, int[] free, double[] right)
    {
        var matrix = new double[free.Length * free.Length];
        for (var damping = 1e-10; damping < 1e6 && free.Length > 0; damping *= 100)
        {
            for (var i = 0; i < free.Length; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    matrix[(i * free.Length) + j] = hessian[(free[i] * size) + free[j]];
                }

                matrix[(i * free.Length) + i] = (Math.Abs(matrix[(i * free.Length) + i]) * (1 + damping)) + 1e-300;
            }

            if (Cholesky.TryFactor(matrix, free.Length))
            {
                Cholesky.Solve(matrix, free.Length, right);
                return right;
            }
        }

        return new double[free.Length];
    }
}
