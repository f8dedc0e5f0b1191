#include <algorithm>

#include "query/algebra/plan/parts.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/passes/passes.hpp"

namespace pathfinder::query::optimiser {
namespace {

using namespace plan;

bool ignores_repeats(const Grouping::Aggregate& aggregate) {
  using Function = algebra::Aggregate::Function;
  const Function function = aggregate.definition.function;
  return aggregate.definition.distinct || function == Function::kMin || function == Function::kMax;
}

/// Whether a row that comes to the step twice may as well come once.
bool ignores_repeats(const Step& step, bool are_ignored_later) {
  if (step.is<Slice, Construct>() || any_within(step, has_volatile_formula)) return false;
  if (const auto* grouping = step.as<Grouping>()) {
    return std::ranges::all_of(grouping->aggregates,
                               [](const auto& each) { return ignores_repeats(each); });
  }
  return are_ignored_later || step.is<Distinct>();
}

void select_one_path(PathSearch& search) {
  const bool gives_ends = !search.path_variable && !search.cost_variable && !search.marks_variable;
  if (!search.mode || !gives_ends || search.mode->selector == pathmodes::Selector::kCheapest)
    return;
  if (pathmodes::Quota::of(*search.mode).is_one_path()) return;
  if (!search.length_variable) {
    search.mode = {pathmodes::Selector::kAny, 1, search.mode->restrictor};
  } else if (search.mode->selector == pathmodes::Selector::kShortestGroups && search.mode->k == 1) {
    search.mode->selector = pathmodes::Selector::kShortest;
  }
}

void visit(Pipeline& pipeline, bool repeats_are_ignored) {
  for (auto step = pipeline.steps.rbegin(); step != pipeline.steps.rend(); ++step) {
    if (repeats_are_ignored && step->is<PathSearch>()) select_one_path(*step->as<PathSearch>());
    for_each_part(*step, [&](Pipeline& part, Role role) {
      visit(part, role == Role::kTest || repeats_are_ignored);
    });
    repeats_are_ignored = ignores_repeats(*step, repeats_are_ignored);
  }
}

}  // namespace

void one_path_per_pair(Plan& plan, const Planning& /*planning*/) { visit(plan.root, false); }

}  // namespace pathfinder::query::optimiser
