#pragma once

#include <cstddef>
#include <cstdint>

#include "query/exec/operator.hpp"
#include "query/values/batch_buffer.hpp"

namespace pathfinder::query::exec {

/// An operator that turns each row of its input into any number of rows, in order. Most are one.
class FlatMap : public Operator {
 protected:
  enum class Progress : std::uint8_t {
    kRowDone,
    kPaused  ///< hand over what is in the buffer, full or not, and come back with the same row
  };

  /// Rows are not kept waiting for a full batch much longer than this.
  static constexpr support::Cancellation::Seconds kPatience{0.01};

  FlatMap(ThreadContext& context, OperatorPtr input) : Operator(context, std::move(input)) {}

 private:
  /// Called at each start, to forget what came of earlier rows.
  virtual void restart() {}
  /// Called once for each row of the input, before `expand`. The row before may be unfinished.
  virtual void begin(Row /*row*/) {}
  /// Writes what comes of `row` to `out`, which is not full. The row stays valid until it is done.
  virtual Progress expand(Row row, BatchBuffer& out) = 0;

  void do_start(Row seed) final;
  Batch do_next(std::size_t wanted) final;
  bool pull(std::size_t wanted);
  /// Asked before each further row of the input while the buffer holds some.
  bool has_waited_enough();

  std::unique_ptr<BatchBuffer> buffer_;
  Batch pending_;
  std::size_t position_ = 0;
  bool begun_ = false;
  bool drained_ = false;
  std::size_t taken_ = 0;
  std::size_t given_ = 0;
  std::size_t rows_waited_ = 0;
  support::Cancellation::Seconds waiting_since_{};
};

}  // namespace pathfinder::query::exec
