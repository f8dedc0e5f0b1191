#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "query/exec/modifiers/operators.hpp"

namespace pathfinder::query::exec {

/// An operator that reads all of its input before it gives a row. It takes one seed at a time.
class Collector : public Operator {
 protected:
  /// `formulas` are those that `add` evaluates.
  Collector(Wiring& wiring, const Evaluators& formulas)
      : Operator(wiring),
        most_added_(have_small_values(formulas) ? kAll : kFewLongValues),
        out_(wiring.buffer()) {}

 private:
  virtual void clear() = 0;
  virtual void add(Batch batch) = 0;
  /// Called after the last `add`. Returns the number of results.
  virtual std::size_t finish() = 0;
  /// Joins `row`, a copy of the seed, with a result. False if they disagree.
  virtual bool write(std::size_t result, OpenRow row, BatchBuffer& out) = 0;

  void restart(Batch seeds) final {
    PATHFINDER_CHECK(seeds.size() == 1);
    seed_ = seeds[0];
    results_.reset();
    written_ = 0;
  }

  Batch produce(std::size_t wanted) final {
    if (!results_) {
      clear();
      for (Batch batch; !(batch = input().next()).empty();) {
        for (; !batch.empty(); batch = batch.after(std::min(batch.size(), most_added_))) {
          context().cancellation.check();
          add(batch.first(most_added_));
        }
      }
      results_ = finish();
    }
    out_.reset(wanted);
    for (; written_ < *results_ && (out_.empty() || !out_.full()); ++written_) {
      if (!write(written_, out_.push(seed_), out_)) out_.pop();
    }
    return out_.rows();
  }

  std::size_t most_added_;
  BatchBuffer out_;
  Row seed_;
  std::optional<std::size_t> results_;
  std::size_t written_ = 0;
};

}  // namespace pathfinder::query::exec
