#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "query/exec/operator.hpp"

namespace pathfinder::query::exec {

/// Seeds a plan::NumberedBranch with many rows at once. What it makes of them comes in the order of
/// their numbers, so a gap in those is a row of which it made nothing.
class NumberedSeeds {
 public:
  NumberedSeeds(const plan::NumberedBranch& step, OperatorPtr branch, ThreadContext& context)
      : step_(step), branch_(std::move(branch)), seeds_(context.width(), &context.budget) {
    seeds_.set(step.number, kNumbers.data());
  }

  /// `rows` is not empty, and stays valid while the branch is read.
  void start(Batch rows) {
    for (const Variable variable : step_.given) seeds_.set(variable, rows.column(variable).data());
    branch_->start(seeds_.batch(rows.size()));
  }
  Batch next(std::size_t wanted) { return branch_->next(wanted); }

  /// For each row that `next` gave, its seed's index as an inline integer.
  [[nodiscard]] std::span<const TermId> numbers_in(Batch matches) const noexcept {
    return matches.column(step_.number);
  }
  static std::size_t index_of(TermId number) noexcept {
    return static_cast<std::size_t>(rdf_store::integer_value(number));
  }

 private:
  static constexpr auto kNumbers = [] {
    std::array<TermId, kMostBatchRows> ids{};
    for (std::int64_t i = 0; TermId & id : ids) id = rdf_store::integer_id(i++);
    return ids;
  }();

  const plan::NumberedBranch& step_;
  OperatorPtr branch_;
  ColumnTable seeds_;
};

}  // namespace pathfinder::query::exec
