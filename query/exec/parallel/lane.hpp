#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <vector>

#include "query/exec/operator.hpp"
#include "query/exec/parallel/morsel_queue.hpp"

namespace pathfinder::query::exec {

/// What the lanes of one plan::Parallel share.
struct SharedSource {
  const plan::Parallel& step;
  MorselQueue& queue;
  Operator& rows;  ///< for the thread whose turn it is
};

/// The work of one thread in a plan::Parallel: takes one morsel after another through its own copy
/// of the body.
class Lane {
 public:
  /// `context` and what `source` refers to outlive this.
  Lane(SharedSource source, ThreadContext& context);

  /// The morsel in hand, or null.
  [[nodiscard]] const MorselQueue::Morsel* morsel() const noexcept { return morsel_; }

  [[nodiscard]] bool has_finished_any() const noexcept { return has_finished_any_; }

  /// Reads the rows of a morsel that has just been claimed. Needs none in hand.
  void open(MorselQueue::Morsel& morsel);

  /// The next rows of the morsel in hand, valid until the next call. With none, it is finished.
  Batch next(std::size_t wanted);
  /// The same, but the rows go to the queue.
  void work_ahead();

  /// Finishes the morsel in hand, if any, with an error for the reader to throw.
  void fail(std::exception_ptr error);

 private:
  void read_source();
  [[nodiscard]] Chunk make_chunk(const plan::Pipeline& made_by, std::size_t rows) const;
  void finish();

  SharedSource source_;
  ThreadContext& context_;
  OperatorPtr body_;
  MorselQueue::Morsel* morsel_ = nullptr;
  std::vector<Chunk> input_;
  std::size_t started_ = 0;  ///< how many of those the body has been seeded with
  std::size_t morsel_rows_ = 1;
  bool has_finished_any_ = false;
  std::chrono::steady_clock::time_point opened_;
};

}  // namespace pathfinder::query::exec
