#include "query/exec/flat_map.hpp"

#include <algorithm>
#include <bit>

namespace pathfinder::query::exec {
namespace {

constexpr std::size_t kRowsPerCheck = 32;

}  // namespace

void FlatMap::do_start(Row seed) {
  input().start(seed);
  pending_ = {};
  position_ = taken_ = given_ = 0;
  begun_ = drained_ = false;
  restart();
}

bool FlatMap::pull(std::size_t wanted) {
  if (drained_) return false;
  // The more rows this operator has dropped, the more it needs for each that it gives.
  const std::size_t dropped = taken_ - std::min(taken_, given_);
  pending_ = input().next(std::max(wanted, dropped / 4));
  position_ = 0;
  taken_ += pending_.size();
  drained_ = pending_.empty();
  return !drained_;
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

Batch FlatMap::do_next(std::size_t wanted) {
  if (!buffer_) buffer_.reset(new BatchBuffer(context().buffer()));
  BatchBuffer& out_ = *buffer_;
  out_.reset(wanted);
  rows_waited_ = 0;
  while (true) {
    // Rows in the buffer may hold loose ids of the input's batch, so they leave before the next.
    if (position_ == pending_.size() && (!out_.empty() || !pull(wanted))) break;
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
  given_ += out_.rows().size();
  return out_.rows();
}

}  // namespace pathfinder::query::exec
