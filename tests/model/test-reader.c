/* What texts without faults mean. */
#include "read-model.h"

#include <math.h>

/* A formula in x = 3 and y = −2, with what it needs before it and the data after it. */
typedef struct {
    const char *formula;
    double expected;
    const char *before;
    const char *data;
} Meaning;

static const Meaning operators[] = {
    {"-x^2", -9},
    {"2^x^2", 512},
    {"2**-x*4", 0.5},
    {"x - y - 1", 4},
    {"x/y/2", -0.75},
    {"x - -y", 1},
    {"1e16 + x - 1e16", 1e16 + 3 - 1e16},
    {"0.1*x*0.7/0.3", 0.1 * 3 * 0.7 / 0.3},
    {"1.5d1 + .5 + 2.*x", 21.5},
    {"(x + 4) div 2 + 7 mod x", 4},
    {"x less 1 + (y less 1) + 1", 3},
    {"min(x, y, 1) + max(x, y, 7)", 5},
    {"round(x/7, 2) + trunc(x*9, -1)", 0.43 + 20},
    {"precision(12345, 2) + length('abc' & 12)", 12005},
    {"floor(x/2) + ceil(x/2) + abs(y) + sqrt(x*3)", 8},
    {"pi", G_PI},
    {"pi", 3, "param pi := 3;"},
    {"diff mod 2", 1, "param diff := 5;"},
    {"if x > 1 then 10 else 20 + 1", 10},
    {"if x < 1 then 10 else if y >= 0 then 20 else 30 + 1", 31},
    {"if x < 1 then 10", 0},
    {"if y > 0 then log(y) else 5", 5},
    {"if x > 0 and not y > 0 then 1 else 2", 1},
    {"if x <> 3 || y == -2 && x < 0 then 1 else 2", 2},
    {"if 0 <= x <= 2 then 1 else 2", 2},
    {"if 1 > 2 and 1/0 > 1 then 1/0 else x", 3},
    {"<<0, 2; -1, 1, 5>> x + <<0, 2; -1, 1, 5>> y", 9},
    {"<<{i in 1..2} i; {i in 1..3} i>> (x, 1)", 5},
    {"if 2 <= Uniform(2, 3) < 3 and Normal(7, 0) = 7 then 1", 1},
};

static const Meaning sets[] = {
    {"sum {i in 1..3} i*x + 1", 19},
    {"prod {i in 1..3} i*2 - 1", 47},
    {"sum {i in 1..0} x + prod {i in {}} x", 1},
    {"max {i in 1..3} i*y + min {i in 1..3} i*y", -8},
    {"sum {i in 1..3, j in i..3: i != j} (10*i + j)", 48},
    {"sum {i in 10..1 by -3} i", 22},
    {"card(0..0.3 by 0.1)", 4},
    {"card(1..4 union 3..6) + 10*card(1..4 inter 3..6)", 26},
    {"sum {i in 1..4 diff {2}} i + 100*sum {i in 1..3 symdiff 2..4} i", 508},
    {"card({1, 2} cross 1..3 cross {'a', 'b'})", 12},
    {"card(setof {i in -2..2} i^2)", 3},
    {"card(union {i in 1..3} i..i+2) + 10*card(inter {i in 1..3} i..i+2)", 15},
    {"sum {i in 1..2} sum {(i, j) in A} j", 8, "set A := {(1, 2), (1, 3), (2, 3), (5, 9)};"},
    {"sum {(i, 1+2) in A} i", 3, "set A := {(1, 2), (1, 3), (2, 3)};"},
    {"sum {i in 1..3, j in S[i]} j", 10, "set S {i in 1..3} := 1..i;"},
    {"card(S[4])", 4, "set S {i in 0..4} := if i = 0 then {} else S[i-1] union {i};"},
    {"if (1, 'a') in A and 7 not in 0..1e15 by 2 and {1} within 1..2 then 1", 1,
     "set A := {1} cross {'a'};"},
    {"if (exists {i in 1..3} i = 2) and not forall {i in 1..3} i = 2 then 1", 1},
    {"first(T) + last(T) + member(2, T) + ord(5, T) + ord0(4, T)", 19,
     "set T ordered := {2, 9, 5};"},
    {"sum {t in T: t != last(T)} next(t) + prevw(2, T)", 19, "set T ordered := {2, 9, 5};"},
    {"sum {t in T} t*next(t)", 73, "set T circular := {2, 9, 5};"},
};

