#include "query/exec/paths/direct_pattern.hpp"

#include <cstddef>
#include <optional>
#include <span>

namespace pathfinder::query::exec {

DirectPattern::DirectPattern(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                             ThreadContext& context)
    : context_(context),
      properties_(test.direct->properties),
      cost_variable_(test.test.cost),
      scratch_(context.terms) {
  if (test.direct->cost) cost_ = &formulas[*test.direct->cost];
  for (const std::size_t index : test.direct->filters) {
    const algebra::Expression& condition = *test.formulas[index].expression;
    Filter& filter =
        filters_.emplace_back(Filter{&formulas[index], &context.filter_errors.tally_of(condition)});
    if (const auto comparison = functions::as_constant_comparison(condition)) {
      filter.compared = comparison->variable;
      filter.ranges = comparison_ranges(
          comparison->comparison, context.terms.intern(*comparison->constant), context.environment);
    }
  }
}

bool DirectPattern::evaluate(Filter& filter, Row row) {
  const std::optional<bool> truth = filter.condition->test(row);
  if (truth) {
    filter.tally->had_value = true;
  } else {
    context_.filter_errors.count_errors(*filter.tally, 1, row);
  }
  return truth.value_or(false);
}

void DirectPattern::bind_cost(Solution& solution) {
  scratch_.clear();
  solution[cost_variable_] = cost_->evaluate(solution.row(), scratch_);
}

}  // namespace pathfinder::query::exec
