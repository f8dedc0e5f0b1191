#include "query/exec/flat_map.hpp"

#include <algorithm>
#include <bit>

namespace pathfinder::query::exec {
namespace {

constexpr std::size_t kRowsPerCheck = 32;

}  // namespace

void FlatMap::restart(Batch /*seeds*/) {
  pending_ = {};
  position_ = 0;
  begun_ = false;
}

bool FlatMap::refill(std::size_t wanted) {
  pending_ = take(wanted);
  position_ = 0;
  return !pending_.empty();
}

// Slow rows are noticed after one or two, and quick ones seldom pay for the clock.
bool FlatMap::has_waited_enough() {
  const std::size_t rows = rows_waited_++;
  if (rows % kRowsPerCheck != 0 && (rows > kRowsPerCheck || !std::has_single_bit(rows)))
    return false;
  const support::Cancellation::Seconds now = support::Cancellation::now();
  if (rows == 0) waiting_since_ = now;
  return now - waiting_since_ >= kPatience;
}

Batch FlatMap::produce(std::size_t wanted) {
  out_.reset(wanted);
  rows_waited_ = 0;
  while (true) {
    // Rows in the buffer may hold loose ids of the input's batch, so they leave before the next.
    if (position_ == pending_.size() && (!out_.empty() || !refill(wanted))) break;
    if (!out_.empty() && has_waited_enough()) break;
    const Row row = pending_[position_];
    if (!begun_) begin(row);
    begun_ = expand(row, out_) == Progress::kPaused;
    if (!begun_) ++position_;
    if (begun_ || position_ % kRowsPerCheck == 0) context().cancellation.check();
    if (begun_ || out_.full()) {
      if (!out_.empty()) break;
      out_.reset(wanted);
    }
  }

  return out_.rows();
}

}  // namespace pathfinder::query::exec
