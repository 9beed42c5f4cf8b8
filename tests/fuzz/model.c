/* Any bytes are a model that can be evaluated, or are refused with a place and a reason. */
#include "fuzz.h"
#include "methods/methods.h"
#include "model/skim.h"
#include "model/text.h"

static void evaluate(const PsModel *model)
{
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(model->tape);
    g_autofree double *values = g_new(double, model->function_count);
    g_autofree double *gradient = g_new(double, model->variable_count);
    g_autofree char *account = ps_model_describe(model);
    g_assert_true(g_utf8_validate(account, -1, NULL));
    if (ps_evaluator_values(evaluator, model->start, values))
        ps_evaluator_gradient(evaluator, 0, gradient);
    for (int i = 0; i < model->variable_count; i++)
        g_assert_true(model->lower[i] <= model->start[i] && model->start[i] <= model->upper[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
    g_autofree char *text = ps_text_decode(bytes, NULL, NULL);
    if (text == NULL)
        return 0;

    g_autoptr(PsSkim) skim = ps_skim_new(text);
    g_assert_true(skim->variables_end <= strlen(text) && skim->model_end <= strlen(text));
    g_autoptr(GPtrArray) faults = NULL;
    g_autoptr(PsModel) model = ps_methods_read(&(PsSource){"fuzz.mod", text}, NULL, &faults);
    if (model != NULL) {
        evaluate(model);
        return 0;
    }
    const PsDiagnostic *fault = faults->pdata[0];
    g_autofree char *report = ps_diagnostic_format(fault);
    g_assert_true(fault->line >= 1 && fault->column >= 1 && *fault->message != '\0');
    g_assert_true(g_utf8_validate(report, -1, NULL));
    return 0;
}
