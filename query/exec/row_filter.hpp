#pragma once

#include <cstddef>
#include <cstdint>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// An operator that keeps some rows of its input as they are, and chooses them a batch at a time.
class RowFilter : public Operator {
 protected:
  explicit RowFilter(Wiring& wiring) : Operator(wiring), out_(wiring.buffer()) {}

 private:
  /// Removes from `rows`, which has all of the batch, those to drop.
  virtual void select(Batch batch, Selection& rows) = 0;

  Batch produce(std::size_t wanted) final {
    for (Batch batch; !(batch = pull(wanted)).empty();) {
      select_all(batch.size(), rows_);
      select(batch, rows_);
      if (rows_.size() == batch.size()) return batch;
      if (rows_.empty()) continue;
      out_.reset(batch.size());
      out_.gather(batch, rows_);
      return out_.rows();
    }
    return {};
  }

  BatchBuffer out_;
  Selection rows_;
};

/// Keeps the rows for which `test(row)` is true, with no branch that a processor could mispredict.
template <typename Test>
void keep_if(Selection& rows, Test test) {
  std::size_t kept = 0;
  for (const std::uint32_t row : rows) {
    rows[kept] = row;
    kept += test(row) ? 1 : 0;
  }
  rows.resize(kept);
}

}  // namespace pathfinder::query::exec
