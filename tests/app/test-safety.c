/* A person's work through a crash and past other programs; and awkward text and locales. */
#include "driver.h"

#include <gio/gio.h>

#define MODEL "var x >= 1;\nminimize f: x^2;\n"

static char *write_model(const char *name, const char *text)
{
    char *path = ps_scratch_path(name);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

/* Whether some draft holds the phrase. */
static bool has_draft(PsDriver *driver, void *phrase)
{
    g_autofree char *folder =
        g_build_filename(g_get_user_state_dir(), "paretoscope", "drafts", NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);

    for (const char *name; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *text = NULL;

        if (*name != '.' && g_file_get_contents(path, &text, NULL, NULL) && strstr(text, phrase))
            return true;
    }
    return false;
}

static void test_crash(void)
{
    g_autofree char *path = write_model("crash.mod", "var x >= 1;\r\nminimize f: x^2;\r\n");
    g_autoptr(PsDriver) doomed = ps_driver_start((const char *[]){path, NULL});
    g_autofree char *saved = NULL;

    ps_driver_expect(doomed, "label", "1 variable*");
    ps_driver_type(doomed, "# an hour's work\n");
    ps_driver_wait(doomed, has_draft, (char *)"work\\nvar", "the draft");
    ps_driver_kill(doomed);

    g_autoptr(PsDriver) driver = ps_driver_start(NULL);
    ps_driver_expect(driver, "label", "*before these were saved:\ncrash.mod");
    ps_driver_activate(driver, "push button", "*Recover");
    ps_driver_expect_text(driver, "text", "Model", "# an hour's work\n" MODEL);
    ps_driver_focus_main(driver);
    ps_driver_press(driver, "ctrl+w");
    ps_driver_activate(driver, "push button", "*Save");
    ps_driver_wait_for_exit(driver);
    g_assert_true(g_file_get_contents(path, &saved, NULL, NULL));
    g_assert_cmpstr(saved, ==, "# an hour's work\r\nvar x >= 1;\r\nminimize f: x^2;\r\n");
    g_assert_false(has_draft(driver, (char *)""));
}

static void test_changed_on_disk(void)
{
    g_autofree char *path = write_model("shared.mod", MODEL);
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){path, NULL});
    g_autofree char *kept = NULL;

    ps_driver_expect(driver, "label", "1 variable*");
    g_free(write_model("shared.mod", "# theirs\n" MODEL));
    ps_driver_click(driver, "push button", "Reload");
    ps_driver_expect_text(driver, "text", "Model", "# theirs\n*");
    ps_driver_expect_none(driver, "push button", "Reload");

    ps_driver_click(driver, "text", "Model");
    ps_driver_type(driver, "# mine");
    g_free(write_model("shared.mod", "# theirs again\n" MODEL));
    ps_driver_press(driver, "ctrl+s");
    ps_driver_expect(driver, "label", "Overwrite Its Changes?");
    ps_driver_activate(driver, "push button", "*Cancel");
    ps_driver_expect_none(driver, "label", "Overwrite Its Changes?");
    g_assert_true(g_file_get_contents(path, &kept, NULL, NULL));
    g_assert_cmpstr(kept, ==, "# theirs again\n" MODEL);
}

static void test_example_over_unsaved_text(void)
{
    g_autofree char *path = write_model("mine.mod", MODEL);
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){path, NULL});

    ps_driver_expect(driver, "label", "1 variable*");
    ps_driver_type(driver, "# mine\n");
    ps_driver_press(driver, "ctrl+e");
    ps_driver_click(driver, "push button", "A two-bar truss");
    ps_driver_activate(driver, "push button", "*Cancel");
    ps_driver_expect_none(driver, "push button", "*Cancel");
    ps_driver_click(driver, "push button", "Examples");
    ps_driver_expect_text(driver, "text", "Model", "# mine\n" MODEL);
}

/* Text that reached Pango as markup, or printf as a format, would end the program with a warning.
 */
static void test_markup(void)
{
    g_autofree char *path = write_model(
        "<b>&%s.mod",
        "# R&D <i>100%n</i> \"quoted\"\nset S := {'<b>&%s', \"it's\"};\nvar x {S} in [0, 1];\n"
        "minimize f {s in S}: x[s];\nc {s in S}: x[s] + sum {t in S} x[t] >= 1;\n"
        "option paretoscope_options \"method=muca points=9\";\n");
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){"--solve", path, NULL});

    ps_driver_expect_result(driver);
    ps_driver_expect(driver, "label", "R&D <i>100%n</i> \"quoted\"");
    ps_driver_click(driver, "page tab", "Solutions");
    ps_driver_click(driver, "push button", "Knee");
    ps_driver_expect(driver, "label", "*more of f[*<b>&%s*");
    ps_driver_click(driver, "page tab", "Runs");
    ps_driver_expect(driver, "label", "Hypervolume is measured from f[*<b>&%s*");
}

static void test_decimal_comma(void)
{
    g_autofree char *locale = ps_scratch_path("de_DE.UTF-8");
    g_autoptr(GSubprocess) maker =
        g_subprocess_new(0, NULL, "localedef", "-i", "de_DE", "-f", "UTF-8", locale, NULL);
    g_autofree char *path = write_model("comma.mod", "var x in [1.5, 4]; minimize f: x^2;");

    g_assert_true(g_subprocess_wait_check(maker, NULL, NULL));
    g_setenv("LOCPATH", g_get_user_runtime_dir(), TRUE);
    g_setenv("LC_ALL", "de_DE.UTF-8", TRUE);
    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){"--solve", path, NULL});
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_unsetenv("LOCPATH");

    ps_driver_expect(driver, "label", "Solved: f = 2.25,*");
    ps_driver_click(driver, "text", "Search effort");
    ps_driver_press(driver, "ctrl+a");
    ps_driver_type(driver, "0,5");
    ps_driver_expect(driver, "label", "*write 0.5, not “0,5”*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/safety/crash", test_crash);
    g_test_add_func("/safety/changed-on-disk", test_changed_on_disk);
    g_test_add_func("/safety/example-over-unsaved-text", test_example_over_unsaved_text);
    g_test_add_func("/safety/markup", test_markup);
    g_test_add_func("/safety/decimal-comma", test_decimal_comma);
    return g_test_run();
}
