/* Each model in faults/ marks every line at fault with "# error at TEXT: MESSAGE". The fault must
 * start where TEXT does, its message must hold MESSAGE, and there must be no other. */
#include "model/text.h"
#include "read-model.h"

#define MARK "# error at "

static void check_fault(const PsDiagnostic *fault, int line, const char *expectation)
{
    g_auto(GStrv) parts = g_strsplit(expectation, ": ", 2);
    const char *at = g_utf8_offset_to_pointer(fault->line_text, fault->column - 1);
    if (fault->line == line && g_str_has_prefix(at, parts[0]) && strstr(fault->message, parts[1]))
        return;
    g_autofree char *found = ps_diagnostic_format(fault);
    g_test_message("line %d expects \"%s\", but got %s", line, expectation, found);
    g_test_fail();
}

static void test_file(gconstpointer path)
{
    g_autofree char *text = ps_text_load(path, NULL, NULL);
    g_autoptr(GPtrArray) faults = read_faults(text, NULL);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    guint count = 0;
    for (int i = 0; lines[i]; i++) {
        const char *mark = strstr(lines[i], MARK);
        if (mark && count++ < faults->len)
            check_fault(faults->pdata[count - 1], i + 1, mark + strlen(MARK));
    }
    g_assert_cmpuint(faults->len, ==, count);
}

static void test_format(void)
{
    g_autoptr(GPtrArray) faults = read_faults("var α;\nminimize f:\tα + beta;\n", NULL);
    g_autofree char *text = ps_diagnostic_format(faults->pdata[0]);
    g_assert_true(g_str_has_prefix(text, "test.mod:2:17: error: 'beta' is not declared"));
    g_assert_true(g_str_has_suffix(text, "\nminimize f: α + beta;\n                ^~~~"));
}

static void test_long_line(void)
{
    g_autofree char *gap = g_strnfill(5000, ' ');
    g_autofree char *model = g_strconcat("var x;", gap, "minimize f: y", gap, ";", NULL);
    g_autoptr(GPtrArray) faults = read_faults(model, NULL);
    g_autofree char *text = ps_diagnostic_format(faults->pdata[0]);
    g_assert_cmpuint(strlen(text), <, 500);
}

static void test_two_files(void)
{
    g_autoptr(GPtrArray) faults =
        read_faults("param p {1..2};\nvar x >= 1, <= 0;\nminimize f: x;", "param p := 3 1;");
    g_assert_cmpuint(faults->len, ==, 2);
    g_assert_cmpstr(((PsDiagnostic *)faults->pdata[0])->file, ==, "test.mod");
    g_assert_cmpstr(((PsDiagnostic *)faults->pdata[1])->file, ==, "test.dat");
    g_assert_cmpint(((PsDiagnostic *)faults->pdata[1])->column, ==, 14);
}

static void test_incomplete(void)
{
    static const char *const texts[] = {"", "# A title", "var x;", "minimize f: 1;", "var \xff;"};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GPtrArray) faults = read_faults(texts[i], NULL);
        g_assert_cmpint(((PsDiagnostic *)faults->pdata[0])->line, ==, 1);
    }
}

/* As in the editor: every prefix of a text gives a model or a fault that lies within it. */
static void test_while_typing(void)
{
    const char *whole = "set A dimen 2; param c {A} >= 0 default 1; var x {(i,j) in A} := c[i,j];\n"
                        "minimize f: sum {(i,j) in A: i != 'b'} (if i = j then x[i,j]^2 else 1);\n"
                        "for {(i,j) in A} { if i = j then let x[i,j] := max(1, x[i,j].val); }\n"
                        "data; set A := (a,*) a b; param c (tr): a := a 2 b .; /* end */";
    for (gsize length = 0; length <= strlen(whole); length++) {
        g_autofree char *text = g_strndup(whole, length);
        g_autoptr(GPtrArray) faults = NULL;
        g_autoptr(PsModel) model = ps_model_read(&(PsSource){"m", text}, NULL, &faults);
        g_assert_true(model || length < strlen(whole));
        const PsDiagnostic *fault = model ? NULL : faults->pdata[0];
        g_assert_true(model || fault->column <= (int)strlen(fault->line_text) + 1);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "tests", "model", "faults", NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    g_assert_nonnull(files);
    for (const char *name = g_dir_read_name(files); name; name = g_dir_read_name(files)) {
        g_autofree char *test = g_strconcat("/faults/", name, NULL);
        g_test_add_data_func_full(test, g_build_filename(folder, name, NULL), test_file, g_free);
    }
    g_test_add_func("/faults/format", test_format);
    g_test_add_func("/faults/long-line", test_long_line);
    g_test_add_func("/faults/two-files", test_two_files);
    g_test_add_func("/faults/incomplete", test_incomplete);
    g_test_add_func("/faults/while-typing", test_while_typing);
    return g_test_run();
}
