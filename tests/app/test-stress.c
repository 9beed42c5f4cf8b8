/* Solving, stopping, editing, changing the method, scrubbing and closing, in a seeded random order
 * and without waiting for each other. The program must end well and with no warning; built with
 * sanitizers, it must leak nothing. */
#include "driver.h"

#include <gio/gio.h>

#define ROUNDS (g_test_thorough() ? 20 : 6)
#define MOVES 40

/* Too long to end by itself. */
#define SLOW                                                                                       \
    "var x{1..60} in [-2, 2]; minimize a: sum{i in 1..60} x[i]^2; minimize b: sum{i in 1..60} "    \
    "sin(5*x[i]);"                                                                                 \
    "option paretoscope_options 'method=nsga2 generations=1000000';"

typedef struct {
    PsDriver *driver;
    GRand *random;
    AtspiRect views[2];
    AtspiRect scrubber;
    AtspiRect tabs[3];
    int offset; /* the text's least value of f, which tells it from every earlier text */
} Monkey;

static int roll(Monkey *monkey, int sides)
{
    return g_rand_int_range(monkey->random, 0, sides);
}

static void click_somewhere(Monkey *monkey, AtspiRect place)
{
    int x = place.x + roll(monkey, place.width);

    ps_driver_click_at(monkey->driver, x, place.y + roll(monkey, place.height));
}

/* The second objective comes and goes, and with it the views and the methods that fit. */
static void edit(Monkey *monkey, bool front)
{
    g_autofree char *text =
        g_strdup_printf("var x in [0,2];var y in [0,2];minimize f:%d+(x-1)^2+y;%s",
                        ++monkey->offset, front ? "minimize g:x^2+(y-2)^2;" : "");

    ps_driver_click_at(monkey->driver, 200, 200);
    ps_driver_press(monkey->driver, "ctrl+a");
    ps_driver_type(monkey->driver, text);
}

static void choose_method(Monkey *monkey, const char *id)
{
    ps_driver_act(monkey->driver, 1, "method", g_variant_new_string(id));
}

static void move(Monkey *monkey)
{
    static const char *const methods[] = {"auto",    "muca",   "concessions", "conical",
                                          "penalty", "filled", "nsga2"};
    static const char *const keys[] = {"ctrl+Return",
                                       "ctrl+Return ctrl+Return",
                                       "ctrl+shift+Return",
                                       "alt+period",
                                       "ctrl+Return alt+period",
                                       "alt+Left",
                                       "alt+Page_Down",
                                       "alt+End",
                                       "alt+p"};
    int kind = roll(monkey, 16);

    if (kind == 0)
        edit(monkey, roll(monkey, 3) > 0);
    else if (kind <= 2)
        choose_method(monkey, methods[roll(monkey, G_N_ELEMENTS(methods))]);
    else if (kind <= 4)
        click_somewhere(monkey, monkey->scrubber);
    else if (kind <= 7)
        click_somewhere(monkey, monkey->views[roll(monkey, 2)]);
    else if (kind == 8)
        click_somewhere(monkey, monkey->tabs[roll(monkey, 3)]);
    else
        ps_driver_press(monkey->driver, keys[roll(monkey, G_N_ELEMENTS(keys))]);
}

/* The result on show is the text's own, or else is marked. */
static void check_result(Monkey *monkey)
{
    edit(monkey, false);
    choose_method(monkey, "auto");
    ps_driver_press(monkey->driver, "ctrl+Return");

    g_autofree char *result = g_strdup_printf("Solved: f = %d,*", monkey->offset);
    ps_driver_expect(monkey->driver, "label", result);
    ps_driver_expect_none(monkey->driver, "label", "Edited since");
    edit(monkey, true);
    ps_driver_expect(monkey->driver, "label", "Edited since");
}

/* A second start only asks the first for another window, which is then closed in mid-run. */
static void open_and_close(Monkey *monkey, const char *path)
{
    g_autoptr(GSubprocess) second =
        g_subprocess_new(0, NULL, g_getenv("PARETOSCOPE"), "--solve", path, NULL);

    g_assert_true(g_subprocess_wait_check(second, NULL, NULL));
    ps_driver_focus(monkey->driver, "^slow");
    g_usleep(roll(monkey, 200) * G_TIME_SPAN_MILLISECOND);
    ps_driver_press(monkey->driver, "ctrl+w");
    ps_driver_expect_none(monkey->driver, "frame", "slow*");
    ps_driver_focus_main(monkey->driver);
}

static void test_random_order(void)
{
    static const char *const tabs[] = {"Solutions", "Steps", "Runs"};
    g_autofree char *slow = ps_scratch_path("slow.mod");
    g_autoptr(PsDriver) driver = ps_driver_start_solved("muca-1.mod");
    g_autoptr(GRand) random = g_rand_new_with_seed(g_test_thorough() ? g_test_rand_int() : 1);
    Monkey monkey = {driver, random,
                     .scrubber = ps_driver_extents(driver, "slider", "Step on show")};

    g_assert_true(g_file_set_contents(slow, SLOW, -1, NULL));
    monkey.views[0] = ps_driver_extents(driver, "image", "Decision space");
    monkey.views[1] = ps_driver_extents(driver, "image", "Objective space");
    for (gsize i = 0; i < G_N_ELEMENTS(tabs); i++)
        monkey.tabs[i] = ps_driver_extents(driver, "page tab", tabs[i]);

    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < MOVES; i++)
            move(&monkey);
        if (round % 2 == 0)
            open_and_close(&monkey, slow);
        else
            check_result(&monkey);
    }
    ps_driver_press(driver, "ctrl+Return ctrl+q");
    ps_driver_activate(driver, "push button", "*Discard");
    ps_driver_wait_for_exit(driver);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stress/random-order", test_random_order);
    return g_test_run();
}
