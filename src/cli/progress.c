#include "cli/progress.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"

struct PsProgress {
    const char *method_name;
    pthread_t thread;
    sem_t ended;
};

/* A run that ends within a second shows nothing. */
static void *tick(void *data)
{
    PsProgress *progress = data;
    struct timespec next;
    clock_gettime(CLOCK_MONOTONIC, &next);
    next.tv_sec++;

    int seconds = 0;
    for (; sem_clockwait(&progress->ended, CLOCK_MONOTONIC, &next) != 0; next.tv_sec++) {
        fputs(WIPE_LINE, stderr);
        fprintf(stderr, _("%s: %d s. Ctrl+C keeps the points so far."), progress->method_name,
                ++seconds);
    }
    if (seconds > 0)
        fputs(WIPE_LINE, stderr);
    return NULL;
}

PsProgress *ps_progress_start(const char *method_name)
{
    if (!isatty(STDERR_FILENO))
        return NULL;
    g_autofree PsProgress *progress = g_new0(PsProgress, 1);
    progress->method_name = method_name;
    sem_init(&progress->ended, 0, 0);
    if (pthread_create(&progress->thread, NULL, tick, progress) != 0)
        return NULL;
    return g_steal_pointer(&progress);
}

void ps_progress_end(PsProgress *progress)
{
    sem_post(&progress->ended);
    pthread_join(progress->thread, NULL);
    sem_destroy(&progress->ended);
    g_free(progress);
}