static const Meaning declarations[] = {
    {"f[10]", 55, "param f {i in 0..10} := if i < 2 then i else f[i-1] + f[i-2];"},
    {"p[1] + p[2]", 12, "param p {i in 1..2} integer >= i, in 0..9, default 5;", "param p := 2 7;"},
    {"a[2]", 81, "var a {i in 1..2} = if i = 1 then x^2 else a[1]^2;"},
    {"z.lb + z.ub + x.val + c.ub", 17, "var z in [1, 4]; c: x*y <= 9;"},
    {"c['b']", 2, "set S; param s symbolic; param c {i in S} := if i = s then 2;",
     "set S := a b; param s := b;"},
};

static const Meaning data[] = {
    {"a[1] + a[2] + n", 2.5,
     "param a {1..2}; param n; data; param n := 3; param a := 1 -1.5, 2 +1e0;"},
    {"a[1,2] - a[2,1]", -1, "param a {1..2, 1..2};", "param a: 1 2 := 1 1 2  2 3 4;"},
    {"a[1,2] - a[2,1]", 1, "param a {1..2, 1..2};", "param a (tr): 1 2 := 1 1 2  2 3 4;"},
    {"a[1,1] + a[2,2]", 13, "param a {1..2, 1..2};",
     "param a default 9: 1 := 1 . 2 3 : 2 := 1 2 2 4;"},
    {"a[1,7,2] + a[2,8,1] + a[2,7,2]", 111, "param a {1..2, 7..8, 1..2};",
     "param a := [*,7,*]: 2 := 1 1  [2,*,1] 8 10  [2,7,2] 100;"},
    {"sum {i in S} a[i]*b[i]", 14, "set S; param a {S}; param b {S};",
     "param: S: a b := 2nd-shift 1 2  'New York' 3 4;"},
    {"a[2] + b[2]", 3, "param a {1..2} default 1; param b {1..2};", "param: a, b := 1 5 6  2 . 2;"},
    {"card(A)", 6, "set A dimen 2;", "set A := (1,2) 3 4 (5,*) 1 2 (*,*): a b := p + - q - +;"},
    {"card(S[1]) + card(S[2])", 2, "set S {1..2};", "set S[1] := a b; set S[2] := ;"},
    {"z[1]*z[2]", 20, "var z {1..2};", "var z := 1 4 2 5;"},
    {"min(u, 4) + m", 6, "param u; data; param u := Infinity; param m := 1 + 1;"},
};

static const Meaning commands[] = {
    {"x", 8, "let x := y^2*2;"},
    {"z[1] + 10*z[2]", 12, "var z {i in 1..2} := i; let {i in 1..2} z[i] := z[3-i];"},
    {"x + d", 42, "var d = x^2; let x := d - 3; let y := d;"},
    {"q + x", 11, "param p default 1; param q := 2*p; let x := q + 1; let p := 4;"},
    {"sum {i in 1..n} a[i]", 6,
     "param n default 1; param a {i in 1..n} := i; let x := a[1]; let n := 3;"},
    {"x", 7,
     "for {i in 1..9} { if i = 2 then continue; else if i > 3 then break; let x := x + i }"},
    {"x", 24, "repeat { let x := 2*x; } until x > 20;"},
    {"x", 3, "repeat while x > 5 { let x := 0; }"},
    {"card(S)", 3, "set S default {}; for {i in 1..3} let S := S union {i};"},
    {"x", 5, "param p; let x := p;", "param p := 5;"},
    {"x", 4, "for {i in 1..3} { let x := x + 1; solve; }"},
    {"x", 3, "display x, y; printf {i in 1..2}: \"%d;\\n\", i; option solver 'other';"},
};

static const Meaning pasted[] = {
    {"−2·x² × y⁻¹ ÷ 3", 3},
    {"（x ＋ １）\u00a0∗\u200b𝑦", -8},
    {"x₁ + длина + e\u0301", 6, "param x1 := 1; Param длина := 2; PARAM é := 3;"},
    {"∑ {i ∈ 1…3: i ≠ 2} √(i²) + (if x ≤ min(∞, 3) then 1)", 5},
    {"2*π /* a comment */ # another\n", 2 * G_PI},
};

static void check_meanings(const Meaning *meanings, gsize count)
{
    for (const Meaning *meaning = meanings; meaning < meanings + count; meaning++) {
        g_autofree char *text =
            g_strdup_printf("var x := 3; var y := -2;\n%s\nminimize it: %s;",
                            meaning->before ? meaning->before : "", meaning->formula);
        g_autoptr(PsModel) model = read_model(text, meaning->data);
        if (starting_objective(model) != meaning->expected)
            g_test_fail_printf("%s is %.17g, not %.17g", meaning->formula,
                               starting_objective(model), meaning->expected);
    }
}

