/* The models of problems/, which are built into the program. */
#pragma once

#include <gio/gio.h>

/* A menu of them by title, for the caller to unref. Each item activates `action` with the
 * example's name. */
GMenuModel *ps_examples_menu(const char *action);

/* The example of that name, for the caller to unref. */
GFile *ps_examples_file(const char *name);
