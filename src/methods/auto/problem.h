/* A model restated for solving. Every objective is minimised and loses its constant term, which
 * could swamp the digits that matter, and kinks become extra variables where they can. */
#pragma once

#include "model/model.h"

typedef struct {
    const PsModel *model;
    int variable_count; /* the model's own */
    int objective_count;
    int lift_count;
    bool smooth; /* no kink or jump is left */
    double *offsets;

    /* On the model's variables: the objectives, the constraints, then the value of each lift. */
    PsTape *plain;
    int plain_count;

    /* On the variables and the lifts: the objectives, then the rows. With no lifts it is `plain`.
     */
    PsTape *lifted;
    double *lower;
    double *upper;
    int row_count;
    double *row_lower;
    double *row_upper;
} PsProblem;

/* The model must outlive the problem. NULL if it is too large to differentiate once restated. */
PsProblem *ps_problem_new(const PsModel *model);
void ps_problem_free(PsProblem *problem);

/* An objective's value as the user wrote it. */
double ps_problem_user_value(const PsProblem *problem, int objective, double value);