static void test_operators(void)
{
    check_meanings(operators, G_N_ELEMENTS(operators));
}

static void test_sets(void)
{
    check_meanings(sets, G_N_ELEMENTS(sets));
}

static void test_declarations(void)
{
    check_meanings(declarations, G_N_ELEMENTS(declarations));
}

static void test_data(void)
{
    check_meanings(data, G_N_ELEMENTS(data));
}

static void test_commands(void)
{
    check_meanings(commands, G_N_ELEMENTS(commands));
}

static void test_pasted(void)
{
    check_meanings(pasted, G_N_ELEMENTS(pasted));
}

static void test_variables(void)
{
    g_autoptr(PsModel) model = read_model("var w {{'a'}, i in 1..2} >= i <= Infinity;\n"
                                          "var d = w['a',1]; var z := 4; var free;\n"
                                          "fix z; fix w := 3; unfix w['a',2];\n"
                                          "MAXIMISE gain {i in 1..2}: i*d",
                                          NULL);
    g_assert_cmpint(model->variable_count, ==, 4);
    g_assert_cmpstr(model->variables[1].name, ==, "w[a,2]");
    const double lower[] = {3, 2, 4, -INFINITY};
    const double upper[] = {3, INFINITY, 4, INFINITY};
    g_assert_cmpmem(model->lower, sizeof lower, lower, sizeof lower);
    g_assert_cmpmem(model->upper, sizeof upper, upper, sizeof upper);
    g_assert_false(model->variables[3].has_start);
    g_assert_cmpstr(model->objectives[1].name, ==, "gain[2]");
    g_assert_cmpfloat(model->objectives[1].sign, ==, -1);
}

static void test_constraints(void)
{
    static const struct {
        const char *name;
        double lower;
        double upper;
    } expected[] = {
        {"a", -INFINITY, 1},   {"b", -INFINITY, 2},    {"c[2]", -2, 2},       {"end", 0, 0},
        {"e.lb", 0, INFINITY}, {"e.ub", -INFINITY, 5}, {"area", 1, INFINITY},
    };
    g_autoptr(PsModel) model = read_model("var x; var y; minimize f: x;\n"
                                          "subject to a: x*y <= 1; s.t. b: 2 >= x^2;\n"
                                          "subj to c {i in 1..2}: i >= x + y >= -i; drop c[1];\n"
                                          "end: x^2 = y; e: y <= x^3 <= 5; no: x*y <= Infinity;\n"
                                          "var area = x*y, >= 1; solve; this is not read",
                                          NULL);
    g_assert_cmpint(model->constraint_count, ==, G_N_ELEMENTS(expected));
    for (int i = 0; i < model->constraint_count; i++) {
        g_assert_cmpstr(model->constraints[i].name, ==, expected[i].name);
        g_assert_cmpfloat(model->constraints[i].lower, ==, expected[i].lower);
        g_assert_cmpfloat(model->constraints[i].upper, ==, expected[i].upper);
    }
}

static void test_title_and_options(void)
{
    const char *text = "#####\n# A truss \nvar x; minimize f: x;\n"
                       "option paretoscope_options 'method=muca';\n"
                       "option paretoscope_options $paretoscope_options \" points=60\";";
    g_autoptr(PsModel) model = read_model(text, NULL);
    g_assert_cmpstr(model->title, ==, "A truss");
    g_assert_cmpstr(model->options, ==, "method=muca points=60");

    g_autoptr(GPtrArray) faults = ps_model_blame_options(&(PsSource){"m", text}, NULL, "why");
    const PsDiagnostic *fault = faults->pdata[0];
    g_assert_cmpint(fault->line, ==, 5);
    g_assert_cmpint(fault->column, ==, 28);
    g_assert_cmpstr(fault->message, ==, "why");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/reader/operators", test_operators);
    g_test_add_func("/reader/sets", test_sets);
    g_test_add_func("/reader/declarations", test_declarations);
    g_test_add_func("/reader/data", test_data);
    g_test_add_func("/reader/commands", test_commands);
    g_test_add_func("/reader/pasted", test_pasted);
    g_test_add_func("/reader/variables", test_variables);
    g_test_add_func("/reader/constraints", test_constraints);
    g_test_add_func("/reader/title-and-options", test_title_and_options);
    return g_test_run();
}
