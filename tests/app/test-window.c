/* The real window, worked by keyboard and pointer. */
#include "driver.h"

#include <glib/gstdio.h>

/* In the light theme: Pareto points, and the wash behind an underlined fault. */
enum {
    SOLUTION_BLUE = 0x0072B2,
    FAULT_PINK = 0xFADCDD
};

/* More than the one dot of a legend or the stray edges of letters, and fewer than a front or a word
 * has. */
enum {
    FRONT_PIXELS = 200,
    WORD_PIXELS = 100
};

static const char TWO_TARGETS[] = "var x >= 0, <= 3;\n"
                                  "var y >= 0, <= 3;\n"
                                  "minimize near: x^2 + y^2;\n"
                                  "minimize far: (x - 2)^2 + (y - 2)^2;";

/* Far more work than any test has time for. */
static const char LONG_RUN[] =
    "var x{1..400} >= -2, <= 2;\n"
    "minimize a: sum{i in 1..400} (x[i] - 1)^2;\n"
    "minimize b: sum{i in 1..400} i*(x[i] + 1)^4;\n"
    "subject to c: sum{i in 1..399} x[i]*x[i + 1] >= 1;\n"
    "option paretoscope_options \"method=muca points=10000 starts=1000\";\n";

/* A file in the test's own home, for the caller to free. */
static char *write_model(const char *name, const char *text)
{
    char *path = ps_scratch_path(name);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static PsDriver *start_on(const char *text)
{
    g_autofree char *path = write_model("model.mod", text);
    PsDriver *driver = ps_driver_start((const char *[]){path, NULL});

    ps_driver_expect(driver, "label", "* variable*");
    return driver;
}

static void replace_text(PsDriver *driver, const char *text)
{
    ps_driver_press(driver, "ctrl+a");
    ps_driver_type(driver, text);
}

static bool shows_front(PsDriver *driver, void *unused)
{
    return ps_driver_count_pixels(driver, "image", "Objective space", SOLUTION_BLUE) > FRONT_PIXELS;
}

static void test_solve(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start(NULL);

    ps_driver_click(driver, "push button", "New Model");
    ps_driver_expect_text(driver, "text", "Model", "# A new model*");
    g_assert_false(shows_front(driver, NULL));

    /* With no pause after the last key: what is solved must be the text as it stands. */
    replace_text(driver, TWO_TARGETS);
    ps_driver_press(driver, "ctrl+Return");
    ps_driver_expect_result(driver);
    ps_driver_expect(driver, "label", "* points*");
    ps_driver_wait(driver, shows_front, NULL, "the front");
    ps_driver_expect_text(driver, "text", "Model", TWO_TARGETS);
    ps_driver_expect_none(driver, "label", "Edited since");

    ps_driver_type(driver, " # more");
    ps_driver_expect(driver, "label", "Edited since");
}

static bool shows_underline(PsDriver *driver, void *unused)
{
    return ps_driver_count_pixels(driver, "text", "Model", FAULT_PINK) > WORD_PIXELS;
}

static void test_fault(void)
{
    g_autoptr(PsDriver) driver = start_on(TWO_TARGETS);

    g_assert_false(shows_underline(driver, NULL));
    ps_driver_press(driver, "ctrl+End Left");
    ps_driver_type(driver, "+height");
    ps_driver_expect(driver, "label", "Line 4: *height*");
    ps_driver_wait(driver, shows_underline, NULL, "the underline");

    /* Solve refuses, and puts the cursor on the fault. */
    ps_driver_press(driver, "ctrl+Home ctrl+Return");
    ps_driver_expect(driver, "label", "Mend the model*");
    ps_driver_type(driver, "2*");
    ps_driver_expect_text(driver, "text", "Model", "*+2?height;");

    ps_driver_press(driver, "--repeat 9 ctrl+z");
    ps_driver_expect_text(driver, "text", "Model", TWO_TARGETS);
    ps_driver_expect(driver, "label", "2 variables*");
}

static void test_stop(void)
{
    g_autoptr(PsDriver) driver = start_on(LONG_RUN);

    ps_driver_click(driver, "push button", "Solve");
    ps_driver_expect_state(driver, "push button", "Stop", ATSPI_STATE_SENSITIVE, true);

    /* The editor answers while the solver works. */
    ps_driver_click(driver, "text", "Model");
    ps_driver_press(driver, "ctrl+End");
    ps_driver_type(driver, "# meanwhile");
    ps_driver_expect_text(driver, "text", "Model", "*# meanwhile");

    ps_driver_click(driver, "push button", "Stop");
    ps_driver_expect(driver, "label", "Stopped*");
    ps_driver_expect_state(driver, "push button", "Stop", ATSPI_STATE_SENSITIVE, false);
}

static void test_close_while_solving(void)
{
    g_autoptr(PsDriver) driver = start_on(LONG_RUN);

    ps_driver_press(driver, "ctrl+Return ctrl+Return");
    ps_driver_expect_state(driver, "push button", "Stop", ATSPI_STATE_SENSITIVE, true);
    ps_driver_press(driver, "ctrl+q");
    ps_driver_wait_for_exit(driver);
}

static void test_settings(void)
{
    g_autofree char *text =
        g_strconcat(TWO_TARGETS, "option paretoscope_options \"method=muca points=7\";", NULL);
    g_autoptr(PsDriver) driver = start_on(text);

    ps_driver_expect_text(driver, "text", "Points*", "7");
    ps_driver_click(driver, "text", "Points*");
    replace_text(driver, "many");
    ps_driver_expect(driver, "label", "*points*many*");
    replace_text(driver, "12");
    ps_driver_press(driver, "ctrl+Return");
    ps_driver_expect(driver, "label", "*12 *points*");

    /* A method that does not fit says so before Solve is pressed. */
    ps_driver_click(driver, "text", "Model");
    ps_driver_press(driver, "ctrl+End");
    ps_driver_type(driver, "\ns.t. ring: x*y = 1;");
    ps_driver_expect(driver, "label", "*ring*Automatic*");
}

static void test_keyboard(void)
{
    g_autoptr(PsDriver) driver = start_on(TWO_TARGETS);

    ps_driver_press(driver, "Tab Tab Tab Tab space");
    ps_driver_expect_state(driver, "list item", "Automatic", ATSPI_STATE_FOCUSED, true);
    ps_driver_press(driver, "Down Return");
    ps_driver_extents(driver, "text", "Points in the sweep"); /* Tab skips it until laid out */
    ps_driver_press(driver, "Tab Tab");
    ps_driver_type(driver, "9");
    ps_driver_expect_text(driver, "text", "Points in the sweep", "9");
    ps_driver_press(driver, "--repeat 6 shift+Tab");
    ps_driver_expect_state(driver, "text", "Model", ATSPI_STATE_FOCUSED, true);
}

static void test_example(void)
{
    g_autoptr(PsDriver) driver = start_on(TWO_TARGETS);

    ps_driver_press(driver, "ctrl+e");
    ps_driver_click(driver, "push button", "A two-bar truss");
    ps_driver_expect_result(driver);
    ps_driver_expect_none(driver, "label", "model.mod");
}

static void test_one_objective(void)
{
    g_autoptr(PsDriver) driver = start_on("var x >= 0; minimize f: (x - 1)^2;");

    ps_driver_expect_none(driver, "image", "Objective space");
    ps_driver_click(driver, "push button", "Enlarge Convergence");
    ps_driver_expect_none(driver, "image", "Decision space");
    ps_driver_press(driver, "space");
    ps_driver_expect(driver, "image", "Decision space");
}

/* Latin-1 with Windows line ends stays so. */
static void test_unsaved_text(void)
{
    g_autofree char *path = write_model("old.mod", "# caf\xe9\r\nvar x;\r\nminimize f: x^2;\r\n");
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){path, NULL});
    g_autofree char *saved = NULL;

    ps_driver_expect_text(driver, "text", "Model", "# café\n*");
    ps_driver_press(driver, "ctrl+End");
    ps_driver_type(driver, "# one\n");
    ps_driver_press(driver, "ctrl+n");
    ps_driver_activate(driver, "push button", "*Cancel");
    ps_driver_expect_none(driver, "push button", "*Cancel");
    ps_driver_expect_text(driver, "text", "Model", "*# one\n");

    ps_driver_focus_main(driver);
    ps_driver_press(driver, "ctrl+w");
    ps_driver_activate(driver, "push button", "*Save");
    ps_driver_wait_for_exit(driver);
    g_assert_true(g_file_get_contents(path, &saved, NULL, NULL));
    g_assert_cmpstr(saved, ==, "# caf\xe9\r\nvar x;\r\nminimize f: x^2;\r\n# one\r\n");
}

