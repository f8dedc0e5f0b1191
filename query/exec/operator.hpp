#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "query/exec/thread_context.hpp"

namespace pathfinder::query::exec {

class Operator;
using OperatorPtr = std::unique_ptr<Operator>;

/// A source of solutions, pulled in batches. The wrapper counts rows and time for every operator,
/// and checks the time limit.
///
/// A plan is a pipeline: each operator extends or drops the rows of its input, and the first has
/// one row, the seed, to start from.
class Operator {
 public:
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  /// Begins, or begins again. `seed` stays valid until the next `start` or the last `next`.
  void start(Row seed) {
    ++starts_;
    do_start(seed);
  }

  /// From 1 to `wanted` rows, or none at the end. They and their loose ids are valid until the
  /// next call. Asking for few keeps a search from running past a LIMIT.
  Batch next(std::size_t wanted = kAll);

  // For --explain.

  /// What the planner asked for, as in "scan ?s :knows ?o", and how many rows it expects a start.
  void label(std::string text, double estimate);
  /// Lists a plan that this one runs through a callback, as for EXISTS. It outlives this.
  void show_part(const Operator& part) { parts_.push_back(&part); }

  struct Report {
    std::string label;
    std::string method;
    double estimate;
    std::uint64_t starts;
    std::uint64_t rows;
    std::chrono::nanoseconds
        time;               ///< with its input and its parts; zero unless ThreadContext::timed
    const Operator* input;  ///< null for a seed
    std::vector<const Operator*> parts;
  };
  [[nodiscard]] Report report() const;

 protected:
  Operator(ThreadContext& context, OperatorPtr input)
      : context_(context), input_(std::move(input)) {}

  [[nodiscard]] ThreadContext& context() const noexcept { return context_; }
  [[nodiscard]] Operator& input() const noexcept { return *input_; }

 private:
  virtual void do_start(Row seed) = 0;
  /// `wanted` is at least 1, and small enough to be the size of a batch.
  virtual Batch do_next(std::size_t wanted) = 0;
  /// How the work was done, where the operator decides that itself.
  [[nodiscard]] virtual std::string method() const { return {}; }

  ThreadContext& context_;
  OperatorPtr input_;
  std::vector<const Operator*> parts_;
  std::string label_;
  double estimate_ = 1;
  std::uint64_t starts_ = 0;
  std::uint64_t rows_ = 0;
  std::chrono::nanoseconds time_{};
};

/// Gives the row that it was started with.
OperatorPtr make_seed(ThreadContext& context);

}  // namespace pathfinder::query::exec
