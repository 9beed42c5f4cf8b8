#include "driver.h"

#include <gio/gio.h>
#include <signal.h>
#include <sys/prctl.h>

/* Only a failing test waits this long, so it can afford a machine that is very busy. */
static const gint64 PATIENCE = 40 * G_TIME_SPAN_SECOND;
static const gulong POLL_INTERVAL = 50 * G_TIME_SPAN_MILLISECOND;

struct PsDriver {
    GSubprocess *process;
    int pid;
    bool exit_expected;
    char *window; /* the main window's X id */
};

/* Other programs */

/* What the command printed, or NULL if it failed. */
static GBytes *try_command(const char *const *arguments)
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

static void run_command(const char *const *arguments)
{
    g_autoptr(GBytes) output = try_command(arguments);

    if (output == NULL)
        g_error("%s %s failed", arguments[0], arguments[1]);
}

/* The words are split at spaces. */
G_GNUC_PRINTF(1, 2) static void xdotool(const char *format, ...)
{
    va_list values;

    va_start(values, format);
    g_autofree char *words = g_strdup_vprintf(format, values);
    va_end(values);

    g_autofree char *line = g_strconcat("xdotool ", words, NULL);
    g_auto(GStrv) arguments = g_strsplit(line, " ", -1);
    run_command((const char *const *)arguments);
}

/* The tree of widgets. Any of them may vanish while it is being asked about. */

static bool has_state(AtspiAccessible *widget, AtspiStateType state)
{
    AtspiStateSet *states = atspi_accessible_get_state_set(widget);
    bool has = atspi_state_set_contains(states, state);

    g_object_unref(states);
    return has;
}

/* Puts the children of widget `index` after it; but not a table's, which are thousands. */
static void insert_children(GPtrArray *widgets, guint index)
{
    AtspiAccessible *parent = widgets->pdata[index];

    int count = atspi_accessible_get_child_count(parent, NULL);

    if (count > 0 && atspi_accessible_get_role(parent, NULL) == ATSPI_ROLE_TREE_TABLE)
        return;
    for (int i = count - 1; i >= 0; i--) {
        AtspiAccessible *child = atspi_accessible_get_child_at_index(parent, i, NULL);

        if (child != NULL)
            g_ptr_array_insert(widgets, (int)index + 1, child);
    }
}

static GPtrArray *find_programs(PsDriver *driver)
{
    g_autoptr(AtspiAccessible) desktop = atspi_get_desktop(0);
    GPtrArray *widgets = g_ptr_array_new_with_free_func(g_object_unref);

    atspi_accessible_clear_cache(desktop);
    for (int i = 0; i < atspi_accessible_get_child_count(desktop, NULL); i++) {
        g_autoptr(AtspiAccessible) program = atspi_accessible_get_child_at_index(desktop, i, NULL);

        if (program != NULL && (int)atspi_accessible_get_process_id(program, NULL) == driver->pid) {
            atspi_accessible_set_cache_mask(program, ATSPI_CACHE_NONE);
            g_ptr_array_add(widgets, g_steal_pointer(&program));
        }
    }
    return widgets;
}

GPtrArray *ps_driver_widgets(PsDriver *driver)
{
    GPtrArray *widgets = find_programs(driver);

    for (guint i = 0; i < widgets->len; i++)
        insert_children(widgets, i);
    return widgets;
}

static void print_widgets(PsDriver *driver)
{
    g_autoptr(GPtrArray) widgets = ps_driver_widgets(driver);

    for (guint i = 0; i < widgets->len; i++) {
        g_autofree char *role = atspi_accessible_get_role_name(widgets->pdata[i], NULL);
        g_autofree char *name = atspi_accessible_get_name(widgets->pdata[i], NULL);

        g_printerr("  %s: %s\n", role, name);
    }
}

typedef struct {
    const char *role;
    const char *name;
    const char *text; /* or NULL for any */
    AtspiStateType state;
    bool state_wanted;
    AtspiAccessible *found;
} Query;

static bool holds_text(AtspiAccessible *widget, const char *pattern)
{
    AtspiText *holder = atspi_accessible_get_text_iface(widget);

    if (holder == NULL)
        return false;

    int length = atspi_text_get_character_count(holder, NULL);
    g_autofree char *text = atspi_text_get_text(holder, 0, length, NULL);
    g_object_unref(holder);
    return text != NULL && g_pattern_match_simple(pattern, text);
}

static bool matches(AtspiAccessible *widget, const Query *query)
{
    g_autofree char *name = atspi_accessible_get_name(widget, NULL);

    if (name == NULL || !g_pattern_match_simple(query->name, name))
        return false;

    g_autofree char *role = atspi_accessible_get_role_name(widget, NULL);
    return g_strcmp0(role, query->role) == 0 &&
           (query->text == NULL || holds_text(widget, query->text)) &&
           (query->state == ATSPI_STATE_INVALID ||
            has_state(widget, query->state) == query->state_wanted);
}

