#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "query/exec/thread_context.hpp"
#include "query/values/batch_buffer.hpp"

namespace pathfinder::query::exec {

using OperatorPtr = std::unique_ptr<Operator>;

/// What every operator is made with.
struct Wiring {
  ThreadContext& context;
  OperatorPtr input;           ///< null for a seed
  const VariableSet& columns;  ///< what its rows must have; it outlives the operator

  /// A buffer for those rows.
  [[nodiscard]] BatchBuffer buffer() const {
    return {columns, context.width(), context.terms, context.budget};
  }
};

/// A step of a plan at work: a source of solutions, pulled in batches. The wrapper sizes the
/// batches, counts rows and time for every operator, and checks the time limit.
///
/// Each `make_` function of this folder takes a step (query/algebra/plan/), which says what the
/// operator does, and which outlives it.
class Operator {
 public:
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  /// Begins, or begins again. `seeds` is not empty, and stays valid until the next `start` or the
  /// last `next`. What comes of one seed comes before what comes of the next.
  void start(Batch seeds) {
    PATHFINDER_DEBUG_CHECK(!seeds.empty());
    counts_.seeds += seeds.size();
    surplus_ = {};
    taken_ = given_ = 0;
    has_ended_ = false;
    if (input_) input_->start(seeds);
    restart(seeds);
  }

  /// From 1 to `wanted` rows, or none at the end. They and their loose ids are valid until the
  /// next call. Asking for few keeps a search from running past a LIMIT.
  Batch next(std::size_t wanted = kAll);

  /// Needs an operator that is no seed.
  [[nodiscard]] Operator& input() const noexcept { return *input_; }

  /// Ends, for good, the work of any other thread for this operator.
  virtual void halt() {}

  // For --explain.

  struct Counts {
    std::uint64_t seeds = 0;
    std::uint64_t rows = 0;
    std::chrono::nanoseconds time{};  ///< with its input and its parts; zero unless Options::timed
  };
  [[nodiscard]] const Counts& counts() const noexcept { return counts_; }
  /// How the work was done, where the operator decides that itself.
  [[nodiscard]] virtual std::string method() const { return {}; }
  /// Where its parts ran, if not in its own context. Needs `halt` first.
  [[nodiscard]] virtual std::vector<const ThreadContext*> other_contexts() const { return {}; }

 protected:
  /// Rows are not kept waiting for a full batch much longer than this.
  static constexpr support::Cancellation::Seconds kPatience{0.01};

  /// So many computed values fit in memory, however long each is.
  static constexpr std::size_t kFewLongValues = 8;

  /// Takes the input out of `wiring`.
  explicit Operator(Wiring& wiring);

  [[nodiscard]] ThreadContext& context() const noexcept { return context_; }

  /// The next rows of the input, for an operator that is to give `wanted`. The more rows it has
  /// dropped since `start`, the more it takes for each that it gives.
  Batch pull(std::size_t wanted);

 private:
  /// Called at each start, after the input's, to forget what came of earlier rows.
  virtual void restart(Batch /*seeds*/) {}
  /// `wanted` is at least 1, and small enough to be the size of a batch. Any rows past that many
  /// are handed on in later calls.
  virtual Batch produce(std::size_t wanted) = 0;

  std::size_t batch_size(std::size_t wanted);

  ThreadContext& context_;
  OperatorPtr input_;
  std::size_t most_rows_;
  Batch surplus_;
  Counts counts_;
  std::size_t taken_ = 0;
  std::size_t given_ = 0;
  bool has_ended_ = false;
  std::size_t pace_ = 0;  ///< the most rows that the next operator is quick with
  support::Cancellation::Seconds last_given_{};
};

/// Gives the rows that it was started with.
OperatorPtr make_seed(ThreadContext& context);

}  // namespace pathfinder::query::exec
