#include "methods/support.h"
#include "run/record.h"

#define GROUPS 6

static PsTrace *new_trace(gsize cap)
{
    g_autoptr(PsModel) model = support_model("var x; var y; minimize f: x^2 + y^2;");
    return ps_trace_new(model, NULL, cap);
}

static void test_steps(void)
{
    g_autoptr(PsTrace) trace = new_trace(0);
    double x[] = {1, 2};
    char name[] = "gap";
    PsRecordReading readings[] = {{{.name = name, .logarithmic = true}, 0.5}, {{.name = "f"}, 5}};
    PsRecord record = {.label = "1",
                       .text = "One.",
                       .flags = PS_STEP_NEW_STAGE,
                       .iteration = 4,
                       .x = x,
                       .reading_count = 2,
                       .readings = readings};
    ps_trace_append(trace, &record);
    x[0] = 9;
    name[0] = 'm';
    record.iteration = PS_SAME_ITERATION;
    ps_trace_append(trace, &record);

    const PsStep *first = ps_trace_step(trace, 0);
    const PsStep *second = ps_trace_step(trace, 1);
    g_assert_cmpfloat(first->x[0], ==, 1);
    g_assert_cmpint(first->stage, ==, 0);
    g_assert_cmpint(second->stage, ==, 1);
    g_assert_cmpint(second->iteration, ==, 4);
    g_assert_cmpint(ps_trace_curve_count(trace), ==, 3);
    g_assert_cmpstr(ps_trace_curve(trace, first->readings[0].curve)->name, ==, "gap");
    g_assert_cmpint(first->readings[1].curve, ==, second->readings[1].curve);
}

static void remove_group(GArray *shapes, int group)
{
    for (guint i = shapes->len; i-- > 0;) {
        if (g_array_index(shapes, PsShape, i).group == group)
            g_array_remove_index(shapes, i);
    }
}

/* Appends a random step, and does to `up` what the step does to the picture. A shape's `index` is
 * its step. */
static void append_random_step(PsTrace *trace, GRand *random, GArray *up)
{
    int cleared = g_rand_int_range(random, 0, GROUPS);
    PsShape shapes[3] = {0};
    PsRecord record = {.label = "", .text = "", .cleared = &cleared, .shapes = shapes};
    record.cleared_count = g_rand_int_range(random, 0, 1 << (2 * cleared)) == 0;
    record.shape_count = g_rand_int_range(random, 0, 4);
    for (int i = 0; i < record.shape_count; i++) {
        shapes[i].group = g_rand_int_range(random, 0, g_rand_int_range(random, 0, 40) ? 3 : GROUPS);
        shapes[i].index = ps_trace_length(trace);
    }
    ps_trace_append(trace, &record);

    remove_group(up, PS_GROUP_STEP);
    if (record.cleared_count > 0)
        remove_group(up, cleared);
    g_array_append_vals(up, shapes, record.shape_count);
}

static void assert_shown(const PsTrace *trace, int step, const GArray *up)
{
    g_autoptr(GArray) shown = ps_trace_shown(trace, step);
    g_assert_cmpuint(shown->len, ==, up->len);
    for (guint i = 0; i < up->len; i++) {
        const PsShown *item = &g_array_index(shown, PsShown, i);
        g_assert_cmpint(item->shape->group, ==, g_array_index(up, PsShape, i).group);
        g_assert_cmpint(item->shape->index, ==, g_array_index(up, PsShape, i).index);
        g_assert_cmpint(item->since, ==, item->shape->index);
    }
}

/* A step looks the same when it is the newest and when many more have come. */
static void test_shown(void)
{
    g_autoptr(PsTrace) trace = new_trace(0);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(GArray) up = g_array_new(FALSE, FALSE, sizeof(PsShape));
    g_autoptr(GPtrArray) pictures = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int step = 0; step < 5000; step++) {
        append_random_step(trace, random, up);
        assert_shown(trace, step, up);
        g_ptr_array_add(pictures, g_array_copy(up));
    }
    for (guint step = 0; step < pictures->len; step++)
        assert_shown(trace, step, pictures->pdata[step]);
}

/* Each step puts up a lasting shape and a passing one, and each tenth is major. */
static void fill_past_cap(PsTrace *trace)
{
    const PsShape shapes[] = {{.group = PS_GROUP_OWN}, {.group = PS_GROUP_STEP}};
    for (int i = 0; i < 5000; i++) {
        ps_trace_append(trace, &(PsRecord){.label = "k",
                                           .text = "A step.",
                                           .flags = i % 10 == 0 ? PS_STEP_MAJOR : PS_STEP_MINOR,
                                           .iteration = i,
                                           .shape_count = 2,
                                           .shapes = shapes});
    }
}

static void test_cap(void)
{
    const gsize cap = 200000;
    g_autoptr(PsTrace) trace = new_trace(cap);
    fill_past_cap(trace);
    g_assert_true(ps_trace_is_thinned(trace));
    g_assert_cmpuint(ps_trace_size(trace), <, cap + cap / 100);

    int last = ps_trace_length(trace) - 1;
    const PsStep *step = ps_trace_step(trace, last);
    g_assert_cmpint(step->flags, ==, PS_STEP_MAJOR);
    g_assert_cmpint(step->iteration - ps_trace_step(trace, last - 1)->iteration, ==, 10);

    /* The steps left out still count in the picture. */
    g_autoptr(GArray) shown = ps_trace_shown(trace, last);
    g_assert_cmpint(shown->len, ==, step->iteration + 2);

    ps_trace_append(
        trace, &(PsRecord){.label = "End", .text = "", .flags = PS_STEP_MAJOR | PS_STEP_CLOSING});
    g_assert_cmpint(ps_trace_length(trace), ==, last + 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trace/steps", test_steps);
    g_test_add_func("/trace/shown", test_shown);
    g_test_add_func("/trace/cap", test_cap);
    return g_test_run();
}