static bool is_present(PsDriver *driver, void *data)
{
    Query *query = data;
    g_autoptr(GPtrArray) widgets = find_programs(driver);

    g_clear_object(&query->found);
    for (guint i = 0; i < widgets->len && query->found == NULL; i++) {
        if (matches(widgets->pdata[i], query))
            query->found = g_object_ref(widgets->pdata[i]);
        else
            insert_children(widgets, i);
    }
    return query->found != NULL;
}

static bool is_absent(PsDriver *driver, void *query)
{
    return !is_present(driver, query);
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
            print_widgets(driver);
            g_error("gave up waiting for %s", what);
        }
        g_usleep(POLL_INTERVAL);
        while (g_main_context_iteration(NULL, FALSE))
            continue;
    }
}

static AtspiAccessible *wait_for_query(PsDriver *driver, Query query, bool present)
{
    g_autofree char *what = g_strdup_printf("%s %s “%s” %s", present ? "the" : "the end of the",
                                            query.role, query.name, query.text ? query.text : "");

    ps_driver_wait(driver, present ? is_present : is_absent, &query, what);
    return query.found;
}

AtspiAccessible *ps_driver_find(PsDriver *driver, const char *role, const char *name)
{
    return wait_for_query(driver, (Query){role, name}, true);
}

void ps_driver_expect(PsDriver *driver, const char *role, const char *name)
{
    g_object_unref(ps_driver_find(driver, role, name));
}

void ps_driver_expect_none(PsDriver *driver, const char *role, const char *name)
{
    wait_for_query(driver, (Query){role, name}, false);
}

void ps_driver_expect_state(PsDriver *driver, const char *role, const char *name,
                            AtspiStateType state, bool wanted)
{
    g_object_unref(wait_for_query(driver, (Query){role, name, NULL, state, wanted}, true));
}

void ps_driver_expect_text(PsDriver *driver, const char *role, const char *name, const char *text)
{
    g_object_unref(wait_for_query(driver, (Query){role, name, text}, true));
}

void ps_driver_expect_result(PsDriver *driver)
{
    ps_driver_expect(driver, "label", "Result");
    ps_driver_expect_drawn(driver);
}

void ps_driver_expect_drawn(PsDriver *driver)
{
    wait_for_query(driver, (Query){"image", "*", NULL, ATSPI_STATE_BUSY, true}, false);
}

/* Windows */

typedef struct {
    const char *title;
    char *id;
} WindowQuery;

static bool window_exists(PsDriver *driver, void *data)
{
    WindowQuery *query = data;
    g_autoptr(GBytes) output = try_command(
        (const char *[]){"xdotool", "search", "--onlyvisible", "--name", query->title, NULL});
    gsize size = 0;

    if (output == NULL)
        return false;

    const char *lines = g_bytes_get_data(output, &size);
    query->id = g_strndup(lines, size);
    query->id[strcspn(query->id, "\n")] = '\0';
    return true;
}

static char *find_window(PsDriver *driver, const char *title)
{
    WindowQuery query = {title};

    ps_driver_wait(driver, window_exists, &query, title);
    return query.id;
}

void ps_driver_focus(PsDriver *driver, const char *title)
{
    g_autofree char *window = find_window(driver, title);

    xdotool("windowfocus --sync %s", window);
}

void ps_driver_focus_main(PsDriver *driver)
{
    xdotool("windowfocus --sync %s", driver->window);
}

void ps_driver_resize(PsDriver *driver, int width, int height)
{
    xdotool("windowsize %s %d %d", driver->window, width, height);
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

    driver->process = launch(arguments);
    g_assert_false(has_exited(driver, NULL));
    driver->pid = (int)g_ascii_strtoll(g_subprocess_get_identifier(driver->process), NULL, 10);
    driver->window = find_window(driver, " Paretoscope$");
    xdotool("mousemove --window %s 0 0", driver->window);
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
    run_command((const char *[]){"rm", "-rf", drafts, NULL});
    g_object_unref(driver->process);
    g_free(driver->window);
    g_free(driver);
}

/* Keyboard and pointer */

void ps_driver_press(PsDriver *driver, const char *keys)
{
    xdotool("key %s", keys);
}

void ps_driver_type(PsDriver *driver, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (int i = 0; lines[i] != NULL; i++) {
        if (i > 0)
            ps_driver_press(driver, "Return");
        run_command((const char *[]){"xdotool", "type", "--delay", "4", "--", lines[i], NULL});
    }
}

typedef struct {
    AtspiComponent *component;
    AtspiRect place;
} PlaceQuery;

/* A widget's place is wrong until the frame after a change, so it must be seen there twice. */
static bool is_placed(PsDriver *driver, void *data)
{
    PlaceQuery *query = data;
    g_autofree AtspiRect *place =
        atspi_component_get_extents(query->component, ATSPI_COORD_TYPE_WINDOW, NULL);

    bool same = memcmp(place, &query->place, sizeof *place) == 0;

    query->place = *place;
    return same && place->width > 0 && place->height > 0;
}

