#include "methods/auto/tell.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    GROUP_RECORD = PS_GROUP_OWN,
    GROUP_ROUND, /* where the solves of the round under way ended */
};

static void say_objectives(PsRecorder *recorder, const PsProblem *problem, const double *f)
{
    for (int j = 0; j < problem->objective_count; j++)
        ps_step_say(recorder, "%s%s = %.6g", j > 0 ? ", " : "", problem->model->objectives[j].name,
                    ps_problem_user_value(problem, j, f[j]));
}

static void say_outcome(PsRecorder *recorder, const PsProblem *problem, const PsCandidate *end)
{
    if (!isfinite(end->violation)) {
        ps_step_say(recorder, _(" stops where the model is undefined."));
    } else if (end->finish == PS_FINISH_DIVERGED) {
        ps_step_say(recorder, _(" runs away, improving all the while."));
    } else if (!end->feasible) {
        ps_step_say(recorder, _(" ends infeasible by %.3g."), end->violation);
    } else {
        bool optimal = end->finish == PS_FINISH_OPTIMAL;
        ps_step_say(recorder, optimal ? _(" converges to ") : _(" can get no further than "));
        say_objectives(recorder, problem, end->f);
        ps_step_say(recorder, ".");
    }
}

void ps_tell_solve(PsWorker *worker, const char *label, const GArray *path, const PsCandidate *end)
{
    PsRecorder *recorder = worker->recorder;
    int n = worker->search->problem->variable_count;
    int count = (int)path->len / n;
    const double *iterates = count > 0 ? (const double *)path->data : end->x;
    ps_step_begin(recorder, label, PS_STEP_MINOR);
    ps_step_say(recorder, _("A local solve from "));
    ps_step_say_numbers(recorder, iterates, n);
    say_outcome(recorder, worker->search->problem, end);
    if (count > 1 && end->finish != PS_FINISH_DIVERGED)
        ps_step_shape_in_both(recorder, &(PsShape){.kind = PS_SHAPE_PATH,
                                                   .role = PS_ROLE_ITERATE,
                                                   .legend = _("local solve"),
                                                   .count = count,
                                                   .x = iterates});
    if (end->feasible && end->finish != PS_FINISH_DIVERGED) {
        ps_step_at(recorder, end->x);
        ps_step_point(recorder, PS_ROLE_MINIMUM, GROUP_ROUND, end->x, NULL);
    }
    ps_step_end(recorder);
}

void ps_tell_plan(const PsSearch *search)
{
    PsRecorder *recorder = search->context->recorder;
    if (recorder == NULL)
        return;
    int lifts = search->problem->lift_count;
    ps_step_begin(recorder, _("Plan"), PS_STEP_MAJOR);
    if (search->convex)
        ps_step_say(recorder, _("The model is proved convex, so every local solution is global."));
    else
        ps_step_say(recorder, _("The model may have several basins, so local solves will start "
                                "from many points."));
    if (lifts > 0)
        ps_step_say(recorder,
                    g_dngettext(GETTEXT_PACKAGE, " %d kink becomes a variable under smooth limits.",
                                " %d kinks become variables under smooth limits.", lifts),
                    lifts);
    if (!search->problem->smooth)
        ps_step_say(recorder, _(" It has kinks or jumps, so searches without derivatives help."));
    ps_step_at(recorder, search->model->start);
    ps_step_point(recorder, PS_ROLE_ITERATE, PS_GROUP_STEP, search->model->start, _("start"));
    ps_step_end(recorder);
}

void ps_tell_end(const PsSearch *search, int objective)
{
    PsRecorder *recorder = search->context->recorder;
    if (recorder == NULL)
        return;
    ps_step_begin(recorder, _("Extreme"), PS_STEP_MINOR);
    ps_step_say(recorder, _("Look for the end of the front where %s is best."),
                search->model->objectives[objective].name);
    ps_step_end(recorder);
}

static void show_record(PsRecorder *recorder, const PsSearch *search, const PsCandidate *best)
{
    const PsProblem *problem = search->problem;
    ps_step_clear(recorder, GROUP_RECORD);
    ps_step_at(recorder, best->x);
    ps_step_point(recorder, PS_ROLE_RECORD, GROUP_RECORD, best->x, NULL);
    if (problem->objective_count == 1)
        ps_step_reading(recorder, &(PsCurve){.name = search->model->objectives[0].name},
                        ps_problem_user_value(problem, 0, best->f[0]));
}

