#include "loader/bulk/batch_sink.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::loader {

std::size_t BatchSink::chunk_size() const noexcept {
  // A chunk and its batch should stay in the core's cache.
  return std::clamp<std::size_t>(job_.memory() / 32 / job_.threads(), 256,
                                 512 * support::kKibibyte);
}

void BatchSink::account_for(ChunkOutcome& outcome) {
  outcome.throw_any_error(input_->name(), lines_);
  for (Fault& fault : outcome.first_faults) {
    fault.follow(lines_);
    if (report_.errors.size() < LoadReport::kMaxErrors) {
      report_.errors.push_back(fault.summary(input_->name()));
    }
  }
  report_.skipped_lines += outcome.bad_lines;
  lines_ += outcome.lines;
}

void BatchSink::deliver(Batch& batch) {
  handler_(batch);
  report_.statements += batch.statements();
  const std::uint64_t position = input_->position();
  job_.advance(position - std::exchange(reported_position_, position), batch.statements());
  batch.clear();
}

}  // namespace pathfinder::loader
