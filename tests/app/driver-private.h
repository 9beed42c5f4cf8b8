/* What the driver's own files share. */
#pragma once

#include "driver.h"

#include <gio/gio.h>

struct PsDriver {
    GSubprocess *process;
    int pid;
    bool exit_expected;
    char *window;      /* the main window's X id */
    GHashTable *known; /* each widget met so far, by its path on the bus */
};

/* What the command printed, or NULL if it failed. */
GBytes *ps_try_command(const char *const *arguments);
void ps_run_command(const char *const *arguments);

/* The words are split at spaces. */
void ps_xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Waits for a window whose title matches, and gives its X id. Free it. */
char *ps_driver_find_window(PsDriver *driver, const char *title);

void ps_driver_print_widgets(PsDriver *driver);
