#include "run/recorder-private.h"

#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* A sentence gives no more of a point's coordinates than this. */
#define MOST_NUMBERS_SAID 6

struct PsRecorder {
    const PsModel *model;
    PsRelay *relay;
    int task;
    PsEvaluator *evaluator;
    double *values;

    /* The open step, and the memory behind it. */
    PsRecord record;
    PsArena arena;
    GString *text;
    GArray *readings;
    GArray *cleared;
    GArray *shapes;
};

PsRecorder *ps_recorder_new(const PsModel *model, PsRelay *relay)
{
    PsRecorder *recorder = g_new0(PsRecorder, 1);
    recorder->model = model;
    recorder->relay = relay;
    recorder->task = PS_NO_TASK;
    recorder->evaluator = ps_evaluator_new(model->tape);
    recorder->values = g_new(double, model->function_count);
    recorder->text = g_string_new(NULL);
    recorder->readings = g_array_new(FALSE, FALSE, sizeof(PsRecordReading));
    recorder->cleared = g_array_new(FALSE, FALSE, sizeof(int));
    recorder->shapes = g_array_new(FALSE, FALSE, sizeof(PsShape));
    return recorder;
}

void ps_recorder_free(PsRecorder *recorder)
{
    g_array_unref(recorder->shapes);
    g_array_unref(recorder->cleared);
    g_array_unref(recorder->readings);
    g_string_free(recorder->text, TRUE);
    ps_arena_clear(&recorder->arena);
    g_free(recorder->values);
    ps_evaluator_free(recorder->evaluator);
    g_free(recorder);
}

void ps_recorder_set_task(PsRecorder *recorder, int task)
{
    recorder->task = task;
}

void ps_step_begin(PsRecorder *recorder, const char *label, PsStepFlags flags)
{
    ps_arena_reset(&recorder->arena);
    g_string_truncate(recorder->text, 0);
    g_array_set_size(recorder->readings, 0);
    g_array_set_size(recorder->cleared, 0);
    g_array_set_size(recorder->shapes, 0);
    recorder->record = (PsRecord){
        .label = ps_arena_text(&recorder->arena, label),
        .flags = flags,
        .iteration = PS_SAME_ITERATION,
    };
}

void ps_step_begin_closing(PsRecorder *recorder)
{
    ps_step_begin(recorder, _("End"), PS_STEP_MAJOR);
    ps_step_clear(recorder, PS_GROUP_ANSWER);
    recorder->record.flags |= PS_STEP_CLOSING;
}

void ps_step_end(PsRecorder *recorder)
{
    PsRecord *record = &recorder->record;
    record->text = recorder->text->str;
    record->reading_count = recorder->readings->len;
    record->readings = (const PsRecordReading *)recorder->readings->data;
    record->cleared_count = recorder->cleared->len;
    record->cleared = (const int *)recorder->cleared->data;
    record->shape_count = recorder->shapes->len;
    record->shapes = (const PsShape *)recorder->shapes->data;
    ps_relay_pass(recorder->relay, recorder->task, record);
}

void ps_step_say(PsRecorder *recorder, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(recorder->text, format, arguments);
    va_end(arguments);
}

void ps_step_say_numbers(PsRecorder *recorder, const double *numbers, int count)
{
    g_string_append_c(recorder->text, '(');
    for (int i = 0; i < MIN(count, MOST_NUMBERS_SAID); i++) {
        char digits[G_ASCII_DTOSTR_BUF_SIZE];
        if (i > 0)
            g_string_append(recorder->text, ", ");
        /* Adding 0 turns −0 into 0. */
        g_ascii_formatd(digits, sizeof digits, "%.5g", numbers[i] + 0.0);
        g_string_append(recorder->text, digits);
    }
    g_string_append(recorder->text, count > MOST_NUMBERS_SAID ? ", …)" : ")");
}

/* Rows of objectives for rows of variables. They last as long as the step is open. */
static const double *objectives_at(PsRecorder *recorder, int count, const double *x)
{
    int n = recorder->model->variable_count;
    int m = recorder->model->objective_count;
    double *f = ps_arena_alloc(&recorder->arena, sizeof *f * count * m);
    for (int i = 0; i < count; i++) {
        ps_evaluator_values(recorder->evaluator, x + i * n, recorder->values);
        ps_copy(m, recorder->values, f + i * m);
    }
    return f;
}

void ps_step_at(PsRecorder *recorder, const double *x)
{
    gsize size = recorder->model->variable_count * sizeof *x;
    recorder->record.x = ps_arena_copy(&recorder->arena, x, size);
    recorder->record.f = objectives_at(recorder, 1, x);
}

void ps_step_iteration(PsRecorder *recorder, int iteration)
{
    recorder->record.iteration = iteration;
}

void ps_step_reading(PsRecorder *recorder, const PsCurve *curve, double value)
{
    PsRecordReading reading = {.curve = ps_curve_copy(curve, &recorder->arena), .value = value};
    g_array_append_val(recorder->readings, reading);
}

void ps_step_clear(PsRecorder *recorder, int group)
{
    g_array_append_val(recorder->cleared, group);
}

static int row_count(const PsShape *shape)
{
    if (shape->kind == PS_SHAPE_BOX)
        return 2;
    return shape->count == 0 && (shape->x != NULL || shape->f != NULL) ? 1 : shape->count;
}

void ps_step_shape(PsRecorder *recorder, const PsShape *shape)
{
    PsShape counted = *shape;
    counted.count = row_count(shape);
    PsShape copy = ps_shape_copy(&counted, recorder->model, &recorder->arena);
    g_array_append_val(recorder->shapes, copy);
}

void ps_step_shape_in_both(PsRecorder *recorder, const PsShape *shape)
{
    PsShape both = *shape;
    if (shape->x != NULL)
        both.f = objectives_at(recorder, row_count(shape), shape->x);
    ps_step_shape(recorder, &both);
}

void ps_step_point(PsRecorder *recorder, PsRole role, int group, const double *x, const char *mark)
{
    PsShape point = {.kind = PS_SHAPE_POINTS, .role = role, .group = group, .mark = mark, .x = x};
    ps_step_shape_in_both(recorder, &point);
}

void ps_step_segment(PsRecorder *recorder, PsRole role, int group, const double *from,
                     const double *to)
{
    int n = recorder->model->variable_count;
    double *ends = ps_arena_alloc(&recorder->arena, sizeof *ends * 2 * n);
    ps_copy(n, from, ends);
    ps_copy(n, to, ends + n);
    PsShape path = {.kind = PS_SHAPE_PATH, .role = role, .group = group, .count = 2, .x = ends};
    ps_step_shape_in_both(recorder, &path);
}
