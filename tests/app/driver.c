/* Starts the program, waits on it, and ends it. */
#include "driver-private.h"

#include <signal.h>
#include <sys/prctl.h>

/* Only a failing test waits this long, so it can afford a machine that is very busy. */
static const gint64 PATIENCE = 120 * G_TIME_SPAN_SECOND;
static const gulong POLL_INTERVAL = 50 * G_TIME_SPAN_MILLISECOND;

/* Other programs */

GBytes *ps_try_command(const char *const *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) output = NULL;
    g_autoptr(GSubprocess) process =
        g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error);

    g_assert_no_error(error);
    g_subprocess_communicate(process, NULL, NULL, &output, NULL, &error);
    g_assert_no_error(error);
    return g_subprocess_get_successful(process) ? g_steal_pointer(&output) : NULL;
}

void ps_run_command(const char *const *arguments)
{
    g_autoptr(GBytes) output = ps_try_command(arguments);

    if (output == NULL)
        g_error("%s %s failed", arguments[0], arguments[1]);
}

void ps_xdotool(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *words = g_strdup_vprintf(format, values);
    va_end(values);

    g_autofree char *line = g_strconcat("xdotool ", words, NULL);
    g_auto(GStrv) arguments = g_strsplit(line, " ", -1);
    ps_run_command((const char *const *)arguments);
}

/* Waiting */

static bool has_exited(PsDriver *driver, void *unused)
{
    return g_subprocess_get_identifier(driver->process) == NULL;
}

void ps_driver_wait(PsDriver *driver, bool (*holds)(PsDriver *driver, void *data), void *data,
                    const char *what)
{
    gint64 deadline = g_get_monotonic_time() + PATIENCE;

    while (!holds(driver, data)) {
        if (!driver->exit_expected && has_exited(driver, NULL))
            g_error("the program ended during the wait for %s", what);
        if (g_get_monotonic_time() > deadline) {
            ps_driver_print_widgets(driver);
            g_error("gave up waiting for %s", what);
        }
        g_usleep(POLL_INTERVAL);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
    }
}

static bool file_exists(PsDriver *driver, void *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

GBytes *ps_driver_expect_file(PsDriver *driver, const char *path)
{
    char *contents = NULL;
    gsize size = 0;

    ps_driver_wait(driver, file_exists, (char *)path, path);
    g_assert_true(g_file_get_contents(path, &contents, &size, NULL));
    return g_bytes_new_take(contents, size);
}

/* Windows */

typedef struct {
    const char *title;
    char *id;
} WindowQuery;

static bool window_exists(PsDriver *driver, void *data)
{
    WindowQuery *query = data;
    g_autoptr(GBytes) output = ps_try_command(
        (const char *[]){"xdotool", "search", "--onlyvisible", "--name", query->title, NULL});
    gsize size = 0;

    if (output == NULL)
        return false;

    const char *lines = g_bytes_get_data(output, &size);
    query->id = g_strndup(lines, size);
    query->id[strcspn(query->id, "\n")] = '\0';
    return true;
}

char *ps_driver_find_window(PsDriver *driver, const char *title)
{
    WindowQuery query = {title};

    ps_driver_wait(driver, window_exists, &query, title);
    return query.id;
}

void ps_driver_focus(PsDriver *driver, const char *title)
{
    g_autofree char *window = ps_driver_find_window(driver, title);

    ps_xdotool("windowfocus --sync %s", window);
}

void ps_driver_focus_main(PsDriver *driver)
{
    ps_xdotool("windowfocus --sync %s", driver->window);
}

void ps_driver_resize(PsDriver *driver, int width, int height)
{
    ps_xdotool("windowsize %s %d %d", driver->window, width, height);
}

/* Starting and ending */

static void end_with_parent(void *unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

/* libatspi warns of each widget or program that goes away while it is being asked about. */
static gboolean is_fatal(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    return g_strcmp0(domain, "dbind") != 0;
}

static void ignore(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
}

static GSubprocess *launch(const char *const *arguments)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;

    g_assert_nonnull(g_getenv("PARETOSCOPE"));
    g_strv_builder_add(builder, g_getenv("PARETOSCOPE"));
    if (arguments != NULL)
        g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) line = g_strv_builder_end(builder);

    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-warnings", TRUE);
    g_subprocess_launcher_set_cwd(launcher, g_get_user_runtime_dir());
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    GSubprocess *process =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)line, &error);
    g_assert_no_error(error);
    return process;
}

PsDriver *ps_driver_start(const char *const *arguments)
{
    PsDriver *driver = g_new0(PsDriver, 1);
    int patience = (int)(PATIENCE / G_TIME_SPAN_MILLISECOND);

    g_test_log_set_fatal_handler(is_fatal, NULL);
    g_log_set_handler("dbind", G_LOG_LEVEL_WARNING | G_LOG_FLAG_FATAL, ignore, NULL);
    atspi_init();
    atspi_set_timeout(patience, patience);
    g_object_unref(atspi_get_desktop(0)); /* so that the registry is up before the program asks */

    driver->known = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    driver->process = launch(arguments);
    g_assert_false(has_exited(driver, NULL));
    driver->pid = (int)g_ascii_strtoll(g_subprocess_get_identifier(driver->process), NULL, 10);
    driver->window = ps_driver_find_window(driver, " Paretoscope$");
    ps_xdotool("mousemove --window %s 0 0", driver->window);
    ps_driver_focus_main(driver);
    ps_driver_expect(driver, "push button", "Examples");
    return driver;
}

void ps_driver_wait_for_exit(PsDriver *driver)
{
    driver->exit_expected = true;
    ps_driver_wait(driver, has_exited, NULL, "the program to end");
    g_assert_cmpint(g_subprocess_get_status(driver->process), ==, 0);
}

void ps_driver_kill(PsDriver *driver)
{
    g_assert_true(driver->exit_expected || !has_exited(driver, NULL));
    driver->exit_expected = true;
    g_subprocess_force_exit(driver->process);
    g_subprocess_wait(driver->process, NULL, NULL);
}

void ps_driver_act(PsDriver *driver, int window, const char *action, GVariant *parameter)
{
    g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    g_autofree char *path = g_strdup_printf("/io/github/paretoscope/Paretoscope/window/%d", window);
    g_autoptr(GError) error = NULL;
    GVariant *reply = g_dbus_connection_call_sync(
        bus, "io.github.paretoscope.Paretoscope", path, "org.gtk.Actions", "Activate",
        g_variant_new_parsed("(%s, [%v], @a{sv} {})", action, parameter), NULL, 0, G_MAXINT, NULL,
        &error);

    g_assert_no_error(error);
    g_variant_unref(reply);
}

void ps_driver_free(PsDriver *driver)
{
    g_autofree char *drafts = ps_scratch_path(".local/state/paretoscope");

    ps_driver_kill(driver);
    ps_run_command((const char *[]){"rm", "-rf", drafts, NULL});
    g_object_unref(driver->process);
    g_hash_table_unref(driver->known);
    g_free(driver->window);
    g_free(driver);
}

char *ps_scratch_path(const char *name)
{
    return g_build_filename(g_get_user_runtime_dir(), name, NULL);
}

PsDriver *ps_driver_start_solved(const char *example)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "problems", example, NULL);
    PsDriver *driver = ps_driver_start((const char *[]){"--solve", path, NULL});

    ps_driver_expect_result(driver);
    return driver;
}