void ps_tell_best(const PsSearch *search, const PsCandidate *best, int solves, int minima)
{
    PsRecorder *recorder = search->context->recorder;
    if (recorder == NULL)
        return;
    bool alone = search->problem->objective_count == 1;
    ps_step_begin(recorder, _("Best"), PS_STEP_MAJOR);
    ps_step_say(recorder, _("Local solves so far: %d; distinct values reached: %d. "), solves,
                minima);
    if (alone) {
        ps_step_iteration(recorder, solves);
        ps_step_reading(recorder, &(PsCurve){.name = _("distinct values")}, minima);
    }
    if (best->feasible) {
        ps_step_say(recorder, _("The best point has "));
        say_objectives(recorder, search->problem, best->f);
        ps_step_say(recorder, ".");
    } else {
        ps_step_say(recorder, _("No point is feasible yet."));
    }
    if (best->feasible && best->finish != PS_FINISH_DIVERGED)
        show_record(recorder, search, best);
    ps_step_end(recorder);
}

/* Opens a step that shows the chosen points in place of the last round's. */
static void begin_front_step(PsFront *front, const char *label)
{
    PsRecorder *recorder = front->search->context->recorder;
    int n = front->search->problem->variable_count;
    g_autoptr(GPtrArray) chosen = ps_archive_chosen(front->archive);
    g_autoptr(GArray) rows = g_array_new(false, false, sizeof(double));
    for (guint k = 0; k < chosen->len; k++)
        g_array_append_vals(rows, ((const PsCandidate *)chosen->pdata[k])->x, n);

    ps_step_begin(recorder, label, PS_STEP_MAJOR);
    ps_step_iteration(recorder, ++front->rounds);
    ps_step_clear(recorder, GROUP_RECORD);
    ps_step_clear(recorder, GROUP_ROUND);
    ps_step_clear(recorder, PS_GROUP_ANSWER);
    ps_step_reading(recorder, &(PsCurve){.name = _("points")}, chosen->len);
    if (chosen->len > 0)
        ps_step_shape_in_both(recorder, &(PsShape){.kind = PS_SHAPE_POINTS,
                                                   .role = PS_ROLE_SOLUTION,
                                                   .group = PS_GROUP_ANSWER,
                                                   .count = (int)chosen->len,
                                                   .x = (const double *)rows->data});
}

void ps_tell_ends(PsFront *front)
{
    PsRecorder *recorder = front->search->context->recorder;
    if (recorder == NULL)
        return;
    const PsProblem *problem = front->search->problem;
    begin_front_step(front, _("Ends"));
    ps_step_say(recorder, _("The ends set the scale:"));
    for (int j = 0; j < front->objective_count; j++) {
        double best = front->archive->ideal[j];
        ps_step_say(recorder, _("%s %s from %.6g to %.6g"), j > 0 ? "," : "",
                    problem->model->objectives[j].name, ps_problem_user_value(problem, j, best),
                    ps_problem_user_value(problem, j, best + front->archive->range[j]));
    }
    ps_step_say(recorder, ".");
    ps_step_end(recorder);
}

void ps_tell_front(PsFront *front, const char *label)
{
    PsRecorder *recorder = front->search->context->recorder;
    if (recorder == NULL)
        return;
    begin_front_step(front, label);
    ps_step_say(recorder,
                _("The front has %d points. The widest space known between them was about %.2g%% "
                  "of its range."),
                front->archive->chosen_count, 100 * front->level);
    ps_step_reading(recorder, &(PsCurve){.name = _("widest space"), .logarithmic = true},
                    front->level);
    ps_step_end(recorder);
}

void ps_tell_done(PsFront *front)
{
    PsRecorder *recorder = front->search->context->recorder;
    if (recorder == NULL)
        return;
    begin_front_step(front, _("Choose"));
    ps_step_say(recorder, _("Of the %d points that no other beats, these %d cover the front best."),
                ps_archive_size(front->archive), front->archive->chosen_count);
    ps_step_end(recorder);
}

void ps_tell_exploration(PsFront *front, bool news)
{
    PsRecorder *recorder = front->search->context->recorder;
    if (recorder == NULL)
        return;
    begin_front_step(front, _("Explore"));
    if (news)
        ps_step_say(recorder, _("Searching away from the front found points that it lacked, so it "
                                "is sketched again and the search goes on."));
    else
        ps_step_say(recorder, _("Searching away from the front found nothing that it lacks."));
    ps_step_end(recorder);
}
