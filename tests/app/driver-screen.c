/* Screenshots, and the colours in them. */
#include "driver-private.h"

static cairo_status_t read_png(void *stream, unsigned char *data, unsigned int length)
{
    gsize count = 0;

    g_input_stream_read_all(stream, data, length, &count, NULL, NULL);
    return count == length ? CAIRO_STATUS_SUCCESS : CAIRO_STATUS_READ_ERROR;
}

cairo_surface_t *ps_driver_screenshot(PsDriver *driver)
{
    g_autoptr(GBytes) png =
        ps_try_command((const char *[]){"import", "-silent", "-screen", "-window", driver->window,
                                        "-quality", "10", "png24:-", NULL});

    g_assert_nonnull(png);
    g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(png);
    cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_png, stream);
    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    return image;
}

/* Blending rounds each channel its own way. */
static bool is_near(guint32 a, guint32 b)
{
    for (int shift = 0; shift < 24; shift += 8) {
        if (abs((int)(a >> shift & 0xFF) - (int)(b >> shift & 0xFF)) > 2)
            return false;
    }
    return true;
}

typedef struct {
    AtspiRect place;
    guint32 colour;
    int count;
    AtspiPoint first;
} PixelQuery;

static bool has_pixels(PsDriver *driver, void *data)
{
    PixelQuery *query = data;
    AtspiRect place = query->place;
    g_autoptr(cairo_surface_t) image = ps_driver_screenshot(driver);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(image);
    int stride = cairo_image_surface_get_stride(image) / (int)sizeof *pixels;
    int right = MIN(place.x + place.width, cairo_image_surface_get_width(image));
    int bottom = MIN(place.y + place.height, cairo_image_surface_get_height(image));

    for (int y = MAX(place.y, 0); y < bottom; y++) {
        for (int x = MAX(place.x, 0); x < right; x++) {
            if (is_near(pixels[y * stride + x], query->colour) && query->count++ == 0)
                query->first = (AtspiPoint){x, y};
        }
    }
    return query->count > 0;
}

int ps_driver_count_pixels(PsDriver *driver, const char *role, const char *name, guint32 colour)
{
    PixelQuery query = {ps_driver_extents(driver, role, name), colour};

    has_pixels(driver, &query);
    return query.count;
}

AtspiPoint ps_driver_find_pixel(PsDriver *driver, const char *role, const char *name,
                                guint32 colour)
{
    PixelQuery query = {ps_driver_extents(driver, role, name), colour};

    ps_driver_wait(driver, has_pixels, &query, "a colour");
    return query.first;
}
