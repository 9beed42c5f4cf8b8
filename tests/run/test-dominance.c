#include "numeric/dominance.h"

#include <glib.h>

static bool is_kept_by_definition(int count, int m, const double *f, int row)
{
    for (int other = 0; other < count; other++) {
        if (other < row ? ps_dominates_weakly(m, f + other * m, f + row * m)
                        : ps_dominates(m, f + other * m, f + row * m))
            return false;
    }
    return true;
}

static void assert_filters(int count, int m, const double *f)
{
    g_autofree int *kept = g_new(int, count);
    int kept_count = ps_nondominated(count, m, f, kept);
    int expected = 0;
    for (int row = 0; row < count; row++)
        expected += is_kept_by_definition(count, m, f, row);
    g_assert_cmpint(kept_count, ==, expected);

    for (int i = 0; i < kept_count; i++) {
        g_assert_true(is_kept_by_definition(count, m, f, kept[i]));
        if (i > 0) {
            g_assert_cmpint(kept[i - 1], !=, kept[i]);
            g_assert_cmpfloat(f[kept[i - 1] * m], <=, f[kept[i] * m]);
        }
    }
}

/* Few levels make many ties, and a last objective that opposes the others makes large fronts. */
static void test_against_definition(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 500; trial++) {
        int m = 1 + trial % 5;
        int count = g_rand_int_range(random, 1, 120);
        int levels = g_rand_int_range(random, 2, 30);
        g_autofree double *f = g_malloc0_n(count, m * sizeof *f);
        for (int i = 0; i < count * m; i++) {
            f[i] += g_rand_int_range(random, 0, levels);
            if (trial % 2 == 0 && i % m < m - 1)
                f[i / m * m + m - 1] -= f[i];
        }
        assert_filters(count, m, f);
    }
}

static void test_no_rows(void)
{
    g_assert_cmpint(ps_nondominated(0, 2, NULL, NULL), ==, 0);
    g_assert_cmpint(ps_nondominated(0, 3, NULL, NULL), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dominance/against-definition", test_against_definition);
    g_test_add_func("/dominance/no-rows", test_no_rows);
    return g_test_run();
}
