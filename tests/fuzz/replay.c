/* replay FOLDER…: gives a harness each file of the folders, then seeded changes to each. */
#include "fuzz.h"

#include <glib.h>

#define CHANGES 40

static void test_file(const void *path)
{
    g_autofree char *data = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &data, &size, NULL));
    LLVMFuzzerTestOneInput((uint8_t *)data, size);

    g_autoptr(GRand) random = g_rand_new_with_seed(size);
    for (int i = 0; i < CHANGES && size > 0; i++) {
        g_autofree char *changed = g_memdup2(data, size);
        char byte = data[g_rand_int_range(random, 0, (int)size)];
        changed[g_rand_int_range(random, 0, (int)size)] = byte;
        LLVMFuzzerTestOneInput((uint8_t *)changed, size);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (int i = 1; i < argc; i++) {
        g_autoptr(GDir) folder = g_dir_open(argv[i], 0, NULL);
        g_assert_nonnull(folder);
        for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
            g_autofree char *test = g_strdup_printf("/replay/%d/%s", i, name);
            g_test_add_data_func_full(test, g_build_filename(argv[i], name, NULL), test_file,
                                      g_free);
        }
    }
    return g_test_run();
}
