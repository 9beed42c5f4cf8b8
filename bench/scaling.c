/* How the automatic method's time and memory grow with the points, and fall with a second thread.
 * It takes one model, so that the process's peak memory is that model's. */
#include "harness.h"
#include "run/memory.h"

#include <stdio.h>
#include <sys/resource.h>

static double time_front(PsModel *model, int points, int threads)
{
    g_autofree char *settings = g_strdup_printf("points=%d", points);
    double times[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        double began = bench_wall_ms();
        g_autoptr(PsRun) run =
            bench_solve(model, "auto", settings, &(PsRunOptions){.threads = threads});
        times[i] = bench_wall_ms() - began;
        const PsResult *result = ps_run_result(run);
        if (result->status != PS_STATUS_SOLVED || (int)result->points->len < points * 9 / 10)
            g_error("%s with %u points", ps_status_id(result->status), result->points->len);
    }
    return bench_median(times, REPEATS);
}

static double peak_megabytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        g_printerr("Usage: %s MODEL\n", argv[0]);
        return 2;
    }
    ps_memory_keep_freed(); /* as the window does */
    g_autoptr(PsModel) model = bench_read(argv[1]);
    double alone = time_front(model, 100, 1);
    double paired = time_front(model, 100, 2);
    printf("%s\n", model->title);
    printf("  100 points: %.1f ms on one thread, %.1f ms on two (%.2f times as fast), %.0f MB\n",
           alone, paired, alone / paired, peak_megabytes());
    double tenfold = time_front(model, 1000, 1);
    paired = time_front(model, 1000, 2);
    printf("  1000 points: %.1f ms on one thread (%.1f times as long), %.1f ms on two (%.2f times "
           "as fast)\n",
           tenfold, tenfold / alone, paired, tenfold / paired);
    return 0;
}
