/* Works the real program as a user would: it reads the window through the accessibility bus,
 * presses keys and buttons with xdotool, and takes screenshots. Run it under `headless`.
 *
 * Nothing here sleeps for a set time. Whatever is sought is waited for, and if it never comes the
 * process aborts with a list of what the window held instead.
 *
 * A role is one of AT-SPI's, such as "push button"; a name is a pattern with * and ?. */
#pragma once

#include <atspi/atspi.h>
#include <cairo.h>
#include <stdbool.h>

typedef struct PsDriver PsDriver;

/* Starts the program named by $PARETOSCOPE and waits for its window. Any warning of the program's
 * ends it, and so fails the test. `arguments` ends with NULL, or is NULL. */
PsDriver *ps_driver_start(const char *const *arguments);

/* The same on a file of problems/, once its result is drawn. */
PsDriver *ps_driver_start_solved(const char *example);

/* A path in the test's own home. Free it. */
char *ps_scratch_path(const char *name);

/* Ends the program with SIGKILL, and leaves its drafts. */
void ps_driver_kill(PsDriver *driver);

/* Activates an action of the window that was opened `window`-th, from 1, over the session bus. */
void ps_driver_act(PsDriver *driver, int window, const char *action, GVariant *parameter);

/* Ends the program if it still runs, and then clears its drafts away. */
void ps_driver_free(PsDriver *driver);

/* Waits for the program to end by itself, and asserts that it ended well. */
void ps_driver_wait_for_exit(PsDriver *driver);

/* Waits until `holds` is true. `what` completes "gave up waiting for". */
void ps_driver_wait(PsDriver *driver, bool (*holds)(PsDriver *driver, void *data), void *data,
                    const char *what);

/* Waits for a widget to be on show. The caller unrefs it. */
AtspiAccessible *ps_driver_find(PsDriver *driver, const char *role, const char *name);
void ps_driver_expect(PsDriver *driver, const char *role, const char *name);
void ps_driver_expect_none(PsDriver *driver, const char *role, const char *name);
void ps_driver_expect_state(PsDriver *driver, const char *role, const char *name,
                            AtspiStateType state, bool wanted);
/* Waits until what an editor or entry holds matches the pattern `text`. */
void ps_driver_expect_text(PsDriver *driver, const char *role, const char *name, const char *text);

/* Waits for every view to be up to date; the second, for a result first. */
void ps_driver_expect_drawn(PsDriver *driver);
void ps_driver_expect_result(PsDriver *driver);

/* Every widget on show, parents first, for the caller to unref. */
GPtrArray *ps_driver_widgets(PsDriver *driver);

/* Gives the keyboard to the window or dialog whose title matches a regular expression. */
void ps_driver_focus(PsDriver *driver, const char *title);
void ps_driver_focus_main(PsDriver *driver);

/* `keys` are xdotool's, separated by spaces: "ctrl+a Delete". */
void ps_driver_press(PsDriver *driver, const char *keys);
void ps_driver_type(PsDriver *driver, const char *text);

/* Clicks the middle of a widget of the main window. */
void ps_driver_click(PsDriver *driver, const char *role, const char *name);

/* The same in the dialog that has this title. */
void ps_driver_click_in(PsDriver *driver, const char *title, const char *role, const char *name);

/* Each takes places in the main window. */
void ps_driver_point(PsDriver *driver, int x, int y);
void ps_driver_drag(PsDriver *driver, AtspiPoint from, AtspiPoint to);
void ps_driver_click_at(PsDriver *driver, int x, int y);

/* Types a path into the file chooser that has this title, and accepts it. */
void ps_driver_choose_file(PsDriver *driver, const char *title, const char *path);

/* Waits for a file to exist, and gives its bytes, with a zero after them. */
GBytes *ps_driver_expect_file(PsDriver *driver, const char *path);

/* Activates a button without the pointer, in any window or dialog. */
void ps_driver_activate(PsDriver *driver, const char *role, const char *name);

void ps_driver_resize(PsDriver *driver, int width, int height);

/* Where a widget is in its window. */
AtspiRect ps_driver_extents(PsDriver *driver, const char *role, const char *name);

/* The first pixel of a widget that has the colour 0xRRGGBB, from the top, once there is one. */
AtspiPoint ps_driver_find_pixel(PsDriver *driver, const char *role, const char *name,
                                guint32 colour);

/* The main window as it is on the screen, for the caller to destroy. */
cairo_surface_t *ps_driver_screenshot(PsDriver *driver);

/* How many pixels of a widget have the colour 0xRRGGBB. */
int ps_driver_count_pixels(PsDriver *driver, const char *role, const char *name, guint32 colour);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsDriver, ps_driver_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AtspiAccessible, g_object_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
