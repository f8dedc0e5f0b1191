#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "query/exec/joins/numbered_seeds.hpp"
#include "query/exec/joins/operators.hpp"
#include "query/exec/row_filter.hpp"

namespace pathfinder::query::exec {
namespace {

/// A row needs only one match. With more than so many for each, rows are better asked one by one.
constexpr std::size_t kMostMatchesPerRow = 4;

class SemiJoin final : public RowFilter {
 public:
  SemiJoin(Wiring& wiring, const plan::SemiJoin& step, OperatorPtr branch)
      : RowFilter(wiring),
        negated_(step.negated),
        takes_batches_(step.takes_batches),
        branch_(step.branch, std::move(branch), context()) {}

 private:
  void select(Batch batch, Selection& rows) override {
    has_match_.assign(batch.size(), 0);
    const std::size_t settled = takes_batches_ && batch.size() > 1 ? match_together(batch) : 0;
    for (std::size_t row = settled; row < batch.size(); ++row) {
      branch_.start(Batch(batch[row]));
      has_match_[row] = branch_.next(1).empty() ? 0 : 1;
    }
    keep_if(rows, [&](std::uint32_t row) { return (has_match_[row] == 0) == negated_; });
  }

  /// Returns how many rows it has settled: all, unless it gave up.
  std::size_t match_together(Batch batch) {
    branch_.start(batch);
    std::size_t found = 0;
    for (Batch matches; !(matches = branch_.next(batch.size())).empty();) {
      const std::span<const TermId> numbers = branch_.numbers_in(matches);
      for (const TermId number : numbers) has_match_[NumberedSeeds::index_of(number)] = 1;
      found += numbers.size();
      if (found <= kMostMatchesPerRow * batch.size()) continue;
      takes_batches_ = false;
      return NumberedSeeds::index_of(numbers.back()) + 1;
    }
    return batch.size();
  }

  bool negated_;
  bool takes_batches_;
  NumberedSeeds branch_;
  std::vector<std::uint8_t> has_match_;
};

}  // namespace

OperatorPtr make_semi_join(Wiring wiring, const plan::SemiJoin& step, OperatorPtr branch) {
  return std::make_unique<SemiJoin>(wiring, step, std::move(branch));
}

}  // namespace pathfinder::query::exec
