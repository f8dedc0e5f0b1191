#include "query/exec/operator.hpp"

#include <algorithm>
#include <utility>

namespace pathfinder::query::exec {
namespace {

// The first rows go one at a time, so that none waits in a batch while the next is slow to come.
// Then batches double, and stop growing while they still fit the processor's cache.
constexpr std::size_t kSingleRows = 32;
constexpr std::size_t kMostBatchIds = 8192;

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
  explicit Seed(ThreadContext& context) : Operator(context, nullptr) {}

 private:
  void do_start(Row seed) override { pending_ = Batch(seed); }
  Batch do_next(std::size_t /*wanted*/) override { return std::exchange(pending_, {}); }

  Batch pending_;
};

}  // namespace

Batch Operator::next(std::size_t wanted) {
  context_.cancellation.check();
  if (wanted > 1) {
    const std::size_t fitting = kMostBatchIds / (context_.width() + 1) + 1;
    wanted = rows_ < kSingleRows ? 1 : std::min({wanted, rows_, kMostBatchRows, fitting});
  }
  const Stopwatch stopwatch(context_.timed ? &time_ : nullptr);
  const Batch batch = do_next(wanted);
  rows_ += batch.size();
  return batch;
}

void Operator::label(std::string text, double estimate) {
  label_ = std::move(text);
  estimate_ = estimate;
}

Operator::Report Operator::report() const {
  return {label_, method(), estimate_, starts_, rows_, time_, input_.get(), parts_};
}

OperatorPtr make_seed(ThreadContext& context) { return std::make_unique<Seed>(context); }

}  // namespace pathfinder::query::exec
