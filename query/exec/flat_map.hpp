#pragma once

#include <cstddef>
#include <cstdint>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// An operator that turns each row of its input into any number of rows, in order.
class FlatMap : public Operator {
 protected:
  enum class Progress : std::uint8_t {
    kRowDone,
    kPaused  ///< hand over what is in the buffer, full or not, and come back with the same row
  };

  explicit FlatMap(Wiring& wiring) : Operator(wiring), out_(wiring.buffer()) {}

  /// The rows in hand that will follow the one that has begun.
  [[nodiscard]] Batch later_rows() const noexcept { return pending_.after(position_ + 1); }

 private:
  /// The next rows of the input, which stay valid until the next call.
  virtual Batch take(std::size_t wanted) { return pull(wanted); }
  /// Called once for each row of the input, before `expand`. The row before may be unfinished.
  virtual void begin(Row /*row*/) {}
  /// Writes what comes of `row` to `out`, which is not full. The row stays valid until it is done.
  virtual Progress expand(Row row, BatchBuffer& out) = 0;

  void restart(Batch seeds) final;
  Batch produce(std::size_t wanted) final;
  bool refill(std::size_t wanted);
  /// Asked before each further row of the input while the buffer holds some.
  bool has_waited_enough();

  BatchBuffer out_;
  Batch pending_;
  std::size_t position_ = 0;
  bool begun_ = false;
  std::size_t rows_waited_ = 0;
  support::Cancellation::Seconds waiting_since_{};
};

}  // namespace pathfinder::query::exec
