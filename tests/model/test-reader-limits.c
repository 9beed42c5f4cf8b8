/* Both sides of each limit, and texts that are long without being deep. */
#include "model/text.h"
#include "read-model.h"

/* head, `count` times opening, middle, `count` times closing. Free it. */
static char *repeated(const char *head, const char *opening, const char *middle,
                      const char *closing, int count)
{
    GString *text = g_string_new(head);
    for (int i = 0; i < count; i++)
        g_string_append(text, opening);
    g_string_append(text, middle);
    for (int i = 0; i < count; i++)
        g_string_append(text, closing);
    return g_string_free(text, FALSE);
}

static void assert_refused(const char *text, const char *limit)
{
    g_autoptr(GPtrArray) faults = read_faults(text, NULL);
    const PsDiagnostic *fault = faults->pdata[0];
    if (!strstr(fault->message, limit))
        g_test_fail_printf("\"%s\" does not name \"%s\"", fault->message, limit);
}

static void assert_objective(const char *text, double expected)
{
    g_autoptr(PsModel) model = read_model(text, NULL);
    g_assert_cmpfloat(starting_objective(model), ==, expected);
}

static void test_text_size(void)
{
    const char *head = "var x := 1; minimize f: x; #";
    g_autofree char *comment = g_strnfill(PS_TEXT_MAX_SIZE - strlen(head) + 1, '-');
    g_autofree char *text = g_strconcat(head, comment, NULL);
    assert_refused(text, "16 MB");
    text[PS_TEXT_MAX_SIZE] = '\0';
    assert_objective(text, 1);
}

static void test_nesting(void)
{
    static const char *const forms[][3] = {
        {"(", "x", ")"},
        {"abs(", "x", ")"},
        {"-", "x", ""},
        {"x^", "1", ""},
        {"p[", "1", "]"},
        {"sum {S} ", "x", ""},
        {"if x > 0 then ", "x", ""},
        {"(1 or 1 and 1 < 1 + 1*", "1", ")"},
    };
    const char *head = "set S := {1}; param p {S} := 1; var x := 1; minimize f: ";
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *within = repeated(head, forms[i][0], forms[i][1], forms[i][2], 500);
        g_autofree char *beyond = repeated(head, forms[i][0], forms[i][1], forms[i][2], 501);
        assert_objective(within, 1);
        assert_refused(beyond, "nest");
    }
    g_autofree char *commands = repeated("var x;", "if 1 then ", "let x := 1;", "", 100000);
    assert_refused(commands, "500 levels of nesting");
    assert_refused("var x >= x.lb; minimize f: x;", "500 levels of nesting");
}

static void test_counts(void)
{
    assert_objective("var x {1..1999}; var y := 1; var d {1..9999} = y; minimize f: d[1];", 1);
    assert_refused("var x {1..2000}; var y; minimize f: y;", "too many variables");
    assert_objective("var x := 1; minimize f {i in 1..20}: i*x;", 1);
    assert_refused("var x; minimize f {i in 1..20}: i*x; maximize g: x;", "too many objectives");
    assert_objective("var x := 1; minimize f: x; c {i in 1..20000}: x^2 <= i;", 1);
    assert_refused("var x; minimize f: x; c {i in 1..20001}: x^2 <= i;", "too many constraints");
}

static void test_steps(void)
{
    static const char *const vast[] = {
        "var x; minimize f: x + card(1..5000001);",
        "var x {1..2e9};",
        "var x; minimize f: sum {i in 1..Infinity} x;",
        "var x; minimize f: sum {i in 1..1e6, j in 1..1e6: i < 0} x;",
        "var x; minimize f: sum {i in 1..1e6, j in 1..1e6} sin(i*x + j);",
        "set S := 1..1e4; var x; minimize f: card(S cross S cross S);",
        "var x; minimize f: sum {i in 1..6e5} sin(x + i);",
        "var x; repeat {}",
        "param s symbolic default 'a'; repeat { let s := s & s; }",
        "param p {i in 1..2e6} := p[i+1]; var x; minimize f: p[1];",
    };
    assert_objective("var x; minimize f: x + card(1..4999900);", 4999900);
    for (gsize i = 0; i < G_N_ELEMENTS(vast); i++)
        assert_refused(vast[i], "5 million steps");
}

static void test_long_chains(void)
{
    static const char *const links[] = {"x - x + ", "x/x*", "if x < 0 then 0 else "};
    for (gsize i = 0; i < G_N_ELEMENTS(links); i++) {
        g_autofree char *text = repeated("var x := 1; minimize f: ", links[i], "x", "", 30000);
        assert_objective(text, 1);
    }
}

static void test_deep_recursion(void)
{
    assert_objective("param p {i in 0..5e4} := if i = 5e4 then 0 else p[i+1] + 1;"
                     "var x; minimize f: x + p[0];",
                     5e4);
    g_autoptr(GString) text = g_string_new("var x := 1; param n0 {1..1} := 1; var v0 = x;");
    for (int i = 1; i <= 10000; i++)
        g_string_append_printf(text, "param n%d {1..n%d[1]} := 1; var v%d = v%d*x;", i, i - 1, i,
                               i - 1);
    g_string_append(text, "minimize f: v10000 + n10000[1];");
    assert_objective(text->str, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/limits/text-size", test_text_size);
    g_test_add_func("/limits/nesting", test_nesting);
    g_test_add_func("/limits/counts", test_counts);
    g_test_add_func("/limits/steps", test_steps);
    g_test_add_func("/limits/long-chains", test_long_chains);
    g_test_add_func("/limits/deep-recursion", test_deep_recursion);
    return g_test_run();
}
