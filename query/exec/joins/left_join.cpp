#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "query/exec/joins/numbered_seeds.hpp"
#include "query/exec/joins/operators.hpp"

namespace pathfinder::query::exec {
namespace {

class LeftJoin final : public Operator {
 public:
  LeftJoin(Wiring& wiring, const plan::LeftJoin& step, OperatorPtr branch)
      : Operator(wiring),
        step_(step),
        branch_(step.branch, std::move(branch), context()),
        out_(wiring.buffer()) {}

 private:
  void restart(Batch /*seeds*/) override {
    left_ = matches_ = {};
    settled_ = 0;
    is_running_ = false;
  }

  Batch produce(std::size_t wanted) override {
    while (matches_.empty()) {
      if (is_running_) {
        matches_ = branch_.next(wanted);
        is_running_ = !matches_.empty();
      } else if (settled_ < left_.size()) {
        return left_.after(std::exchange(settled_, left_.size()));
      } else if (!seed_branch(wanted)) {
        return {};
      }
    }
    return merge(wanted);
  }

  bool seed_branch(std::size_t wanted) {
    left_ = pull(wanted);
    settled_ = 0;
    if (left_.empty()) return false;
    branch_.start(left_);
    return is_running_ = true;
  }

  /// Gives the next matches, each after the rows before it that have none.
  Batch merge(std::size_t wanted) {
    const std::span<const TermId> numbers = branch_.numbers_in(matches_);
    left_rows_.resize(wanted);
    places_.resize(wanted);
    std::size_t size = 0;
    std::size_t used = 0;
    std::size_t settled = settled_;
    for (; size < wanted && used < numbers.size(); ++size) {
      const std::size_t row = NumberedSeeds::index_of(numbers[used]);
      PATHFINDER_DEBUG_CHECK(row + 1 >= settled);
      const std::size_t next = std::min(row, settled);
      left_rows_[size] = static_cast<std::uint32_t>(next);
      places_[used] = static_cast<std::uint32_t>(size);
      used += next == row ? 1 : 0;
      settled = next + 1;
    }
    settled_ = settled;

    out_.reset(wanted);
    out_.gather(left_, std::span(left_rows_).first(size));
    for (const Variable variable : step_.taken) {
      const std::span<const TermId> from = matches_.column(variable);
      const std::span<TermId> to = out_.column(variable);
      for (std::size_t i = 0; i < used; ++i) to[places_[i]] = from[i];
    }
    matches_ = matches_.after(used);
    return out_.rows();
  }

  const plan::LeftJoin& step_;
  NumberedSeeds branch_;
  BatchBuffer out_;
  Batch left_;
  Batch matches_;            ///< those of the branch that are not yet given
  std::size_t settled_ = 0;  ///< how many rows of `left_` have been given, matched or not
  bool is_running_ = false;
  Selection left_rows_;  ///< by row of the output
  Selection places_;     ///< in the output, by match
};

}  // namespace

OperatorPtr make_left_join(Wiring wiring, const plan::LeftJoin& step, OperatorPtr branch) {
  return std::make_unique<LeftJoin>(wiring, step, std::move(branch));
}

}  // namespace pathfinder::query::exec
