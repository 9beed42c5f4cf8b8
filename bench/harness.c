#include "harness.h"

#include "methods/methods.h"

#include <gsl/gsl_statistics_double.h>
#include <time.h>

PsModel *bench_read(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, &error))
        g_error("%s", error->message);
    g_autoptr(GPtrArray) faults = NULL;
    PsModel *model = ps_methods_read(&(PsSource){path, text}, NULL, &faults);
    if (!model)
        g_error("%s", ps_diagnostic_format(faults->pdata[0]));
    return model;
}

PsRun *bench_solve(PsModel *model, const char *method, const char *settings,
                   const PsRunOptions *options)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSettings) chosen = ps_settings_new(ps_methods_find(method, NULL));
    g_auto(GStrv) pairs = g_strsplit(settings, " ", 0);
    for (int i = 0; pairs[i]; i++) {
        if (!ps_settings_assign(chosen, pairs[i], &error))
            g_error("%s", error->message);
    }
    if (!ps_methods_check(chosen, model, &error))
        g_error("%s", error->message);
    PsRun *run = ps_run_new(model, chosen, options);
    ps_run_solve(run);
    return run;
}

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

double bench_wall_ms(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double bench_cpu_ms(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

double bench_median(double *values, int count)
{
    return gsl_stats_median(values, 1, count);
}
