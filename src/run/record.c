#include "run/record.h"

static const double *copy_rows(PsArena *arena, const double *rows, int count, int width)
{
    return ps_arena_copy(arena, rows, sizeof *rows * count * width);
}

PsShape ps_shape_copy(const PsShape *shape, const PsModel *model, PsArena *arena)
{
    PsShape copy = *shape;
    copy.legend = ps_arena_text(arena, shape->legend);
    copy.mark = ps_arena_text(arena, shape->mark);
    copy.x = copy_rows(arena, shape->x, shape->count, model->variable_count);
    copy.f = copy_rows(arena, shape->f, shape->count, model->objective_count);
    copy.numbers = copy_rows(arena, shape->numbers, 1, shape->number_count);
    return copy;
}

PsCurve ps_curve_copy(const PsCurve *curve, PsArena *arena)
{
    PsCurve copy = *curve;
    copy.name = ps_arena_text(arena, curve->name);
    copy.panel = ps_arena_text(arena, curve->panel);
    return copy;
}

PsRecord ps_record_copy(const PsRecord *record, const PsModel *model, PsArena *arena)
{
    PsRecordReading *readings = ps_arena_alloc(arena, record->reading_count * sizeof *readings);
    for (int i = 0; i < record->reading_count; i++) {
        readings[i].curve = ps_curve_copy(&record->readings[i].curve, arena);
        readings[i].value = record->readings[i].value;
    }
    PsShape *shapes = ps_arena_alloc(arena, record->shape_count * sizeof *shapes);
    for (int i = 0; i < record->shape_count; i++)
        shapes[i] = ps_shape_copy(&record->shapes[i], model, arena);

    PsRecord copy = *record;
    copy.label = ps_arena_text(arena, record->label);
    copy.text = ps_arena_text(arena, record->text);
    copy.x = copy_rows(arena, record->x, 1, model->variable_count);
    copy.f = copy_rows(arena, record->f, 1, model->objective_count);
    copy.cleared = ps_arena_copy(arena, record->cleared, record->cleared_count * sizeof(int));
    copy.readings = readings;
    copy.shapes = shapes;
    return copy;
}
