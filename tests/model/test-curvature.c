#include "model/curvature.h"
#include "random-expression.h"

#include <math.h>

#define SEEDS 20000
#define CHORDS 100

static void check_chord(Expression *expression, PsNature nature, int seed)
{
    double ends[2][VARIABLES];
    double middle[VARIABLES];
    expression_draw(expression, ends[0]);
    expression_draw(expression, ends[1]);
    for (int i = 0; i < VARIABLES; i++)
        middle[i] = (ends[0][i] + ends[1][i]) / 2;
    double first = expression_value(expression, ends[0]);
    double last = expression_value(expression, ends[1]);
    if (isnan(first) || isnan(last))
        return;
    double bulge = expression_value(expression, middle) - (first / 2 + last / 2);
    double margin = 1e-9 * (1 + fabs(first) + fabs(last));
    if (nature.convex == PS_VERDICT_PROVED && !(bulge <= margin))
        g_error("seed %d: proved convex, but it rises %g above a chord", seed, bulge);
    if (nature.concave == PS_VERDICT_PROVED && !(bulge >= -margin))
        g_error("seed %d: proved concave, but it falls %g below a chord", seed, -bulge);
}

static void test_proofs_hold_at_midpoints(gconstpointer mix)
{
    int counts[PS_CURVATURE_UNKNOWN + 1] = {0};
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, GPOINTER_TO_INT(mix));
        PsNature nature;
        ps_nature_find(expression->graph, VARIABLES, expression->lower, expression->upper,
                       &expression->root, 1, &nature);
        PsCurvature curvature = ps_nature_curvature(nature);
        counts[curvature]++;
        for (int i = 0; i < CHORDS && curvature < PS_CURVATURE_NEITHER; i++)
            check_chord(expression, nature, seed);
    }
    for (PsCurvature curvature = 0; curvature <= PS_CURVATURE_NEITHER; curvature++)
        g_assert_cmpint(counts[curvature], >, SEEDS / 25);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/curvature/midpoints/curved", GINT_TO_POINTER(MIX_CURVED),
                         test_proofs_hold_at_midpoints);
    g_test_add_data_func("/curvature/midpoints/any", GINT_TO_POINTER(MIX_EVERYTHING),
                         test_proofs_hold_at_midpoints);
    return g_test_run();
}
