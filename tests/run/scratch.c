/* G_TEST_OPTION_ISOLATE_DIRS would do this, but leaks, which would hide our own leaks. */
#include "run/scratch.h"

#include <glib/gstdio.h>

static char *folder;

static void remove_folder(void *unused)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = g_dir_read_name(listing); name != NULL;
         name = g_dir_read_name(listing)) {
        g_autofree char *path = scratch_path(name);
        g_assert_no_errno(g_remove(path));
    }
    g_assert_no_errno(g_rmdir(folder));
    g_clear_pointer(&folder, g_free);
}

char *scratch_path(const char *name)
{
    if (folder == NULL) {
        folder = g_dir_make_tmp("paretoscope-XXXXXX", NULL);
        g_assert_nonnull(folder);
        g_test_queue_destroy(remove_folder, NULL);
    }
    return g_build_filename(folder, name, NULL);
}

char *scratch_read(const char *name)
{
    g_autofree char *path = scratch_path(name);
    char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

void scratch_write(const char *name, const char *text)
{
    g_autofree char *path = scratch_path(name);
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}
