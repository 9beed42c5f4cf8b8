/* How the model is to be solved: the method and settings that its text asks for, overridden by
 * what the user has chosen in the window.
 *
 * Signals:
 *   changed  anything below may have changed */
#pragma once

#include "run/settings.h"

#include <glib-object.h>

#define PS_TYPE_SETUP (ps_setup_get_type())
G_DECLARE_FINAL_TYPE(PsSetup, ps_setup, PS, SETUP, GObject)

PsSetup *ps_setup_new(void);

/* Forgets the model and all the user's choices. */
void ps_setup_reset(PsSetup *self);

/* The last text that could be read, or NULL. It belongs to the setup. */
PsModel *ps_setup_model(PsSetup *self);
void ps_setup_set_model(PsSetup *self, PsModel *model);

const PsMethod *ps_setup_method(PsSetup *self);
void ps_setup_set_method(PsSetup *self, const PsMethod *method);

/* A setting of the present method as it was typed, even if refused; never NULL. Each method
 * remembers its own. */
const char *ps_setup_text(PsSetup *self, const char *key);
void ps_setup_set_text(PsSetup *self, const char *key, const char *text);

/* Why that text was refused, or NULL. */
const char *ps_setup_refusal(PsSetup *self, const char *key);

/* Why the method or its settings do not suit the model, or NULL. */
const char *ps_setup_misfit(PsSetup *self);

/* The misfit, or else the first refusal; NULL if a run can start with ps_setup_settings(). */
const char *ps_setup_obstacle(PsSetup *self);
const PsSettings *ps_setup_settings(PsSetup *self);
