/* Files as people save them, to and from the UTF-8 with \n line ends that the program works in. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* In bytes. */
#define PS_TEXT_MAX_SIZE ((gsize)16 * 1024 * 1024)

/* How a file was written, so that it can be written back the same way. The strings are static. */
typedef struct {
    const char *charset;
    const char *line_end;
    bool byte_order_mark;
} PsTextFormat;

#define PS_TEXT_FORMAT_DEFAULT ((PsTextFormat){.charset = "UTF-8", .line_end = "\n"})

/* The text, to be freed, or NULL with an error that names the cause. `format` may be NULL. */
char *ps_text_decode(GBytes *bytes, PsTextFormat *format, GError **error);

/* The same for a file, whose name is in any error. One past the size limit is refused unread. */
char *ps_text_load(const char *path, PsTextFormat *format, GError **error);

/* The bytes to save. Text that the format's charset cannot hold becomes UTF-8, and so does
 * `format`. */
GBytes *ps_text_encode(const char *text, PsTextFormat *format);
