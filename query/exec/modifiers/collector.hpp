#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "query/exec/operator.hpp"
#include "query/values/batch_buffer.hpp"

namespace pathfinder::query::exec {

/// An operator that reads all of its input before it gives a row.
class Collector : public Operator {
 protected:
  Collector(ThreadContext& context, OperatorPtr input) : Operator(context, std::move(input)) {}

 private:
  virtual void clear() = 0;
  virtual void add(Batch batch) = 0;
  /// Called after the last `add`. Returns the number of results.
  virtual std::size_t finish() = 0;
  /// Joins `row`, a copy of the seed, with a result. False if they disagree.
  virtual bool write(std::size_t result, OpenRow row, BatchBuffer& out) = 0;

  void do_start(Row seed) final {
    input().start(seed);
    seed_ = seed;
    results_.reset();
    written_ = 0;
  }

  Batch do_next(std::size_t wanted) final {
    if (!results_) {
      clear();
      for (Batch batch; !(batch = input().next()).empty();) add(batch);
      results_ = finish();
    }
    if (!buffer_) buffer_.reset(new BatchBuffer(context().buffer()));
    BatchBuffer& out_ = *buffer_;
    out_.reset(wanted);
    for (; written_ < *results_ && (out_.empty() || !out_.full()); ++written_) {
      if (!write(written_, out_.push(seed_), out_)) out_.pop();
    }
    return out_.rows();
  }

  std::unique_ptr<BatchBuffer> buffer_;
  Row seed_;
  std::optional<std::size_t> results_;
  std::size_t written_ = 0;
};

}  // namespace pathfinder::query::exec
