#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"

namespace pathfinder::query::exec {
namespace {

class Unwind final : public FlatMap {
 public:
  Unwind(Wiring& wiring, const plan::Unwind& step, functions::Evaluator list)
      : FlatMap(wiring),
        list_(std::move(list)),
        unwind_(*step.variables),
        scratch_(wiring.context.terms) {}

 private:
  void begin(Row row) override {
    scratch_.clear();
    value_ = list_.evaluate(row, scratch_);
    items_ = QueryTerms::is_list(value_)
                 ? context().terms.items(value_)
                 : std::span<const TermId>(&value_, value_ == kNoTerm ? 0 : 1);
    index_ = 0;
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; index_ < items_.size(); ++index_) {
      if (out.full()) return Progress::kPaused;
      const OpenRow added = out.push(row);
      added[unwind_.item] = out.scratch().copy(items_[index_]);
      if (unwind_.index)
        added[*unwind_.index] = rdf_store::integer_id(static_cast<std::int64_t>(index_));
    }
    return Progress::kRowDone;
  }

  functions::Evaluator list_;
  const algebra::Unwind& unwind_;
  QueryTerms::Scratch scratch_;
  TermId value_ = kNoTerm;
  std::span<const TermId> items_;
  std::size_t index_ = 0;
};

}  // namespace

OperatorPtr make_unwind(Wiring wiring, const plan::Unwind& step, functions::Evaluator list) {
  return std::make_unique<Unwind>(wiring, step, std::move(list));
}

}  // namespace pathfinder::query::exec
