/* What the editor learns from a text without reading it as a model. */
#include "model/reader.h"
#include "model/skim.h"

#include <math.h>

static void test_dials(void)
{
    static const char text[] = "param löad := −1.5e2; # param no := 1;\n"
                               "param n := 4; param rate >= 0, <= 1, default 0.2;\n"
                               "param twice := 2*n; param many {1..n} := 3; param late;\n"
                               "param moved := 1; let moved := 2;\n"
                               "data; param late := 7;";
    g_autoptr(PsSkim) skim = ps_skim_new(text);
    const PsDial *load = ps_skim_dial(skim, "löad");
    g_assert_cmpuint(skim->dials->len, ==, 4);
    g_assert_cmpfloat(load->value, ==, -150);
    g_assert_cmpmem(text + load->start, load->end - load->start, "−1.5e2", strlen("−1.5e2"));
    g_assert_true(isinf(load->high) && !load->whole);
    g_assert_true(ps_skim_dial(skim, "n")->whole);
    g_assert_cmpfloat(ps_skim_dial(skim, "rate")->high, ==, 1);
    g_assert_cmpfloat(ps_skim_dial(skim, "late")->value, ==, 7);
}

static void test_places(void)
{
    static const char text[] =
        "# Title\nvar x; # wide\nminimize f: x;\nc: x >= 1;\noption solver none;\nsolve;\nvar y;";
    g_autoptr(PsSkim) skim = ps_skim_new(text);
    g_autoptr(PsSkim) blank = ps_skim_new("# Title\n\n");
    g_assert_true(g_str_has_prefix(text + skim->variables_end, "\nminimize"));
    g_assert_true(g_str_has_prefix(text + skim->model_end, "\noption"));
    g_assert_true(g_str_has_prefix(text + skim->end, "solve"));
    g_assert_true(g_ptr_array_find_with_equal_func(skim->words, "c", g_str_equal, NULL));
    g_assert_true(g_ptr_array_find_with_equal_func(skim->words, "sqrt", g_str_equal, NULL));
    g_assert_false(g_ptr_array_find_with_equal_func(skim->words, "wide", g_str_equal, NULL));
    g_assert_true(blank->blank);
    g_assert_cmpuint(blank->model_end, ==, strlen("# Title"));
}

static void test_whole_text(void)
{
    PsSource source = {"a.mod", "param top; var x <= top; maximize f: x; solve; display x;"};
    g_autoptr(PsModel) apart =
        ps_model_read(&source, &(PsSource){"a.dat", "param top := 7;"}, NULL);
    g_autofree char *text = ps_model_whole_text(apart);
    g_autoptr(PsModel) together = ps_model_read(&(PsSource){"a.mod", text}, NULL, NULL);
    g_assert_cmpfloat(together->upper[0], ==, 7);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/skim/dials", test_dials);
    g_test_add_func("/skim/places", test_places);
    g_test_add_func("/skim/whole-text", test_whole_text);
    return g_test_run();
}
