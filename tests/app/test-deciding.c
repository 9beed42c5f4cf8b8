/* From the gallery or a blank page to a decision, in the real window. */
#include "driver.h"

/* In the light theme. */
enum {
    KNEE_ORANGE = 0xE69F00,
    RIVAL_RED = 0xD55E00,
    CAP_GREEN = 0x009E73,
};

/* A place given in shares of a widget, from its top left. */
static AtspiPoint within(PsDriver *driver, const char *role, const char *name, double x, double y)
{
    AtspiRect place = ps_driver_extents(driver, role, name);

    return (AtspiPoint){place.x + (int)(x * place.width), place.y + (int)(y * place.height)};
}

static void click_within(PsDriver *driver, const char *role, const char *name, double x, double y)
{
    AtspiPoint place = within(driver, role, name, x, y);

    ps_driver_click_at(driver, place.x, place.y);
}

/* No key is pressed, so the file goes where the chooser starts, under the name that it offers. */
static void test_pointer_alone(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start(NULL);
    g_autofree char *path = ps_scratch_path("welded-beam.csv");

    ps_driver_click(driver, "push button", "A welded beam");
    ps_driver_expect_result(driver);
    AtspiPoint knee = ps_driver_find_pixel(driver, "image", "Objective space", KNEE_ORANGE);
    ps_driver_click_at(driver, knee.x, knee.y + 4);
    ps_driver_expect(driver, "label", "Here * less of deflection takes * more of cost.");
    ps_driver_expect(driver, "label", "*shear: easing it by 1 gives * less of cost*");

    click_within(driver, "image", "Objective space", 0.6, 0.3);
    ps_driver_expect(driver, "label", "Closest to the aspiration");
    ps_driver_click(driver, "push button", "CSV…");
    ps_driver_click_in(driver, "Export Solutions", "push button", "*Save");
    g_autoptr(GBytes) csv = ps_driver_expect_file(driver, path);
    g_auto(GStrv) lines = g_strsplit(g_bytes_get_data(csv, NULL), "\n", 0);
    g_assert_cmpstr(lines[0], ==, "weld,seam,depth,width,cost,deflection");
    /* The header, the front, the point for the aspiration, and nothing after the last line's end.
     */
    g_assert_cmpuint(g_strv_length(lines), ==, 1 + 100 + 1 + 1);
}

static void fill_form(PsDriver *driver, const char *button, const char *fields)
{
    ps_driver_click(driver, "push button", button);
    ps_driver_expect(driver, "text", "Name*");
    ps_driver_type(driver, fields);
}

static void test_forms(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start(NULL);

    ps_driver_click(driver, "push button", "New Model");
    ps_driver_expect(driver, "label", "Add a variable to begin*");
    fill_form(driver, "Add a Variable", "width\t0,5\t3\n");
    ps_driver_expect(driver, "label", "Add an objective*");
    fill_form(driver, "Add an Objective", "cost\t2*widht\n");
    ps_driver_expect(driver, "label", "*did you mean 'width'*");
    ps_driver_press(driver, "BackSpace BackSpace");
    ps_driver_type(driver, "th\n");
    ps_driver_expect_text(driver, "text", "Model",
                          "# A new model\nvar width >= 0.5, <= 3;\nminimize cost: 2?width;\n");
    ps_driver_click(driver, "push button", "Solve");
    ps_driver_expect(driver, "label", "*width ≥ 0.5: easing it by 1 gives 2 less of cost");

    ps_driver_press(driver, "F1");
    ps_driver_expect(driver, "label", "subject to budget*");
}

static void test_completion(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start(NULL);

    ps_driver_press(driver, "ctrl+n");
    ps_driver_type(driver, "var width; minimize cost: 2*");
    ps_driver_expect(driver, "label", "Line 2:*");
    ps_driver_type(driver, "wi");
    ps_driver_expect(driver, "label", "width");
    ps_driver_press(driver, "Down Return");
    ps_driver_expect_text(driver, "text", "Model", "*cost: 2?width");

    ps_driver_press(driver, "plus s ctrl+space");
    ps_driver_expect(driver, "label", "sin");
}

