#include "model/text.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define READ_SIZE 65536

/* UTF-32LE's mark begins with UTF-16LE's, so it comes first. */
static const struct {
    const char *charset;
    const char *mark;
    gsize length;
} marks[] = {
    {"UTF-8", BYTE_ORDER_MARK, 3}, {"UTF-32LE", "\xff\xfe\0\0", 4}, {"UTF-32BE", "\0\0\xfe\xff", 4},
    {"UTF-16LE", "\xff\xfe", 2},   {"UTF-16BE", "\xfe\xff", 2},
};

static void set_too_large(GError **error)
{
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_MESSAGE_TOO_LARGE,
                        _("the text is too large: the limit is 16 MB"));
}

/* Without a mark, UTF-16 shows in the zero byte beside each ASCII character. */
static const char *guess_charset(const char *data, gsize size)
{
    gsize zeros[2] = {0, 0};
    for (gsize i = 0; i < size; i++)
        zeros[i % 2] += data[i] == '\0';
    if (size % 2 == 0 && MAX(zeros[0], zeros[1]) > size / 4 && MIN(zeros[0], zeros[1]) <= size / 32)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    return g_utf8_validate_len(data, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

static PsTextFormat detect_format(const char *data, gsize size)
{
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (size >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0)
            return (PsTextFormat){.charset = marks[i].charset, .byte_order_mark = true};
    }
    return (PsTextFormat){.charset = guess_charset(data, size)};
}

static char *to_utf8(const char *data, gsize size, PsTextFormat *format, gsize *length)
{
    if (g_str_equal(format->charset, "UTF-8")) {
        *length = size;
        return g_utf8_validate_len(data, size, NULL) ? g_strndup(data, size) : NULL;
    }
    gsize read = 0;
    g_autofree char *text = g_convert(data, size, "UTF-8", format->charset, &read, length, NULL);
    if (!text && g_str_equal(format->charset, "WINDOWS-1252")) {
        /* Five bytes mean nothing there; Latin-1 keeps every byte for saving. */
        format->charset = "ISO-8859-1";
        return to_utf8(data, size, format, length);
    }
    return read == size ? g_steal_pointer(&text) : NULL;
}

/* Drops the mark and makes every line end \n, in place. Gives the first line end that it met. */
static const char *normalise(char *text)
{
    const char *first = strpbrk(text, "\r\n");
    const char *line_end = !first || *first == '\n' ? "\n" : first[1] == '\n' ? "\r\n" : "\r";
    const char *from = text + (g_str_has_prefix(text, BYTE_ORDER_MARK) ? 3 : 0);
    for (; *from; from++) {
        if (*from != '\r')
            *text++ = *from;
        else if (from[1] != '\n')
            *text++ = '\n';
    }
    *text = '\0';
    return line_end;
}

char *ps_text_decode(GBytes *bytes, PsTextFormat *format, GError **error)
{
    gsize size = g_bytes_get_size(bytes);
    const char *data = size > 0 ? g_bytes_get_data(bytes, NULL) : "";
    if (size > PS_TEXT_MAX_SIZE) {
        set_too_large(error);
        return NULL;
    }
    PsTextFormat found = detect_format(data, size);
    gsize length = 0;
    g_autofree char *text = to_utf8(data, size, &found, &length);
    if (!text) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    _("the text starts as %s but is damaged or cut short; save it again as UTF-8"),
                    found.charset);
        return NULL;
    }
    if (strlen(text) < length) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                            _("this is not plain text: it holds binary data"));
        return NULL;
    }
    found.line_end = normalise(text);
    if (format)
        *format = found;
    return g_steal_pointer(&text);
}

/* A pipe or a device has no size to ask for, so reading stops once it is past the limit. */
static GBytes *read_limited(const char *path, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    GStatBuf status;
    if (g_stat(path, &status) == 0 && status.st_size > (goffset)PS_TEXT_MAX_SIZE) {
        set_too_large(error);
        return NULL;
    }
    FILE *file = g_fopen(path, "rbe");
    gsize count = READ_SIZE;
    while (file && count == READ_SIZE && bytes->len <= PS_TEXT_MAX_SIZE) {
        guint length = bytes->len;
        g_byte_array_set_size(bytes, length + READ_SIZE);
        count = fread(bytes->data + length, 1, READ_SIZE, file);
        bytes->len = length + count;
    }
    int code = errno;
    bool has_failed = !file || ferror(file);
    if (file)
        fclose(file);
    if (has_failed) {
        g_set_error_literal(error, G_IO_ERROR, g_io_error_from_errno(code), g_strerror(code));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

char *ps_text_load(const char *path, PsTextFormat *format, GError **error)
{
    g_autoptr(GBytes) bytes = read_limited(path, error);
    char *text = bytes ? ps_text_decode(bytes, format, error) : NULL;
    if (!text) {
        g_autofree char *name = g_filename_display_name(path);
        g_prefix_error(error, "%s: ", name);
    }
    return text;
}

GBytes *ps_text_encode(const char *text, PsTextFormat *format)
{
    g_autoptr(GString) saved = g_string_new(format->byte_order_mark ? BYTE_ORDER_MARK : "");
    for (; *text; text++) {
        if (*text == '\n')
            g_string_append(saved, format->line_end);
        else
            g_string_append_c(saved, *text);
    }
    gsize size = 0;
    char *data = g_convert(saved->str, saved->len, format->charset, "UTF-8", NULL, &size, NULL);
    if (data)
        return g_bytes_new_take(data, size);
    format->charset = "UTF-8";
    return g_string_free_to_bytes(g_steal_pointer(&saved));
}
