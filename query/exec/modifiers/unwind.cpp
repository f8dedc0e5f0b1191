#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/exec/flat_map.hpp"
#include "query/exec/modifiers/operators.hpp"
#include "query/functions/graph/range.hpp"

namespace pathfinder::query::exec {
namespace {

class Unwind final : public FlatMap {
 public:
  Unwind(Wiring& wiring, const plan::Unwind& step, functions::Evaluator list)
      : FlatMap(wiring),
        list_(std::move(list)),
        unwind_(*step.variables),
        has_bounds_(step.list.expression->function ==
                    algebra::graph_function(functions::Range::kBounds)),
        scratch_(wiring.context.terms) {}

 private:
  void begin(Row row) override {
    scratch_.clear();
    value_ = list_.evaluate(row, scratch_);
    items_ = QueryTerms::is_list(value_)
                 ? context().terms.items(value_)
                 : std::span<const TermId>(&value_, value_ == kNoTerm ? 0 : 1);
    index_ = 0;
    size_ = std::ssize(items_);
    if (!has_bounds_ || value_ == kNoTerm) return;
    range_ = functions::Range::of(value_, context().environment);
    size_ = range_.size();
  }

  Progress expand(Row row, BatchBuffer& out) override {
    for (; index_ < size_; ++index_) {
      if (out.full()) return Progress::kPaused;
      const OpenRow added = out.push(row);
      added[unwind_.item] =
          has_bounds_ ? range_.at(index_, out.scratch()) : out.scratch().copy(items_[index_]);
      if (unwind_.index)
        added[*unwind_.index] = rdf_store::integer_id(static_cast<std::int64_t>(index_));
    }
    return Progress::kRowDone;
  }

  functions::Evaluator list_;
  const algebra::Unwind& unwind_;
  bool has_bounds_;  ///< whether `list_` gives those of a range, in place of its items
  QueryTerms::Scratch scratch_;
  TermId value_ = kNoTerm;
  std::span<const TermId> items_;
  functions::Range range_;
  __int128_t size_ = 0;
  std::size_t index_ = 0;
};

}  // namespace

OperatorPtr make_unwind(Wiring wiring, const plan::Unwind& step, functions::Evaluator list) {
  return std::make_unique<Unwind>(wiring, step, std::move(list));
}

}  // namespace pathfinder::query::exec