static void test_touching(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start_solved("muca-1.mod");
    AtspiPoint line = ps_driver_find_pixel(driver, "image", "Objective space", CAP_GREEN);

    ps_driver_drag(driver, line, (AtspiPoint){line.x, line.y + 200});
    ps_driver_expect_text(driver, "text", "ε*", "1.*");
    ps_driver_expect(driver, "label", "Solved: miss_east = *");

    click_within(driver, "image", "Decision space", 0.3, 0.6);
    ps_driver_click(driver, "page tab", "Runs");
    ps_driver_expect(driver, "label", "*epsilon=* start=*");
}

static void test_parameter(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start_solved("truss.mod");

    ps_driver_drag(driver, within(driver, "slider", "load", 0.5, 0.5),
                   within(driver, "slider", "load", 1.2, 0.5));
    ps_driver_expect_text(driver, "text", "Model", "*param load := 200;*");
    ps_driver_expect_result(driver);
    ps_driver_expect_none(driver, "label", "Edited since");
    ps_driver_click(driver, "page tab", "Runs");
    ps_driver_click(driver, "check box", "1 · Automatic");
    ps_driver_expect(driver, "label", "Edited since");
}

static void test_filter(void)
{
    g_autoptr(PsDriver) driver = ps_driver_start_solved("classic-water.mod");
    AtspiPoint knee = ps_driver_find_pixel(driver, "image", "Objective space", KNEE_ORANGE);

    ps_driver_click(driver, "page tab", "Solutions");
    ps_driver_drag(driver, (AtspiPoint){knee.x, knee.y - 40}, (AtspiPoint){knee.x, knee.y + 40});
    ps_driver_expect(driver, "push button", "?? of 200: Show All");
    ps_driver_click(driver, "push button", "Copy");
    ps_driver_expect(driver, "label", "Copied ?? rows");
}

static void test_saved_and_overlaid(void)
{
    g_autoptr(PsDriver) first = ps_driver_start_solved("nsga2-1.mod");
    g_autofree char *path = ps_scratch_path("kept.psrun");

    ps_driver_click(first, "push button", "Export");
    ps_driver_activate(first, "menu item", "Save *un…");
    ps_driver_choose_file(first, "Save Run", path);
    ps_driver_expect(first, "label", "Wrote “kept.psrun”");
    g_clear_pointer(&first, ps_driver_free);

    g_autoptr(PsDriver) driver = ps_driver_start((const char *[]){path, NULL});
    ps_driver_expect_result(driver);
    ps_driver_expect_text(driver, "text", "Model", "# Tanaka*");
    ps_driver_expect_none(driver, "label", "Edited since");
    ps_driver_click(driver, "push button", "Method");
    ps_driver_expect_state(driver, "list item", "NSGA-II", ATSPI_STATE_FOCUSED, true);
    ps_driver_press(driver, "Home Return");
    ps_driver_click(driver, "page tab", "Runs");
    ps_driver_click(driver, "push button", "Solve");
    ps_driver_expect(driver, "check box", "2 · Automatic");
    ps_driver_click(driver, "check box", "Overlay Run 1");
    ps_driver_find_pixel(driver, "image", "Objective space", RIVAL_RED);
    ps_driver_expect(driver, "label", "Hypervolume is measured from f1 = *");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/deciding/pointer-alone", test_pointer_alone);
    g_test_add_func("/deciding/forms", test_forms);
    g_test_add_func("/deciding/completion", test_completion);
    g_test_add_func("/deciding/touching", test_touching);
    g_test_add_func("/deciding/parameter", test_parameter);
    g_test_add_func("/deciding/filter", test_filter);
    g_test_add_func("/deciding/saved-and-overlaid", test_saved_and_overlaid);
    return g_test_run();
}