static void test_failed_save(void)
{
    g_autofree char *folder = g_build_filename(g_get_user_runtime_dir(), "gone", NULL);

    g_assert_no_errno(g_mkdir(folder, S_IRWXU));
    g_autofree char *path = write_model("gone/model.mod", TWO_TARGETS);
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){path, NULL});
    ps_driver_expect(driver, "label", "2 variables*");
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(g_remove(folder));

    ps_driver_type(driver, "# mine\n");
    ps_driver_press(driver, "ctrl+w");
    ps_driver_activate(driver, "push button", "*Save");
    ps_driver_expect(driver, "label", "Could Not Save*");
    ps_driver_expect_text(driver, "text", "Model", "# mine\n*");
}

static void test_missing_file(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){"absent.mod", NULL});

    ps_driver_expect(driver, "label", "Could Not Open*");
    ps_driver_expect(driver, "label", "*absent.mod*");
}

/* GTK names a widget after its type where nobody has named it. */
static void test_names(void)
{
    static const char *const controls[] = {"push button", "toggle button", "combo box", "text",
                                           NULL};
    g_autoptr(PsDriver) driver = start_on(LONG_RUN);
    g_autoptr(GPtrArray) widgets = ps_driver_widgets(driver);
    int count = 0;

    for (guint i = 0; i < widgets->len; i++) {
        g_autofree char *role = atspi_accessible_get_role_name(widgets->pdata[i], NULL);
        g_autofree char *name = atspi_accessible_get_name(widgets->pdata[i], NULL);

        if (role == NULL || !g_strv_contains(controls, role))
            continue;
        if (g_regex_match_simple("^(Gtk|Adw|Ps|$)", name, 0, 0))
            g_test_fail_printf("%s number %u has no name, only “%s”", role, i, name);
        count++;
    }
    g_assert_cmpint(count, >, 10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/window/solve", test_solve);
    g_test_add_func("/window/fault", test_fault);
    g_test_add_func("/window/stop", test_stop);
    g_test_add_func("/window/close-while-solving", test_close_while_solving);
    g_test_add_func("/window/settings", test_settings);
    g_test_add_func("/window/keyboard", test_keyboard);
    g_test_add_func("/window/example", test_example);
    g_test_add_func("/window/one-objective", test_one_objective);
    g_test_add_func("/window/unsaved-text", test_unsaved_text);
    g_test_add_func("/window/failed-save", test_failed_save);
    g_test_add_func("/window/missing-file", test_missing_file);
    g_test_add_func("/window/names", test_names);
    return g_test_run();
}
