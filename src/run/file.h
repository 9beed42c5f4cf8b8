/* Writing a file without risk to the one that it replaces. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Puts the bytes at `path` whole, or leaves what was there and gives a G_FILE_ERROR that names the
 * file and the cause. A file keeps its permissions, a symbolic link is followed, and a device or a
 * pipe is simply written to. */
bool ps_file_write(const char *path, GBytes *bytes, GError **error);
