/* take-picture ARGUMENT...: starts the program with the arguments, and follows the orders on
 * standard input. Each is a line, quoted as in a shell:
 *
 *   size WIDTH HEIGHT    press KEYS         click ROLE NAME    click-at X Y
 *   expect ROLE NAME     type TEXT          picture PNG
 */
#include "driver.h"

#include <stdio.h>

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

    ps_driver_expect_drawn(driver);
    *picture = ps_driver_screenshot(driver);
    return before != NULL && same_pixels(before, *picture);
}

static void take_picture(PsDriver *driver, const char *path)
{
    g_autoptr(cairo_surface_t) picture = NULL;

    ps_driver_point(driver, 0, 0);
    ps_driver_wait(driver, is_still, &picture, "the window to come to rest");
    if (cairo_surface_write_to_png(picture, path) != CAIRO_STATUS_SUCCESS)
        g_error("%s could not be written", path);
}

static int number(const char *word)
{
    return (int)g_ascii_strtoll(word, NULL, 10);
}

static void follow(PsDriver *driver, const char *order)
{
    g_auto(GStrv) words = NULL;
    int count = 0;

    if (!g_shell_parse_argv(order, &count, &words, NULL))
        g_error("cannot read the order: %s", order);
    if (count == 3 && g_str_equal(words[0], "size"))
        ps_driver_resize(driver, number(words[1]), number(words[2]));
    else if (count == 2 && g_str_equal(words[0], "press"))
        ps_driver_press(driver, words[1]);
    else if (count == 2 && g_str_equal(words[0], "type"))
        ps_driver_type(driver, words[1]);
    else if (count == 3 && g_str_equal(words[0], "click"))
        ps_driver_click(driver, words[1], words[2]);
    else if (count == 3 && g_str_equal(words[0], "click-at"))
        ps_driver_click_at(driver, number(words[1]), number(words[2]));
    else if (count == 3 && g_str_equal(words[0], "expect"))
        ps_driver_expect(driver, words[1], words[2]);
    else if (count == 2 && g_str_equal(words[0], "picture"))
        take_picture(driver, words[1]);
    else
        g_error("no such order: %s", order);
}

int main(int argc, char **argv)
{
    g_autoptr(PsDriver) driver = ps_driver_start((const char *const *)argv + 1);
    char order[1024];

    while (fgets(order, sizeof order, stdin) != NULL)
        follow(driver, order);
    return EXIT_SUCCESS;
}
