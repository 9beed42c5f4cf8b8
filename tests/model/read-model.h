/* Reading a model from a string, for the reader's tests. */
#pragma once

#include "model/reader.h"

/* The model, which must have no fault. `data` may be NULL. */
static inline PsModel *read_model(const char *text, const char *data)
{
    g_autoptr(GPtrArray) faults = NULL;
    PsModel *model = ps_model_read(&(PsSource){"test.mod", text},
                                   data ? &(PsSource){"test.dat", data} : NULL, &faults);
    if (!model)
        g_error("%s", ps_diagnostic_format(faults->pdata[0]));
    return model;
}

/* The diagnostics of a text, which must have some. */
static inline GPtrArray *read_faults(const char *text, const char *data)
{
    GPtrArray *faults = NULL;
    g_assert_null(ps_model_read(&(PsSource){"test.mod", text},
                                data ? &(PsSource){"test.dat", data} : NULL, &faults));
    g_assert_cmpuint(faults->len, >, 0);
    return faults;
}

/* The first objective at the starting point. */
static inline double starting_objective(const PsModel *model)
{
    PsEvaluator *evaluator = ps_evaluator_new(model->tape);
    g_autofree double *values = g_new(double, model->function_count);
    g_assert_true(ps_evaluator_values(evaluator, model->start, values));
    ps_evaluator_free(evaluator);
    return values[0];
}
