#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "query/exec/modifiers/operators.hpp"
#include "query/exec/row_filter.hpp"

namespace pathfinder::query::exec {
namespace {

class Filter final : public RowFilter {
 public:
  Filter(Wiring& wiring, const plan::Filter& step, Evaluators conditions)
      : RowFilter(wiring), conditions_(std::move(conditions)) {
    for (const plan::Filter::Condition& condition : step.conditions) {
      tallies_.push_back(&context().filter_errors.tally_of(*condition.formula.expression));
      tallies_.back()->had_value |= condition.has_had_value;
    }
  }

 private:
  void select(Batch batch, Selection& rows) override {
    for (std::size_t i = 0; i < conditions_.size() && !rows.empty(); ++i) {
      const std::size_t tested = rows.size();
      const functions::Evaluator::Errors errors = conditions_[i].filter(batch, rows);
      tallies_[i]->had_value |= errors.count < tested;
      if (errors.count > 0)
        context().filter_errors.count_errors(*tallies_[i], errors.count, batch[errors.first_row]);
    }
  }

  Evaluators conditions_;
  std::vector<FilterErrors::Tally*> tallies_;
};

}  // namespace

OperatorPtr make_filter(Wiring wiring, const plan::Filter& step, Evaluators conditions) {
  return std::make_unique<Filter>(wiring, step, std::move(conditions));
}

}  // namespace pathfinder::query::exec