AtspiRect ps_driver_extents(PsDriver *driver, const char *role, const char *name)
{
    g_autoptr(AtspiAccessible) widget = ps_driver_find(driver, role, name);
    PlaceQuery query = {atspi_accessible_get_component_iface(widget)};

    ps_driver_wait(driver, is_placed, &query, "a widget to be laid out");
    g_object_unref(query.component);
    return query.place;
}

void ps_driver_click(PsDriver *driver, const char *role, const char *name)
{
    AtspiRect place = ps_driver_extents(driver, role, name);

    /* After a popover has closed, GTK may miss a click that comes with the pointer's arrival. */
    ps_driver_point(driver, place.x + place.width / 2 - 2, place.y + place.height / 2);
    place = ps_driver_extents(driver, role, name);
    ps_driver_click_at(driver, place.x + place.width / 2, place.y + place.height / 2);
}

void ps_driver_click_at(PsDriver *driver, int x, int y)
{
    xdotool("mousemove --window %s %d %d click 1", driver->window, x, y);
}

static void hold_button(PsDriver *driver, bool down)
{
    xdotool(down ? "mousedown 1" : "mouseup 1");
}

void ps_driver_point(PsDriver *driver, int x, int y)
{
    xdotool("mousemove --window %s %d %d", driver->window, x, y);
}

void ps_driver_drag(PsDriver *driver, AtspiPoint from, AtspiPoint to)
{
    ps_driver_point(driver, from.x, from.y);
    hold_button(driver, true);
    ps_driver_point(driver, (from.x + to.x) / 2, (from.y + to.y) / 2);
    ps_driver_point(driver, to.x, to.y);
    hold_button(driver, false);
}

void ps_driver_click_in(PsDriver *driver, const char *title, const char *role, const char *name)
{
    g_autofree char *window = find_window(driver, title);
    AtspiRect place = ps_driver_extents(driver, role, name);

    xdotool("mousemove --window %s %d %d click 1", window, place.x + place.width / 2,
            place.y + place.height / 2);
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

void ps_driver_choose_file(PsDriver *driver, const char *title, const char *path)
{
    ps_driver_focus(driver, title);
    ps_driver_press(driver, "ctrl+l ctrl+a");
    ps_driver_type(driver, path);
    ps_driver_press(driver, "Return");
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

void ps_driver_activate(PsDriver *driver, const char *role, const char *name)
{
    g_autoptr(AtspiAccessible) widget = ps_driver_find(driver, role, name);
    AtspiAction *action = atspi_accessible_get_action_iface(widget);

    g_assert_nonnull(action);
    atspi_action_do_action(action, 0, NULL);
    g_object_unref(action);
}

/* Screenshots */

static cairo_status_t read_png(void *stream, unsigned char *data, unsigned int length)
{
    gsize count = 0;

    g_input_stream_read_all(stream, data, length, &count, NULL, NULL);
    return count == length ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_READ_ERROR;
}

cairo_surface_t *ps_driver_screenshot(PsDriver *driver)
{
    g_autoptr(GBytes) png =
        try_command((const char *[]){"import", "-silent", "-screen", "-window", driver->window,
                                     "-quality", "10", "png24:-", NULL});

    g_assert_nonnull(png);
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(png);
    cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_png, stream);
    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    return image;
}

/* Blending rounds each channel its own way. */
static bool is_near(guint32 a, guint32 b)
{
    for (int shift = 0; shift < 24; shift += 8) {
        if (abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF)) > 2)
            return false;
    }
    return true;
}

typedef struct {
    AtspiRect place;
    guint32 colour;
    int count;
    AtspiPoint first;
} PixelQuery;

static bool has_pixels(PsDriver *driver, void *data)
{
    PixelQuery *query = data;
    AtspiRect place = query->place;
    g_autoptr(cairo_surface_t) image = ps_driver_screenshot(driver);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
    int stride = cairo_image_surface_get_stride(image) / (int)sizeof *pixels;
    int right = MIN(place.x + place.width, cairo_image_surface_get_width(image));
    int bottom = MIN(place.y + place.height, cairo_image_surface_get_height(image));

    for (int y = MAX(place.y, 0); y < bottom; y++) {
        for (int x = MAX(place.x, 0); x < right; x++) {
            if (is_near(pixels[y * stride + x], query->colour) && query->count++ == 0)
                query->first = (AtspiPoint){x, y};
        }
    }
    return query->count > 0;
}

int ps_driver_count_pixels(PsDriver *driver, const char *role, const char *name, guint32 colour)
{
    PixelQuery query = {ps_driver_extents(driver, role, name), colour};

    has_pixels(driver, &query);
    return query.count;
}

AtspiPoint ps_driver_find_pixel(PsDriver *driver, const char *role, const char *name,
                                guint32 colour)
{
    PixelQuery query = {ps_driver_extents(driver, role, name), colour};

    ps_driver_wait(driver, has_pixels, &query, "a colour");
    return query.first;
}
