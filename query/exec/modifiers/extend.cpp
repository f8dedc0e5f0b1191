#include <cstddef>
#include <memory>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"

namespace pathfinder::query::exec {
namespace {

/// Puts new columns beside those of its input, which it does not copy.
class ColumnExtend final : public Operator {
 public:
  ColumnExtend(Wiring& wiring, const plan::Extend& step, Evaluators values)
      : Operator(wiring),
        step_(step),
        columns_(wiring.columns),
        values_(std::move(values)),
        table_(context().width(), &context().budget),
        scratch_(context().terms) {}

 private:
  Batch produce(std::size_t wanted) override {
    const Batch batch = input().next(wanted);
    if (batch.empty()) return {};
    scratch_.clear();
    for (const Variable variable : columns_) table_.set(variable, batch.column(variable).data());
    const Batch extended = table_.batch(batch.size());
    for (std::size_t i = 0; i < values_.size(); ++i) {
      table_.set(step_.assignments[i].variable, values_[i].evaluate(extended, scratch_).data());
    }
    return extended;
  }

  const plan::Extend& step_;
  const VariableSet& columns_;
  Evaluators values_;
  ColumnTable table_;
  QueryTerms::Scratch scratch_;
};

/// For long values, which fill a batch early, for BNODE, and for variables that a row may bind.
class RowExtend final : public FlatMap {
 public:
  RowExtend(Wiring& wiring, const plan::Extend& step, Evaluators values)
      : FlatMap(wiring), step_(step), values_(std::move(values)) {}

 private:
  Progress expand(Row row, BatchBuffer& out) override {
    const OpenRow extended = out.push(row);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const TermId id = i == 0 ? values_[i].evaluate(extended.view(), out.scratch())
                               : values_[i].evaluate_further(extended.view(), out.scratch());
      if (extended.unify(step_.assignments[i].variable, id, context().terms)) continue;
      out.pop();
      break;
    }
    return Progress::kRowDone;
  }

  const plan::Extend& step_;
  Evaluators values_;
};

}  // namespace

OperatorPtr make_extend(Wiring wiring, const plan::Extend& step, Evaluators values) {
  if (step.joins || !have_small_values(values))
    return std::make_unique<RowExtend>(wiring, step, std::move(values));
  return std::make_unique<ColumnExtend>(wiring, step, std::move(values));
}

}  // namespace pathfinder::query::exec
