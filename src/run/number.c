/* printf() and strtod() take longer over a front than a solver takes to find it, so numbers of
 * everyday size are converted here, in exact integer arithmetic. */
#include "run/number.h"

#include <float.h>
#include <math.h>

#ifdef __SIZEOF_INT128__

/* Between these a number needs no exponent, and the products below fit in 128 bits. */
#define SMALLEST_PLAIN 1e-5
#define LARGEST_PLAIN 1e15

typedef unsigned __int128 Wide;

/* Appends digits / 10^places. */
static void append_decimal(GString *text, guint64 digits, int places)
{
    for (; places > 0 && digits % 10 == 0; places--)
        digits /= 10;

    char buffer[G_ASCII_DTOSTR_BUF_SIZE];
    char *end = buffer + sizeof buffer;
    char *start = end;
    for (int place = 0; digits > 0 || place <= places; place++) {
        if (place == places && places > 0)
            *--start = '.';
        *--start = (char)('0' + digits % 10);
        digits /= 10;
    }
    g_string_append_len(text, start, end - start);
}

/* Rounds to 15 significant digits, then to more, until no other double lies nearer. */
static void append_plain(GString *text, double size)
{
    int exponent = 0;
    double fraction = frexp(size, &exponent);
    guint64 mantissa = (guint64)ldexp(fraction, DBL_MANT_DIG);
    /* Below a power of two, the next double is half as far. */
    int margin = fraction == 0.5 ? 4 : 2;
    int fewest = DBL_DIG - 1 - (int)floor(log10(size));

    /* size · 10^places = mantissa · 5^places / 2^shift, where doubles are 5^places apart. */
    Wide spacing = 1;
    for (int places = 0;; places++, spacing *= 5) {
        if (places < fewest)
            continue;
        int shift = DBL_MANT_DIG - exponent - places;
        Wide exact = mantissa * spacing;
        Wide digits = (exact + ((Wide)1 << shift) / 2) >> shift;
        Wide rounded = digits << shift;
        if (margin * (MAX(rounded, exact) - MIN(rounded, exact)) < spacing) {
            append_decimal(text, (guint64)digits, places);
            return;
        }
    }
}

#endif

static void append_printed(GString *text, double size)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.15g", size), NULL) != size)
        g_ascii_dtostr(digits, sizeof digits, size);
    g_string_append(text, digits);
}

void ps_number_append(GString *text, double number)
{
    if (number == 0) {
        g_string_append_c(text, '0');
        return;
    }
    if (number < 0)
        g_string_append_c(text, '-');
    double size = fabs(number);
#ifdef __SIZEOF_INT128__
    if (size >= SMALLEST_PLAIN && size < LARGEST_PLAIN) {
        append_plain(text, size);
        return;
    }
#endif
    append_printed(text, size);
}

char *ps_numbers_join(const double *numbers, int count)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < count; i++) {
        g_string_append(text, i > 0 ? ", " : "");
        ps_number_append(text, numbers[i]);
    }
    return g_string_free(text, FALSE);
}

double ps_number_round(double number, int digits)
{
    char format[8];
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%dg", CLAMP(digits, 1, 17));
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, number), NULL);
}
