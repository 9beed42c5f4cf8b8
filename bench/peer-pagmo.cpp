/* pagmo's NSGA-II, with the operators' settings that Deb and others published. */
#include "peers.h"

#include <pagmo/algorithms/nsga2.hpp>
#include <pagmo/problem.hpp>

namespace
{

constexpr unsigned generations = 250;
/* It takes no constraints, so an infeasible point is made worse than every feasible one. */
constexpr double penalty = 1e9;

struct Penalised {
    Problem *problem;

    pagmo::vector_double fitness(const pagmo::vector_double &u) const
    {
        const double *values = problem->evaluate(problem, u.data());
        double violation = problem->violation(problem);
        if (violation > 0)
            return pagmo::vector_double(get_nobj(), penalty * (1 + violation));
        return {values, values + get_nobj()};
    }

    std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const
    {
        return {pagmo::vector_double(problem->variables, 0),
                pagmo::vector_double(problem->variables, 1)};
    }

    size_t get_nobj() const
    {
        return problem->objectives;
    }
};

} // namespace

void peer_pagmo(Problem *problem, int points, unsigned seed, GArray *found)
{
    pagmo::nsga2 method(generations, 0.9, 20, 1.0 / problem->variables, 20, seed);
    pagmo::population last = method.evolve(pagmo::population(Penalised{problem}, points, seed));
    for (const auto &u : last.get_x())
        g_array_append_vals(found, u.data(), u.size());
}
