
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "query/exec/modifiers/operators.hpp"
#include "query/exec/row_filter.hpp"
#include "query/exec/tuple_index.hpp"
#include "query/functions/graph/equivalence.hpp"

namespace pathfinder::query::exec {
namespace {

/// After so many combinations, a Distinct that may forget them does.
std::size_t most_remembered(const support::MemoryBudget& budget) {
  constexpr std::size_t kMost = 4'000'000;
  constexpr std::size_t kBytesEach = 512;  // several times what one takes
  return std::min(kMost, budget.available() / kBytesEach + 1);
}

class Distinct final : public RowFilter {
 public:
  Distinct(Wiring& wiring, const plan::Distinct& step)
      : RowFilter(wiring),
        variables_(step.variables),
        remembered_(step.may_forget ? most_remembered(context().budget) : kAll),
        equivalence_(context().environment),
        key_(variables_.size()),
        seen_(variables_.size(), context().budget) {}

 private:
  void restart(Batch /*seeds*/) override { seen_.clear(); }

  void select(Batch batch, Selection& rows) override {
    keep_if(rows, [&](std::uint32_t row) {
      if (seen_.size() == remembered_) seen_.clear();
      for (std::size_t i = 0; i < key_.size(); ++i)
        key_[i] = equivalence_.representative(batch[row][variables_[i]]);
      return seen_.insert(key_).is_new;
    });
  }

  const std::vector<Variable>& variables_;
  std::size_t remembered_;
  functions::Equivalence equivalence_;
  std::vector<TermId> key_;
  TupleIndex seen_;
};

}  // namespace

OperatorPtr make_distinct(Wiring wiring, const plan::Distinct& step) {
  return std::make_unique<Distinct>(wiring, step);
}

}  // namespace pathfinder::query::exec
