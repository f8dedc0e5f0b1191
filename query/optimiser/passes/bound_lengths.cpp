#include <algorithm>
#include <cstddef>
#include <span>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/length_bound.hpp"
#include "query/optimiser/passes/filtered_searches.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// True if no longer path can come out of `steps`.
bool enforce(std::span<Step> steps, const LengthBound& bound) {
  return bound_searches(steps, bound.path, [&](PathSearch& search) {
    // The cheapest of the short paths need not be a cheapest path.
    if (search.path_variable != bound.path ||
        search.mode->selector == pathmodes::Selector::kCheapest)
      return false;
    search.max_length = std::min(search.max_length.value_or(bound.most), bound.most);
    return true;
  });
}

void bound_lengths_in(Pipeline& pipeline) {
  for (std::size_t i = 0; i < pipeline.steps.size(); ++i) {
    auto* filter = pipeline.steps[i].as<Filter>();
    if (filter == nullptr) continue;
    std::erase_if(filter->conditions, [&](const Filter::Condition& condition) {
      if (condition.group == nullptr) return false;
      const auto bound = length_bound(*condition.formula.expression, *condition.group);
      return bound && enforce(std::span(pipeline.steps).first(i), *bound) && bound->exact;
    });
  }
  drop_empty_filters(pipeline);
}

}  // namespace

void bound_lengths(Plan& plan, const Planning& /*planning*/) {
  for_each_pipeline(plan.root, bound_lengths_in);
}

}  // namespace pathfinder::query::optimiser
