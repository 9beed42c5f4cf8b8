/* Passes the records of parallel tasks to a trace in the order of the tasks, so that the trace does
 * not depend on the number of threads. The lowest unfinished task writes straight through; the
 * records of the others wait for their turn. */
#pragma once

#include "run/record.h"

typedef struct PsRelay PsRelay;

/* The task of a record told while no tasks are under way. */
#define PS_NO_TASK (-1)

/* The model and the trace must outlive the relay. `notify`, if not NULL, is called when the trace
 * has grown. */
PsRelay *ps_relay_new(const PsModel *model, PsTrace *trace, void (*notify)(void *data), void *data);
void ps_relay_free(PsRelay *relay);

/* Expects tasks 0 to count − 1, once all earlier ones are finished. They must start in order. */
void ps_relay_expect(PsRelay *relay, int count);

/* Copies the record. A task that has run too far ahead waits here for those before it. */
void ps_relay_pass(PsRelay *relay, int task, const PsRecord *record);

void ps_relay_finish(PsRelay *relay, int task);
