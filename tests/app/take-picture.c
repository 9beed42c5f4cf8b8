/* take-picture PNG ARGUMENT...: starts the program with the arguments, and pictures its window once
 * a result has been drawn. */
#include "driver.h"

static bool same_pixels(cairo_surface_t *a, cairo_surface_t *b)
{
    int size = cairo_image_surface_get_stride(a) * cairo_image_surface_get_height(a);

    return size == cairo_image_surface_get_stride(b) * cairo_image_surface_get_height(b) &&
           memcmp(cairo_image_surface_get_data(a), cairo_image_surface_get_data(b), size) == 0;
}

static bool is_still(PsDriver *driver, void *data)
{
    cairo_surface_t **picture = data;
    g_autoptr(cairo_surface_t) before = *picture;

    *picture = ps_driver_screenshot(driver);
    return before != NULL && same_pixels(before, *picture);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        g_printerr("Usage: take-picture PNG ARGUMENT...\n");
        return EXIT_FAILURE;
    }

    g_autoptr(PsDriver) driver = ps_driver_start((const char *const *)argv + 2);
    g_autoptr(cairo_surface_t) picture = NULL;
    ps_driver_expect_result(driver);
    ps_driver_wait(driver, is_still, &picture, "the window to come to rest");
    return cairo_surface_write_to_png(picture, argv[1]) == CAIRO_STATUS_SUCCESS ? EXIT_SUCCESS
                                                                                : EXIT_FAILURE;
}
