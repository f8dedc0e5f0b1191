#include <algorithm>
#include <cstddef>
#include <span>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/length_bound.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

/// Bounds the searches whose path, if it were longer, could only be in rows that come out of
/// `steps` with that path. True if no longer path can come out.
bool enforce(std::span<Step> steps, const LengthBound& bound) {
  bool is_enforced = false;
  for (auto step = steps.rbegin(); step != steps.rend() && !step->is<Grouping, Distinct, Slice>();
       ++step) {
    if (auto* search = step->as<PathSearch>()) {
      // The cheapest of the short paths need not be a cheapest path.
      if (search->path_variable != bound.path ||
          search->mode->selector == pathmodes::Selector::kCheapest)
        continue;
      search->max_length = std::min(search->max_length.value_or(bound.most), bound.most);
      is_enforced = true;
    } else if (auto* join = step->as<HashJoin>()) {
      if (join->side.columns.contains(bound.path))
        is_enforced |= enforce(join->side.pipeline.steps, bound);
    } else if (auto* choice = step->as<Union>()) {
      for (Pipeline& branch : choice->branches) enforce(branch.steps, bound);
    }
  }
  return is_enforced;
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
