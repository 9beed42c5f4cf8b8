/* paretoscope-cli solve. */
#include "cli/cli.h"

#include "cli/outputs.h"
#include "cli/progress.h"
#include "methods/methods.h"

#include <signal.h>
#include <stdio.h>
#include <time.h>

/* The options as typed. They are taken as file names are, which GLib does not recode. */
typedef struct {
    char *method;
    GStrv assignments;
    char *threads;
} Request;

static void request_clear(Request *request)
{
    g_free(request->method);
    g_strfreev(request->assignments);
    g_free(request->threads);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, request_clear)

static bool parse(char **arguments, Request *request, PsOutputs *outputs)
{
    const GOptionEntry entries[] = {
        {"method", 0, 0, G_OPTION_ARG_FILENAME, &request->method,
         N_("The method, if not the model's own or auto"), N_("ID")},
        {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request->assignments,
         N_("Change one of the method's settings"), N_("KEY=VALUE")},
        {"threads", 0, 0, G_OPTION_ARG_FILENAME, &request->threads,
         N_("The number of threads, if not one for each processor"), N_("N")},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(GOptionContext) context = g_option_context_new(N_("MODEL [DATA]"));
    g_option_context_set_summary(context, N_("Finds a model's optimum or its Pareto front."));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    ps_outputs_add_options(outputs, context);
    return ps_cli_parse(context, arguments) && ps_outputs_check(outputs, arguments + 1);
}

static PsSettings *choose_settings(const Request *request, const PsModel *model, GError **error)
{
    const PsMethod *method = NULL;
    if (request->method != NULL) {
        method = ps_methods_find(request->method, error);
        if (method == NULL)
            return NULL;
    }
    g_autoptr(PsSettings) settings = ps_methods_settings(method, model, error);
    if (settings == NULL)
        return NULL;
    for (int i = 0; request->assignments != NULL && request->assignments[i] != NULL; i++) {
        if (!ps_settings_assign(settings, request->assignments[i], error))
            return NULL;
    }
    return ps_methods_check(settings, model, error) ? g_steal_pointer(&settings) : NULL;
}

static _Atomic(PsRun *) interruptible;
static _Atomic gint64 interrupted_at;

/* Ctrl+C stops the run and keeps its points; pressed again, it ends the program. A repeat within a
 * second is the same request: timeout(1), for one, sends each signal twice. */
static void interrupt(int signal_number)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    gint64 moment = (gint64)now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
    gint64 first = 0;
    if (atomic_compare_exchange_strong(&interrupted_at, &first, moment)) {
        ps_run_stop(atomic_load(&interruptible));
    } else if (moment - first > G_USEC_PER_SEC) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

static bool solve_and_write(PsRun *run, const PsOutputs *outputs)
{
    struct sigaction before;
    atomic_store(&interruptible, run);
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = SA_RESTART},
              &before);

    PsProgress *progress = ps_progress_start(_(ps_settings_method(ps_run_settings(run))->name));
    ps_run_solve(run);
    g_clear_pointer(&progress, ps_progress_end);
    bool written = ps_outputs_write(outputs, run, NULL);
    fflush(stdout); /* main() reports a failure */

    sigaction(SIGINT, &before, NULL);
    return written;
}

PsExit ps_cli_solve(char **arguments)
{
    g_auto(Request) request = {0};
    g_autoptr(PsOutputs) outputs = ps_outputs_new();
    PsRunOptions options = {0};
    if (!parse(arguments, &request, outputs) ||
        !ps_cli_parse_count("--threads", request.threads, PS_MOST_THREADS, &options.threads))
        return PS_EXIT_REFUSED;
    options.traced = ps_outputs_need_trace(outputs);

    g_autoptr(PsModel) model = ps_cli_load(arguments);
    if (model == NULL)
        return PS_EXIT_REFUSED;
    g_autoptr(GError) error = NULL;
    g_autoptr(PsSettings) settings = choose_settings(&request, model, &error);
    if (settings == NULL)
        return ps_cli_refuse("%s", error->message);

    g_autoptr(PsRun) run = ps_run_new(model, settings, &options);
    if (!solve_and_write(run, outputs))
        return PS_EXIT_REFUSED;
    return ps_cli_exit_for(run);
}
