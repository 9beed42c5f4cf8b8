/* What every method's tests need. Each function fails the test where it cannot do as it says. */
#pragma once

#include "run/run.h"

/* How many random trials to make. A sanitizer is slow, and judges paths, which a few will take. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SUPPORT_TRIALS(count) ((count) / 4)
#else
#define SUPPORT_TRIALS(count) (count)
#endif

/* A model from its text, or from problems/NAME.mod, for the caller to unref. */
PsModel *support_model(const char *text);
PsModel *support_problem(const char *name);

/* Settings from words such as "points=20 beta=1e-3", for the caller to free; NULL, with the error,
 * if one is refused or they do not suit the model. The model's own options are not used. */
PsSettings *support_settings(const PsMethod *method, const PsModel *model, const char *words,
                             GError **error);

/* A finished, traced run, for the caller to free. Whatever its status, its points have been checked
 * to be feasible, truly evaluated and neither repeated nor dominated, and its steps to have a label
 * and a sentence. */
PsRun *support_run(const PsMethod *method, PsModel *model, const char *words);

/* The same, and its status is solved. */
PsRun *support_solve(const PsMethod *method, PsModel *model, const char *words);

int support_point_count(const PsRun *run);
const PsPoint *support_point(const PsRun *run, int index);

/* The model's functions at x, from an evaluator of its own. Free them. */
double *support_values(const PsModel *model, const double *x);

/* The points are the same to the bit on one thread and on several, traced or not; so are the
 * steps. */
void support_assert_repeatable(const PsMethod *method, PsModel *model, const char *words);

/* The settings are refused with a message that holds `phrase`. */
void support_assert_refused(const PsMethod *method, const PsModel *model, const char *words,
                            const char *phrase);

/* The model with this text does not fit, for a reason that holds `phrase`. */
void support_assert_misfit(const PsMethod *method, const char *text, const char *phrase);

void support_assert_mentions(const char *text, const char *phrase);
