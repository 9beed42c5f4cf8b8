#include "run/relay.h"

#include <pthread.h>

/* The most bytes of records that may wait for their turn. */
#define BACKLOG_CAP ((gsize)32 << 20)

/* A backlog belongs to its task until that is finished, and then to whoever holds the lock. */
typedef struct {
    PsArena arena;
    GPtrArray *records; /* or NULL */
    bool finished;
} Backlog;

struct PsRelay {
    const PsModel *model;
    PsTrace *trace;
    void (*notify)(void *data);
    void *data;

    int count;
    Backlog *backlogs;
    atomic_size_t backlog_size;

    atomic_int turn; /* the one task that may write to the trace */
    pthread_mutex_t lock;
    pthread_cond_t turned;
};

PsRelay *ps_relay_new(const PsModel *model, PsTrace *trace, void (*notify)(void *data), void *data)
{
    PsRelay *relay = g_new0(PsRelay, 1);
    relay->model = model;
    relay->trace = trace;
    relay->notify = notify;
    relay->data = data;
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->turned, NULL);
    return relay;
}

void ps_relay_free(PsRelay *relay)
{
    pthread_cond_destroy(&relay->turned);
    pthread_mutex_destroy(&relay->lock);
    g_free(relay->backlogs);
    g_free(relay);
}

void ps_relay_expect(PsRelay *relay, int count)
{
    g_free(relay->backlogs);
    relay->backlogs = g_new0(Backlog, count);
    relay->count = count;
    atomic_store(&relay->turn, 0);
}

static void commit(PsRelay *relay, const PsRecord *record)
{
    int length = ps_trace_length(relay->trace);
    ps_trace_append(relay->trace, record);
    if (relay->notify != NULL && ps_trace_length(relay->trace) > length)
        relay->notify(relay->data);
}

static void commit_backlog(PsRelay *relay, Backlog *backlog)
{
    if (backlog->records == NULL)
        return;
    for (guint i = 0; i < backlog->records->len; i++)
        commit(relay, backlog->records->pdata[i]);
    atomic_fetch_sub(&relay->backlog_size, backlog->arena.size);
    g_clear_pointer(&backlog->records, g_ptr_array_unref);
    ps_arena_clear(&backlog->arena);
}

static void hold_back(PsRelay *relay, Backlog *backlog, const PsRecord *record)
{
    gsize before = backlog->arena.size;
    PsRecord copy = ps_record_copy(record, relay->model, &backlog->arena);
    if (backlog->records == NULL)
        backlog->records = g_ptr_array_new();
    g_ptr_array_add(backlog->records, ps_arena_copy(&backlog->arena, &copy, sizeof copy));
    atomic_fetch_add(&relay->backlog_size, backlog->arena.size - before);
}

/* The task whose turn it is never waits, so this ends. */
static void wait_for_room(PsRelay *relay, int task)
{
    pthread_mutex_lock(&relay->lock);
    while (atomic_load(&relay->backlog_size) > BACKLOG_CAP && atomic_load(&relay->turn) != task)
        pthread_cond_wait(&relay->turned, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
}

void ps_relay_pass(PsRelay *relay, int task, const PsRecord *record)
{
    if (task == PS_NO_TASK) {
        commit(relay, record);
    } else if (task == atomic_load(&relay->turn)) {
        commit_backlog(relay, &relay->backlogs[task]);
        commit(relay, record);
    } else {
        hold_back(relay, &relay->backlogs[task], record);
        if (atomic_load(&relay->backlog_size) > BACKLOG_CAP)
            wait_for_room(relay, task);
    }
}

void ps_relay_finish(PsRelay *relay, int task)
{
    pthread_mutex_lock(&relay->lock);
    relay->backlogs[task].finished = true;
    int turn = atomic_load(&relay->turn);
    for (; turn < relay->count && relay->backlogs[turn].finished; turn++)
        commit_backlog(relay, &relay->backlogs[turn]);
    atomic_store(&relay->turn, turn);
    pthread_cond_broadcast(&relay->turned);
    pthread_mutex_unlock(&relay->lock);
}
