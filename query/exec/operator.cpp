#include "query/exec/operator.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <memory>
#include <utility>

namespace pathfinder::query::exec {
namespace {

// The first rows go one at a time, so that none waits in a batch while the next is slow to come.
// Then batches double, and stop growing while they still fit the processor's cache.
constexpr std::size_t kSingleRows = 32;
constexpr std::size_t kMostBatchIds = 16384;

/// Adds its lifetime to a total, if it has one, even when a limit ends the work.
class Stopwatch {
 public:
  explicit Stopwatch(std::chrono::nanoseconds* total) : total_(total) {
    if (total_ != nullptr) began_ = std::chrono::steady_clock::now();
  }
  ~Stopwatch() {
    if (total_ != nullptr) *total_ += std::chrono::steady_clock::now() - began_;
  }

 private:
  std::chrono::nanoseconds* total_;
  std::chrono::steady_clock::time_point began_;
};

class Seed final : public Operator {
 public:
  explicit Seed(Wiring& wiring) : Operator(wiring) {}

 private:
  void restart(Batch seeds) override { pending_ = seeds; }
  Batch produce(std::size_t /*wanted*/) override { return std::exchange(pending_, {}); }

  Batch pending_;
};

}  // namespace

Operator::Operator(Wiring& wiring)
    : context_(wiring.context),
      input_(std::move(wiring.input)),
      most_rows_(std::min(kMostBatchRows, kMostBatchIds / (wiring.columns.size() + 1) + 1)) {}

std::size_t Operator::batch_size(std::size_t wanted) {
  if (wanted == 1 || counts_.rows < kSingleRows) return 1;
  std::size_t size = std::min({wanted, counts_.rows, most_rows_});
  // The next operator gives nothing until it is through a batch, so a slow one gets smaller ones.
  const auto now = support::Cancellation::now();
  const double patiences = (now - std::exchange(last_given_, now)) / kPatience;
  if (pace_ != 0 && patiences > 1) {
    pace_ = static_cast<std::size_t>(static_cast<double>(pace_) / patiences) + 1;
  } else {
    pace_ = std::min(2 * pace_ + 2, kMostBatchRows);
  }
  return std::min(size, pace_);
}

Batch Operator::next(std::size_t wanted) {
  PATHFINDER_DEBUG_CHECK(wanted > 0);
  context_.cancellation.check();
  wanted = batch_size(wanted);
  if (surplus_.empty() && !has_ended_) {
    const Stopwatch stopwatch(context_.shared.options.timed ? &counts_.time : nullptr);
    surplus_ = produce(wanted);
    has_ended_ = surplus_.empty();
  }
  const Batch batch = surplus_.first(wanted);
  surplus_ = surplus_.after(batch.size());
  counts_.rows += batch.size();
  given_ += batch.size();
  return batch;
}

Batch Operator::pull(std::size_t wanted) {
  const std::size_t dropped = taken_ - std::min(taken_, given_);
  const Batch batch = input_->next(std::max(wanted, dropped / 4));
  taken_ += batch.size();
  return batch;
}

OperatorPtr make_seed(ThreadContext& context) {
  const VariableSet none;
  Wiring wiring{context, nullptr, none};
  return std::make_unique<Seed>(wiring);
}

}  // namespace pathfinder::query::exec
