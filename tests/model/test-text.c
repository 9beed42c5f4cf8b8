#include "model/text.h"

#include <gio/gio.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1

typedef struct {
    const char *data;
    gsize size;
    const char *text; /* or part of the error */
} Sample;

static void test_round_trip(void)
{
    static const Sample samples[] = {
        {BYTES(""), ""},
        {BYTES("é\n"), "é\n"},
        {BYTES("\xef\xbb\xbfx\r\ny\r\n"), "x\ny\n"},
        {BYTES("x\ry"), "x\ny"},
        {BYTES("\xe9\x80\n"), "é€\n"},
        {BYTES("\xe9\x81"), "é\xc2\x81"},
        {BYTES("\xff\xfex\0\x64\x22\r\0\n\0"), "x≤\n"},
        {BYTES("\xfe\xff\0x\0\n"), "x\n"},
        {BYTES("x\0y\0"), "xy"},
        {BYTES("\0x\0y"), "xy"},
        {BYTES("\xff\xfe\0\0x\0\0\0"), "x"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(samples[i].data, samples[i].size);
        PsTextFormat format;
        g_autofree char *text = ps_text_decode(bytes, &format, NULL);
        g_assert_cmpstr(text, ==, samples[i].text);
        g_autoptr(GBytes) saved = ps_text_encode(text, &format);
        g_assert_true(g_bytes_equal(saved, bytes));
    }
}

static void test_not_text(void)
{
    static const Sample samples[] = {
        {BYTES("PK\3\4\0\0rest of an archive"), "binary"},
        {BYTES("\xff\xfex\0y"), "UTF-16LE"},
        {BYTES("\xef\xbb\xbf\xe9"), "UTF-8"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(samples[i].data, samples[i].size);
        g_autoptr(GError) error = NULL;
        g_assert_null(ps_text_decode(bytes, NULL, &error));
        g_assert_nonnull(strstr(error->message, samples[i].text));
    }
}

static void test_outgrown_charset(void)
{
    PsTextFormat format = {.charset = "WINDOWS-1252", .line_end = "\r\n"};
    g_autoptr(GBytes) saved = ps_text_encode("α\n", &format);
    g_assert_cmpstr(format.charset, ==, "UTF-8");
    g_assert_cmpmem(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved), "α\r\n", 4);
}

static void assert_load_fails(const char *path, int code)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(ps_text_load(path, NULL, &error));
    g_assert_error(error, G_IO_ERROR, code);
    g_assert_true(g_str_has_prefix(error->message, path));
}

static void test_load(void)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autofree char *path = g_build_filename(folder, "model.mod", NULL);
    assert_load_fails(path, G_IO_ERROR_NOT_FOUND);
    assert_load_fails(folder, G_IO_ERROR_IS_DIRECTORY);

    g_autofree char *largest = g_strnfill(PS_TEXT_MAX_SIZE, ' ');
    g_assert_true(g_file_set_contents(path, largest, -1, NULL));
    g_autofree char *text = ps_text_load(path, NULL, NULL);
    g_assert_true(g_strcmp0(text, largest) == 0);
    g_assert_no_errno(truncate(path, PS_TEXT_MAX_SIZE + 1));
    assert_load_fails(path, G_IO_ERROR_MESSAGE_TOO_LARGE);
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(g_rmdir(folder));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/round-trip", test_round_trip);
    g_test_add_func("/text/not-text", test_not_text);
    g_test_add_func("/text/outgrown-charset", test_outgrown_charset);
    g_test_add_func("/text/load", test_load);
    return g_test_run();
}
