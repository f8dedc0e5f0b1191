#include "query/optimiser/passes/filtered_searches.hpp"

#include <functional>
#include <span>

namespace pathfinder::query::optimiser {

using namespace plan;

bool bound_searches(std::span<Step> steps, Variable variable,
                    const std::function<bool(PathSearch&)>& bound) {
  bool is_enforced = false;
  for (auto step = steps.rbegin(); step != steps.rend() && !step->is<Grouping, Distinct, Slice>();
       ++step) {
    if (auto* search = step->as<PathSearch>()) {
      is_enforced |= bound(*search);
    } else if (auto* join = step->as<HashJoin>()) {
      if (join->side.columns.contains(variable))
        is_enforced |= bound_searches(join->side.pipeline.steps, variable, bound);
    } else if (auto* choice = step->as<Union>()) {
      for (Pipeline& branch : choice->branches) bound_searches(branch.steps, variable, bound);
    }
  }
  return is_enforced;
}

}  // namespace pathfinder::query::optimiser
