#include "plot/export.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <math.h>

#define DEFAULT_PIXELS 1600
#define LEAST_PIXELS 16
#define MOST_PIXELS 16000
/* The page in the painter's units. At 0.75 points to the unit its text is 9 points high. */
#define PAGE_WIDTH 560.0
#define PAGE_HEIGHT 448.0
#define POINTS_PER_UNIT 0.75

static const char *const endings[] = {
    [PS_FIGURE_PNG] = ".png",
    [PS_FIGURE_SVG] = ".svg",
    [PS_FIGURE_PDF] = ".pdf",
};

bool ps_figure_format_for(const char *name, PsFigureFormat *format, GError **error)
{
    const char *ending = strrchr(name, '.');
    for (size_t i = 0; ending && i < G_N_ELEMENTS(endings); i++) {
        if (g_ascii_strcasecmp(ending, endings[i]) == 0) {
            *format = (PsFigureFormat)i;
            return true;
        }
    }
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                _("%s: a figure's name must end in .png, .svg or .pdf"), name);
    return false;
}

static cairo_status_t append(void *file, const unsigned char *data, unsigned int length)
{
    g_string_append_len(file, (const char *)data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *new_surface(PsFigureFormat format, double scale, GString *file)
{
    double width = scale * PAGE_WIDTH;
    double height = scale * PAGE_HEIGHT;
    if (format == PS_FIGURE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, lround(width), lround(height));
    if (format == PS_FIGURE_SVG) {
        cairo_surface_t *surface = cairo_svg_surface_create_for_stream(append, file, width, height);
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
        return surface;
    }
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(append, file, width, height);
    /* Cairo leaves out a date that it cannot read, and would otherwise write the time of day. */
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return surface;
}

static cairo_status_t paint(cairo_surface_t *surface, double scale, const PsScene *scene,
                            PsViewport viewport)
{
    g_autoptr(PsPainter) painter = ps_painter_new();
    cairo_t *cr = cairo_create(surface);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_scale(cr, scale, scale);
    viewport.dark = false;
    ps_map_free(ps_painter_draw(painter, scene, &viewport, cr, PAGE_WIDTH, PAGE_HEIGHT));
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    return status;
}

/* Cairo 1.16 numbers an SVG's page by how many surfaces the process has made. */
static void drop_surface_number(GString *svg)
{
    static const char id[] = "<g id=\"surface";
    const char *found = g_strrstr(svg->str, id);
    if (found) {
        const char *number = found + strlen(id);
        g_string_erase(svg, number - svg->str, (gssize)strspn(number, "0123456789"));
    }
}

GBytes *ps_figure_render(const PsScene *scene, const PsViewport *viewport, PsFigureFormat format,
                         int pixels, GError **error)
{
    pixels = pixels == 0 ? DEFAULT_PIXELS : pixels;
    if (format == PS_FIGURE_PNG && (pixels < LEAST_PIXELS || pixels > MOST_PIXELS)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("a PNG can be from %d to %d pixels wide, not %d"), LEAST_PIXELS, MOST_PIXELS,
                    pixels);
        return NULL;
    }
    g_autoptr(GString) file = g_string_new(NULL);
    double scale = format == PS_FIGURE_PNG ? pixels / PAGE_WIDTH : POINTS_PER_UNIT;
    cairo_surface_t *surface = new_surface(format, scale, file);
    cairo_status_t status = paint(surface, scale, scene, *viewport);
    if (status == CAIRO_STATUS_SUCCESS && format == PS_FIGURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, append, file);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, _("the figure could not be drawn: %s"),
                    cairo_status_to_string(status));
        return NULL;
    }
    if (format == PS_FIGURE_SVG)
        drop_surface_number(file);
    return g_string_free_to_bytes(g_steal_pointer(&file));
}
